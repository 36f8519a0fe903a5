/* Keeps CalculiX alive after it has read and expanded the blade, and solves for each damage state that Python sends.
 *
 * The damaged matrix is the new one plus the change that the material law reports at each damaged point.
 * It depends on the state alone, never on earlier requests. ccx_bridge/solver/session.py is the other end.
 *
 * The greeting is int64 nodes, points, equations. Each request starts with int64 kind, count. A `case` is
 * double [nodes][3] and double [ties]: forces in a request, and displacements and jumps in a reply.
 *
 *   kind          request                                      reply
 *   FACTOR        State[points]                                int64 solved
 *   MOVE          count cases                                  count cases
 *   STRESS        count cases                                  count cases; double support[count][6];
 *                                                              float stress[points][PLY_STRESSES][count]
 *   COORDINATES   int64 places[count]                          double [count][3]
 *   TIES          int64 starts[count + 1], dofs[]; double weights[]
 *   FLEXIBILITY                                                double [ties][ties], with zeros below the diagonal */
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "session.h"

enum { FACTOR, MOVE, STRESS, COORDINATES, TIES, FLEXIBILITY };

static Session open_session(const linstatic_call *model) {
    Session session = {model, expand_dofs(model), shell_count(*model->lakonp, *model->ne), 0,
                       allocate(*model->ne + 1, sizeof(int64_t)), allocate(*model->nk, sizeof(Stack)), allocate(*model->nk, 1), {0}};
    for (int k = 0; k < *model->nboun; k++) session.is_held[model->nodeboun[k] - 1] = 1;
    for (int element = 0; element < session.elements; element++) {
        session.first_point[element + 1] = session.first_point[element] + PLY_POINTS * ply_count(model, element);
        const int *nodes = brick_nodes(model, element);
        for (int k = 0; k < SHELL_NODES; k++) {
            int node = nodes[BRICK_NODES + k];
            if (node > session.nodes) session.nodes = node;
            int under = nodes[face_node(k, 0)] - 1, over = nodes[face_node(k, 1)] - 1;
            Stack *stack = &session.stacks[node - 1];
            *stack = k < 4 ? (Stack){3, {under, over, nodes[16 + k] - 1}, {-0.5, -0.5, 2}} : (Stack){2, {under, over}, {0.5, 0.5}};
            for (int j = 0; j < stack->count; j++) session.is_held[stack->nodes[j]] = session.is_held[node - 1];
        }
    }
    for (int element = session.elements; element < *model->ne; element++) /* bond lines, which never change */
        for (int k = 0; k < 8; k++) {
            int node = brick_nodes(model, element)[k];
            if (node > session.nodes) session.nodes = node;
            session.stacks[node - 1] = (Stack){1, {node - 1}, {1}};
        }
    return session;
}

/* CalculiX passes over an element whose place in the list of nodes is negative. A second call brings the shells back. */
void toggle_shells(const linstatic_call *model) {
    int *places = *model->ipkonp, shells = shell_count(*model->lakonp, *model->ne);
    for (int element = LEFT_TO_CALCULIX; element < shells; element++) places[element] = -2 - places[element];
}

/* The force and the moment about the origin that a brick's stress asks of its supported nodes. */
static void add_support(const Session *session, const int *nodes, const double forces[BRICK_DOFS], double support[6]) {
    for (int node = 0; node < BRICK_NODES; node++) {
        if (!session->is_held[nodes[node] - 1]) continue;
        const double *x = session->model->co + 3 * (nodes[node] - 1), *f = forces + 3 * node;
        for (int k = 0; k < 3; k++) {
#pragma omp atomic
            support[k] += f[k];
#pragma omp atomic
            support[3 + k] += x[(k + 1) % 3] * f[(k + 2) % 3] - x[(k + 2) % 3] * f[(k + 1) % 3];
        }
    }
}

VECTORISED static void recover(const Session *session, int element, const State *states, const double *solution,
                               size_t equations, int cases, float *stresses, double (*support)[6]) {
    const int *nodes = brick_nodes(session->model, element);
    double moved[cases][BRICK_DOFS], forces[cases][BRICK_DOFS];
    int supported = 0;
    memset(moved, 0, sizeof moved), memset(forces, 0, sizeof forces);
    for (int i = 0; i < BRICK_DOFS; i++) {
        supported |= session->is_held[nodes[i / 3] - 1];
        FOR_TERMS(term, session, nodes[i / 3] - 1, i % 3)
            for (int c = 0; c < cases; c++) moved[c][i] += term->weight * solution[c * equations + term->equation];
    }
    for (int ply = 0, plies = ply_count(session->model, element); ply < plies; ply++) {
        Card card = ply_card(session->model, element, ply);
        for (int point = 0; point < PLY_POINTS; point++) {
            int64_t index = session->first_point[element] + ply * PLY_POINTS + point;
            Stiffness q = ply_stiffness(&card, &states[index]);
            double b[STRAINS][BRICK_DOFS], volume = strain_operator(session->model, element, ply, point, b);
            for (int c = 0; c < cases; c++) {
                double strain[STRAINS], stress[STRAINS];
                for (int s = 0; s < STRAINS; s++) {
                    double sum = 0;
#pragma omp simd reduction(+ : sum)
                    for (int i = 0; i < BRICK_DOFS; i++) sum += b[s][i] * moved[c][i];
                    strain[s] = sum;
                }
                ply_stress(&q, strain, stress);
                for (int s = 0; s < PLY_STRESSES; s++) stresses[(index * PLY_STRESSES + s) * cases + c] = (float)stress[s];
                for (int s = 0; s < STRAINS && supported; s++)
                    for (int i = 0; i < BRICK_DOFS; i++) forces[c][i] += volume * stress[s] * b[s][i];
            }
        }
    }
    for (int c = 0; c < cases && supported; c++) add_support(session, nodes, forces[c], support[c]);
}

/* Forces go to the equations, or displacements come back, by the same weights. */
static void exchange(const Session *session, double *at_nodes, double *at_equations, int to_equations) {
    for (int64_t node = 0; node < session->nodes; node++)
        for (int k = 0; k < 3; k++) {
            double *value = &at_nodes[3 * node + k];
            if (!to_equations) *value = 0;
            const Stack *stack = &session->stacks[node];
            for (int j = 0; j < stack->count; j++) FOR_TERMS(term, session, stack->nodes[j], k) {
                if (to_equations) at_equations[term->equation] += stack->weights[j] * term->weight * *value;
                else *value += stack->weights[j] * term->weight * at_equations[term->equation];
            }
        }
    double *at_ties = at_nodes + 3 * session->nodes;
    for (int64_t tie = 0; tie < session->ties.count; tie++) {
        if (to_equations) add_tie_force(session, tie, at_ties[tie], at_equations);
        else at_ties[tie] = tie_jump(session, tie, at_equations);
    }
}

/* Receives the cases' forces, and sends their displacements. Returns the solution, which is to be freed. */
static double *solved_cases(const Session *session, int channel, size_t equations, int cases) {
    size_t per_case = 3 * session->nodes + session->ties.count;
    double *at_nodes = received(channel, cases * per_case, sizeof(double)), *solution = allocate(equations * cases, sizeof(double));
    for (int c = 0; c < cases; c++) exchange(session, at_nodes + c * per_case, solution + c * equations, 1);
    solve_factored(solution, cases);
    for (int c = 0; c < cases; c++) exchange(session, at_nodes + c * per_case, solution + c * equations, 0);
    transfer(channel, at_nodes, cases * per_case * sizeof(double), 1);
    free(at_nodes);
    return solution;
}

static void send_stresses(const Session *session, int channel, const State *states, size_t equations, int cases) {
    size_t stress_count = session->first_point[session->elements] * PLY_STRESSES * cases;
    double *solution = solved_cases(session, channel, equations, cases), (*support)[6] = allocate(cases, sizeof(double[6]));
    float *stresses = allocate(stress_count, sizeof(float));
#pragma omp parallel for schedule(dynamic, 16)
    for (int element = 0; element < session->elements; element++)
        recover(session, element, states, solution, equations, cases, stresses, support);
    transfer(channel, support, cases * sizeof(double[6]), 1);
    transfer(channel, stresses, stress_count * sizeof(float), 1);
    free(solution), free(support), free(stresses);
}

/* Returns 0 unless the damaged matrix is positive definite. `seconds` takes those of assembly and factorisation. */
static int64_t factor_damaged(const Session *session, const State *states, const Matrix *new_matrix, double seconds[2]) {
    size_t equations = new_matrix->size, entries = new_matrix->starts[equations] - 1;
    double start = omp_get_wtime();
    double *diagonal = allocate(equations + entries, sizeof(double)), *below = diagonal + equations;
    memcpy(diagonal, new_matrix->diagonal, equations * sizeof(double));
    memcpy(below, new_matrix->below, entries * sizeof(double));
    add_shells(session, states, new_matrix, diagonal, below);
    seconds[0] = omp_get_wtime() - start;
    int64_t solved = factor_definite(&(Matrix){new_matrix->size, diagonal, below, new_matrix->rows, new_matrix->starts});
    seconds[1] = omp_get_wtime() - start - seconds[0];
    free(diagonal);
#ifdef __GLIBC__
    malloc_trim(0); /* reading the deck and ordering the matrix leave much of the heap free */
#endif
    return solved;
}

void serve(int channel, const linstatic_call *model, const Matrix *new_matrix) {
    fflush(stdout);
    toggle_shells(model);
    Session session = open_session(model);
    size_t equations = new_matrix->size;
    int64_t points = session.first_point[session.elements], greeting[3] = {session.nodes, points, equations};
    State *states = allocate(points, sizeof(State));
    add_shells(&session, NULL, new_matrix, (double *)new_matrix->diagonal, (double *)new_matrix->below);
    transfer(channel, greeting, sizeof greeting, 1);
    for (double seconds[2] = {0};;) {
        struct { int64_t kind, count; } request;
        transfer(channel, &request, sizeof request, 0);
        double start = omp_get_wtime();
        if (request.kind == FACTOR) {
            transfer(channel, states, points * sizeof(State), 0);
            int64_t solved = factor_damaged(&session, states, new_matrix, seconds);
            transfer(channel, &solved, sizeof solved, 1);
        } else if (request.kind == STRESS) {
            send_stresses(&session, channel, states, equations, (int)request.count);
            printf(" update, in seconds: assembly %.4f, factorisation %.4f, solves and stresses %.4f\n", seconds[0], seconds[1],
                   omp_get_wtime() - start);
            fflush(stdout), seconds[0] = seconds[1] = 0;
        } else if (request.kind == MOVE) free(solved_cases(&session, channel, equations, (int)request.count));
        else if (request.kind == COORDINATES) send_coordinates(&session, channel, request.count);
        else if (request.kind == TIES) receive_ties(&session, channel, request.count);
        else if (request.kind == FLEXIBILITY) send_flexibility(&session, channel);
    }
}
