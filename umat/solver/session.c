/* Keeps CalculiX alive after it has read and expanded the blade, and solves for each damage state that Python sends.
 *
 * The damaged matrix is the new one plus the change that the material law reports at each damaged point.
 * It depends on the state alone, and so does the answer after a FACTOR. After an UPDATE, it does to the tolerance of
 * iteration.c. ccx_bridge/solver/session.py is the other end.
 *
 * The greeting is int64 nodes, points, equations. Each request starts with int64 kind, count. A `case` is
 * double [nodes][3] and double [ties]: forces in a request, and displacements and jumps in a reply.
 *
 *   kind          request                                      reply
 *   FACTOR        State[points]                                int64 solved
 *   UPDATE        the same, but the old factor may be kept     int64 solved
 *   MOVE          count cases                                  count cases
 *   STRESS        count cases                                  count cases; float stress[points][PLY_STRESSES][count];
 *                                                              double support[count][6]
 *   COORDINATES   int64 places[count]                          double [count][3]
 *   TIES          int64 starts[count + 1], dofs[]; double weights[]
 *   FLEXIBILITY   nothing                                      double [ties][ties], with zeros below the diagonal */
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "session.h"

enum { FACTOR, MOVE, STRESS, COORDINATES, TIES, FLEXIBILITY, UPDATE };
enum { BATCH = 256 }; /* elements */

static Session open_session(const linstatic_call *model) {
    Session session = {
        .model = model,
        .dofs = expand_dofs(model),
        .elements = shell_count(*model->lakonp, *model->ne),
        .first_point = allocate(*model->ne + 1, sizeof(int64_t)),
        .stacks = allocate(*model->nk, sizeof(Stack)),
        .is_held = allocate(*model->nk, 1),
    };
    for (int k = 0; k < *model->nboun; k++) session.is_held[model->nodeboun[k] - 1] = 1;
    for (int element = 0; element < session.elements; element++) {
        session.first_point[element + 1] = session.first_point[element] + PLY_POINTS * ply_count(model, element);
        const int *nodes = brick_nodes(model, element);
        for (int k = 0; k < SHELL_NODES; k++) {
            int node = nodes[BRICK_NODES + k];
            if (node > session.nodes) session.nodes = node;
            int under = nodes[face_node(k, 0)] - 1;
            int over = nodes[face_node(k, 1)] - 1;
            Stack *stack = &session.stacks[node - 1];
            *stack = k < 4 ? (Stack){3, {under, over, nodes[16 + k] - 1}, {-0.5, -0.5, 2}} /* a corner */
                           : (Stack){2, {under, over}, {0.5, 0.5}};                        /* the middle of an edge */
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

/* CalculiX passes over an element whose place in the list of nodes is negative. A second call brings the shells
 * back. */
void toggle_shells(const linstatic_call *model) {
    int *places = *model->ipkonp;
    int shells = shell_count(*model->lakonp, *model->ne);
    for (int element = LEFT_TO_CALCULIX; element < shells; element++) places[element] = -2 - places[element];
}

/* The cases that travel with a request. Each holds `size` numbers: three for each node, and one for each tie. */
typedef struct {
    int count;
    int groups;      /* of SIDES cases */
    int iterations;  /* that the solve took */
    size_t size;
    size_t equations;
    double *values;  /* count x size */
    Sides *solution; /* groups x equations */
} Cases;

static int sides_in(const Cases *cases, int group) {
    int left = cases->count - group * SIDES;
    return left < SIDES ? left : SIDES;
}

/* Takes one group's forces to the equations. */
static void spread(const Session *session, const Cases *cases, int group) {
    const double *values = cases->values + group * SIDES * cases->size;
    Sides *loads = cases->solution + group * cases->equations;
    for (int64_t at = 0; at < (int64_t)cases->size; at++) {
        Sides force = {0};
        for (int k = 0; k < sides_in(cases, group); k++) *side(&force, k) = values[k * cases->size + at];
        if (at >= 3 * session->nodes) {
            add_tie_force(session, at - 3 * session->nodes, &force, loads);
            continue;
        }
        const Stack *stack = &session->stacks[at / 3];
        for (int j = 0; j < stack->count; j++)
            FOR_TERMS(term, session, stack->nodes[j], at % 3)
                add_scaled(&loads[term->equation], stack->weights[j] * term->weight, &force);
    }
}

/* Brings one group's displacements and jumps back, by the same weights. */
static void gather(const Session *session, const Cases *cases, int group) {
    double *values = cases->values + group * SIDES * cases->size;
    const Sides *solution = cases->solution + group * cases->equations;
    for (int64_t at = 0; at < (int64_t)cases->size; at++) {
        Sides moved = {0};
        if (at >= 3 * session->nodes) {
            add_tie_jump(session, at - 3 * session->nodes, solution, &moved);
        } else {
            const Stack *stack = &session->stacks[at / 3];
            for (int j = 0; j < stack->count; j++)
                FOR_TERMS(term, session, stack->nodes[j], at % 3)
                    add_scaled(&moved, stack->weights[j] * term->weight, &solution[term->equation]);
        }
        for (int k = 0; k < sides_in(cases, group); k++) values[k * cases->size + at] = *side(&moved, k);
    }
}

/* Receives the cases' forces, and sends their displacements. The solution is to be freed. */
static Cases solved_cases(const Session *session, int channel, size_t equations, int count) {
    Cases cases = {.count = count, .groups = (count + SIDES - 1) / SIDES, .equations = equations};
    cases.size = 3 * session->nodes + session->ties.count;
    cases.values = received(channel, count * cases.size, sizeof(double));
    cases.solution = allocate(cases.groups * equations, sizeof(Sides));
#pragma omp parallel for
    for (int group = 0; group < cases.groups; group++) spread(session, &cases, group);
    cases.iterations = solve_sides(cases.solution, cases.groups);
    if (cases.iterations < 0) die("the stiffness matrix is singular: the model is not supported");
#pragma omp parallel for
    for (int group = 0; group < cases.groups; group++) gather(session, &cases, group);
    transfer(channel, cases.values, count * cases.size * sizeof(double), 1);
    free(cases.values);
    return cases;
}

/* Sends the stresses a batch of elements at a time, and then the forces on the supports. Returns the iterations. */
static int send_stresses(const Session *session, int channel, const State *states, size_t equations, int count) {
    Cases cases = solved_cases(session, channel, equations, count);
    size_t per_point = (size_t)PLY_STRESSES * count;
    float *stresses = allocate((size_t)BATCH * session->model->mi[2] * PLY_POINTS * per_point, sizeof(float));
    double (*support)[6] = allocate(count, sizeof *support);
    Sides (*of_elements)[cases.groups][6] = allocate(BATCH, sizeof *of_elements);
    for (int first = 0; first < session->elements; first += BATCH) {
        int end = first + BATCH < session->elements ? first + BATCH : session->elements;
        memset(of_elements, 0, BATCH * sizeof *of_elements);
#pragma omp parallel for schedule(dynamic, 16)
        for (int element = first; element < end; element++)
            for (int group = 0; group < cases.groups; group++) {
                int64_t point = session->first_point[element] - session->first_point[first]; /* in the batch */
                float *own = stresses + point * per_point + group * SIDES;
                recover(session, element, states, cases.solution + group * equations, sides_in(&cases, group), count,
                        own, of_elements[element - first][group]);
            }
        for (int element = first; element < end; element++) /* in their order, whatever the threads */
            for (int c = 0; c < count; c++)
                for (int k = 0; k < 6; k++)
                    support[c][k] += *side(&of_elements[element - first][c / SIDES][k], c % SIDES);
        int64_t points = session->first_point[end] - session->first_point[first];
        transfer(channel, stresses, points * per_point * sizeof(float), 1);
    }
    transfer(channel, support, count * sizeof *support, 1);
    free(cases.solution);
    free(stresses);
    free(support);
    free(of_elements);
    return cases.iterations;
}

/* Returns 0 unless the damaged matrix is positive definite. `seconds` takes those of assembly and factorisation. */
static int64_t factor_damaged(const Session *session, const State *states, const Matrix *new_matrix, int may_iterate,
                              double seconds[2]) {
    size_t equations = new_matrix->size;
    size_t entries = new_matrix->starts[equations] - 1;
    double start = omp_get_wtime();
    double *diagonal = allocate(equations + entries, sizeof(double));
    double *below = diagonal + equations;
    memcpy(diagonal, new_matrix->diagonal, equations * sizeof(double));
    memcpy(below, new_matrix->below, entries * sizeof(double));
    add_shells(session, states, new_matrix, diagonal, below);
    double assembled = omp_get_wtime();
    Matrix damaged = {new_matrix->size, diagonal, below, new_matrix->rows, new_matrix->starts};
    int64_t solved = may_iterate ? take_changed(&damaged) : factor_definite(&damaged);
    seconds[0] += assembled - start;
    seconds[1] += omp_get_wtime() - assembled;
    free(diagonal);
#ifdef __GLIBC__
    malloc_trim(0); /* reading the deck and ordering the matrix leave much of the heap free */
#endif
    return solved;
}

/* CalculiX's own stresses, strains, state variables and constraints have served once the session has begun. */
static void release_served(const linstatic_call *model) {
    free(model->nodempc);
    free(model->coefmpc);
    free(model->labmpc);
    free(model->nactdof);
    free(model->sti);
    free(model->eme);
    free(*model->xstatep);
    free(model->vold);
}

void serve(int channel, const linstatic_call *model, const Matrix *new_matrix) {
    fflush(stdout);
    toggle_shells(model);
    prepare_recovery();
    Session session = open_session(model);
    size_t equations = new_matrix->size;
    int64_t points = session.first_point[session.elements];
    int64_t greeting[3] = {session.nodes, points, equations};
    State *states = allocate(points, sizeof(State));
    add_shells(&session, NULL, new_matrix, (double *)new_matrix->diagonal, (double *)new_matrix->below);
    transfer(channel, greeting, sizeof greeting, 1);
    release_served(model);
    double seconds[2] = {0};
    if (getenv("BLADELIFE_FACTOR_AHEAD")) /* while Python is busy */
        factor_damaged(&session, states, new_matrix, 0, seconds);
    for (;;) {
        struct { int64_t kind, count; } request;
        transfer(channel, &request, sizeof request, 0);
        double start = omp_get_wtime();
        if (request.kind == FACTOR || request.kind == UPDATE) {
            transfer(channel, states, points * sizeof(State), 0);
            int64_t solved = factor_damaged(&session, states, new_matrix, request.kind == UPDATE, seconds);
            transfer(channel, &solved, sizeof solved, 1);
        } else if (request.kind == STRESS) {
            int iterations = send_stresses(&session, channel, states, equations, (int)request.count);
            printf(" update, in seconds: assembly %.4f, factorisation %.4f, solves and stresses %.4f; %d iterations\n",
                   seconds[0], seconds[1], omp_get_wtime() - start, iterations);
            fflush(stdout);
            seconds[0] = seconds[1] = 0;
        } else if (request.kind == MOVE) {
            Cases cases = solved_cases(&session, channel, equations, (int)request.count);
            free(cases.solution);
        } else if (request.kind == COORDINATES) {
            send_coordinates(&session, channel, request.count);
        } else if (request.kind == TIES) {
            receive_ties(&session, channel, request.count);
        } else if (request.kind == FLEXIBILITY) {
            send_flexibility(&session, channel);
        } else {
            die("the request is unknown: build the solver again");
        }
    }
}
