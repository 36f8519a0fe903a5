/* The shells' stiffness matrix in a session, from CalculiX's bricks and constraints and the UMAT's ply law.
 * It is the matrix that CalculiX would assemble, at a fraction of the cost. */
#include <string.h>

#include "session.h"

enum { MOST_EQUATIONS = 96, BATCH = 128 };

static const State NEW_PLY;

/* The lower triangle of K = sum of B' Q B dV over the points of a new brick. */
VECTORISED static void new_stiffness(const Session *session, int element, double matrix[BRICK_DOFS][BRICK_DOFS]) {
    memset(matrix, 0, sizeof(double[BRICK_DOFS][BRICK_DOFS]));
    for (int ply = 0, plies = ply_count(session->model, element); ply < plies; ply++) {
        Card card = ply_card(session->model, element, ply);
        Stiffness q = ply_stiffness(&card, &NEW_PLY);
        for (int point = 0; point < PLY_POINTS; point++) {
            double b[STRAINS][BRICK_DOFS];
            double volume = strain_operator(session->model, element, ply, point, b);
            for (int i = 0; i < BRICK_DOFS; i++) {
                double strain[STRAINS], s[STRAINS];
                for (int k = 0; k < STRAINS; k++) strain[k] = volume * b[k][i];
                ply_stress(&q, strain, s);
                for (int j = 0; j < (i / 4 + 1) * 4; j++) /* past the diagonal, to fill whole vectors */
                    matrix[i][j] += s[0] * b[0][j] + s[1] * b[1][j] + s[2] * b[2][j] + s[3] * b[3][j] +
                                    s[4] * b[4][j] + s[5] * b[5][j];
            }
        }
    }
}

/* The lower triangle of the change in a brick's stiffness: the sum of B' (Q - Q_new) B dV over its points, of which
 * only the plane's part changes. Returns 0 if there is none. */
VECTORISED static int stiffness_change(const Session *session, int element, const State *states,
                                       double change[BRICK_DOFS][BRICK_DOFS]) {
    int changed = 0;
    for (int ply = 0, plies = ply_count(session->model, element); ply < plies; ply++) {
        Card card = ply_card(session->model, element, ply);
        Stiffness new = ply_stiffness(&card, &NEW_PLY);
        for (int point = 0; point < PLY_POINTS; point++) {
            Stiffness now = ply_stiffness(&card, &states[session->first_point[element] + ply * PLY_POINTS + point]);
            if (now.q11 == new.q11 && now.q22 == new.q22 && now.q66 == new.q66) continue;
            if (!changed++) memset(change, 0, sizeof(double[BRICK_DOFS][BRICK_DOFS]));
            double b[STRAINS][BRICK_DOFS];
            double volume = strain_operator(session->model, element, ply, point, b);
            double d11 = volume * (now.q11 - new.q11);
            double d22 = volume * (now.q22 - new.q22);
            double d12 = volume * (now.q12 - new.q12);
            double d66 = volume * (now.q66 - new.q66);
            for (int i = 0; i < BRICK_DOFS; i++) {
                double s1 = d11 * b[0][i] + d12 * b[1][i];
                double s2 = d12 * b[0][i] + d22 * b[1][i];
                double s6 = d66 * b[2][i];
                for (int j = 0; j < (i / 4 + 1) * 4; j++) change[i][j] += s1 * b[0][j] + s2 * b[1][j] + s6 * b[2][j];
            }
        }
    }
    return changed;
}

typedef struct {
    int count;
    int equations[MOST_EQUATIONS];
    double values[MOST_EQUATIONS][MOST_EQUATIONS];
} Block;

static int place_of(const Block *block, int equation) {
    int low = 0;
    int high = block->count;
    while (low < high) {
        int middle = (low + high) / 2;
        if (block->equations[middle] < equation) low = middle + 1;
        else high = middle;
    }
    return low;
}

/* Carries a brick's matrix K over to the equations that its nodes depend on, in rising order: T' K T, where T holds
 * the weights of the constraints. */
VECTORISED static void constrain(const Session *session, int element, double change[BRICK_DOFS][BRICK_DOFS],
                                 Block *block) {
    const int *nodes = brick_nodes(session->model, element);
    for (int i = 0; i < BRICK_DOFS; i++) FOR_TERMS(term, session, nodes[i / 3] - 1, i % 3) {
        int at = place_of(block, term->equation);
        if (at < block->count && block->equations[at] == term->equation) continue;
        if (block->count == MOST_EQUATIONS) die("an element is tied to too many equations");
        memmove(block->equations + at + 1, block->equations + at, (block->count++ - at) * sizeof(int));
        block->equations[at] = term->equation;
    }
    double half[BRICK_DOFS][MOST_EQUATIONS] = {{0}}; /* K T */
    for (int j = 0; j < BRICK_DOFS; j++) FOR_TERMS(term, session, nodes[j / 3] - 1, j % 3) {
        int at = place_of(block, term->equation);
        for (int i = 0; i < BRICK_DOFS; i++) half[i][at] += term->weight * (i > j ? change[i][j] : change[j][i]);
    }
    memset(block->values, 0, block->count * sizeof block->values[0]);
    for (int i = 0; i < BRICK_DOFS; i++) FOR_TERMS(term, session, nodes[i / 3] - 1, i % 3) {
        double *row = block->values[place_of(block, term->equation)];
        for (int j = 0; j < block->count; j++) row[j] += term->weight * half[i][j];
    }
}

static void scatter(const Block *block, const Matrix *pattern, double *diagonal, double *below) {
    for (int j = 0; j < block->count; j++) {
        int column = block->equations[j];
        int at = pattern->starts[column] - 1;
        int end = pattern->starts[column + 1] - 1;
        diagonal[column] += block->values[j][j];
        for (int i = j + 1; i < block->count; i++) {
            while (at < end && pattern->rows[at] - 1 < block->equations[i]) at++;
            if (at == end || pattern->rows[at] - 1 != block->equations[i]) die("an element lies outside the matrix");
            below[at] += block->values[j][i];
        }
    }
}

/* Elements are integrated side by side but added in their order, so that the sums do not depend on the threads. */
void add_shells(const Session *session, const State *states, const Matrix *pattern, double *diagonal, double *below) {
    static Block blocks[BATCH];
    for (int first = states ? 0 : LEFT_TO_CALCULIX; first < session->elements; first += BATCH) {
        int count = session->elements - first < BATCH ? session->elements - first : BATCH;
#pragma omp parallel for schedule(dynamic, 4)
        for (int k = 0; k < count; k++) {
            double change[BRICK_DOFS][BRICK_DOFS];
            blocks[k].count = 0;
            if (!states) new_stiffness(session, first + k, change);
            else if (!stiffness_change(session, first + k, states, change)) continue;
            constrain(session, first + k, change, &blocks[k]);
        }
        for (int k = 0; k < count; k++) scatter(&blocks[k], pattern, diagonal, below);
    }
}
