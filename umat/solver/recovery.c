/* The ply stresses of a session's bricks, for SIDES load cases at once, and the forces on the supports.
 *
 * A brick's shape functions are quadratic through its thickness. So the gradients of position and displacement are
 * summed over the nodes once for each of the four stacks of points, as polynomials in zeta, whatever the plies. */
#include <math.h>
#include <string.h>

#include "session.h"

enum { STACKS = 4, POWERS = 3 };

/* dN / d(xi, eta, zeta) = sum of slopes[power] zeta^power */
typedef double Slopes[POWERS][3][BRICK_NODES];
static Slopes slopes[STACKS];

/* The natural coordinates of CalculiX's 20 nodes. */
static const signed char NATURAL[BRICK_NODES][3] = {
    {-1, -1, -1}, {1, -1, -1}, {1, 1, -1}, {-1, 1, -1}, {-1, -1, 1}, {1, -1, 1}, {1, 1, 1}, {-1, 1, 1},
    {0, -1, -1},  {1, 0, -1},  {0, 1, -1}, {-1, 0, -1}, {0, -1, 1},  {1, 0, 1},  {0, 1, 1}, {-1, 0, 1},
    {-1, -1, 0},  {1, -1, 0},  {1, 1, 0},  {-1, 1, 0}};

/* At a corner, N = (1 + a)(1 + b)(1 + c)(a + b + c - 2) / 8, with a = xi xi_node and so on.
 * Midway along xi, N = (1 - xi^2)(1 + b)(1 + c) / 4. */
static double shape(int node, const double at[3]) {
    double product = 1;
    double sum = -2;
    for (int k = 0; k < 3; k++) {
        product *= NATURAL[node][k] ? 1 + at[k] * NATURAL[node][k] : 1 - at[k] * at[k];
        sum += at[k] * NATURAL[node][k];
    }
    return node < 8 ? product * sum / 8 : product / 4;
}

/* N is quadratic in each coordinate, so a central difference is exact. */
static double shape_slope(int node, int direction, double xi, double eta, double zeta) {
    double ahead[3] = {xi, eta, zeta};
    double behind[3] = {xi, eta, zeta};
    ahead[direction] += 1;
    behind[direction] -= 1;
    return (shape(node, ahead) - shape(node, behind)) / 2;
}

void prepare_recovery(void) {
    const double gauss = 1 / sqrt(3.0);
    for (int stack = 0; stack < STACKS; stack++)
        for (int direction = 0; direction < 3; direction++)
            for (int node = 0; node < BRICK_NODES; node++) {
                double xi = stack & 1 ? gauss : -gauss;
                double eta = stack & 2 ? gauss : -gauss;
                double under = shape_slope(node, direction, xi, eta, -1);
                double middle = shape_slope(node, direction, xi, eta, 0);
                double over = shape_slope(node, direction, xi, eta, 1);
                slopes[stack][0][direction][node] = middle;
                slopes[stack][1][direction][node] = (over - under) / 2;
                slopes[stack][2][direction][node] = (over + under) / 2 - middle;
            }
}

/* d(position) and d(displacement) by natural coordinate and component, for each power of zeta. */
typedef struct {
    double position[POWERS][3][3];
    Sides moved[POWERS][3][3];
} Gradients;

static inline void sum_gradients(const Slopes own, double positions[BRICK_NODES][3], Sides moved[BRICK_NODES][3],
                                 Gradients *sums) {
    for (int power = 0; power < POWERS; power++)
        for (int k = 0; k < 3; k++) {
            double position[3] = {0};
            Sides motion[3] = {0};
            for (int node = 0; node < BRICK_NODES; node++)
                for (int j = 0; j < 3; j++) {
                    position[j] += own[power][k][node] * positions[node][j];
                    add_scaled(&motion[j], own[power][k][node], &moved[node][j]);
                }
            for (int j = 0; j < 3; j++) {
                sums->position[power][k][j] = position[j];
                sums->moved[power][k][j] = motion[j];
            }
        }
}

/* gradient[a][b] = d(displacement along ply axis b) / d(distance along ply axis a) */
static inline void ply_gradient(const Gradients *sums, double zeta, double axes[3][3], Sides gradient[3][3]) {
    double jacobian[3][3];  /* d(position j) / d(natural coordinate k) */
    double cofactors[3][3]; /* its inverse is their transpose over the determinant */
    double determinant = 0;
    Sides natural[3][3]; /* d(displacement j) / d(natural coordinate k) */
    for (int k = 0; k < 3; k++)
        for (int j = 0; j < 3; j++) {
            double slope = sums->position[1][k][j] + zeta * sums->position[2][k][j];
            jacobian[k][j] = sums->position[0][k][j] + zeta * slope;
            natural[k][j] = sums->moved[0][k][j];
            add_scaled(&natural[k][j], zeta, &sums->moved[1][k][j]);
            add_scaled(&natural[k][j], zeta * zeta, &sums->moved[2][k][j]);
        }
    for (int k = 0; k < 3; k++)
        for (int j = 0; j < 3; j++) {
            const double *next = jacobian[(k + 1) % 3];
            const double *last = jacobian[(k + 2) % 3];
            cofactors[k][j] = next[(j + 1) % 3] * last[(j + 2) % 3] - next[(j + 2) % 3] * last[(j + 1) % 3];
        }
    for (int j = 0; j < 3; j++) determinant += jacobian[0][j] * cofactors[0][j];
    for (int a = 0; a < 3; a++) {
        Sides along[3] = {0};
        for (int k = 0; k < 3; k++) { /* d(natural coordinate k) / d(distance along a) */
            const double *axis = axes[a];
            double projected = axis[0] * cofactors[k][0] + axis[1] * cofactors[k][1] + axis[2] * cofactors[k][2];
            double rate = projected / determinant;
            for (int j = 0; j < 3; j++) add_scaled(&along[j], rate, &natural[k][j]);
        }
        for (int b = 0; b < 3; b++) {
            gradient[a][b] = (Sides){0};
            for (int j = 0; j < 3; j++) add_scaled(&gradient[a][b], axes[b][j], &along[j]);
        }
    }
}

/* As ply_stress, in the order 11 22 12 13 23 33. */
static inline void stresses_of(const Stiffness *q, Sides gradient[3][3], Sides stress[STRAINS]) {
    memset(stress, 0, STRAINS * sizeof(Sides));
    add_scaled(&stress[0], q->q11, &gradient[0][0]);
    add_scaled(&stress[0], q->q12, &gradient[1][1]);
    add_scaled(&stress[1], q->q12, &gradient[0][0]);
    add_scaled(&stress[1], q->q22, &gradient[1][1]);
    add_scaled(&stress[2], q->q66, &gradient[0][1]);
    add_scaled(&stress[2], q->q66, &gradient[1][0]);
    add_scaled(&stress[3], q->g13, &gradient[0][2]);
    add_scaled(&stress[3], q->g13, &gradient[2][0]);
    add_scaled(&stress[4], q->g23, &gradient[1][2]);
    add_scaled(&stress[4], q->g23, &gradient[2][1]);
    add_scaled(&stress[5], q->e3, &gradient[2][2]);
}

/* Adds the force, and the moment about the origin, that one point's stress asks of its brick's supported nodes. */
static inline void add_support(const Session *session, int element, int ply, int point, Sides stress[STRAINS],
                               Sides support[6]) {
    const int *nodes = brick_nodes(session->model, element);
    double b[STRAINS][BRICK_DOFS];
    double volume = strain_operator(session->model, element, ply, point, b);
    for (int node = 0; node < BRICK_NODES; node++) {
        if (!session->is_held[nodes[node] - 1]) continue;
        const double *x = session->model->co + 3 * (nodes[node] - 1);
        Sides force[3] = {0}; /* f = B' stress dV */
        for (int k = 0; k < 3; k++)
            for (int s = 0; s < STRAINS; s++) add_scaled(&force[k], volume * b[s][3 * node + k], &stress[s]);
        for (int k = 0; k < 3; k++) {
            add_scaled(&support[k], 1, &force[k]);
            add_scaled(&support[3 + k], x[(k + 1) % 3], &force[(k + 2) % 3]); /* moment = x cross f */
            add_scaled(&support[3 + k], -x[(k + 2) % 3], &force[(k + 1) % 3]);
        }
    }
}

VECTORISED __attribute__((flatten)) void recover(const Session *session, int element, const State *states,
                                                 const Sides *solution, int sides, int cases, float *stresses,
                                                 Sides support[6]) {
    const linstatic_call *model = session->model;
    const int *nodes = brick_nodes(model, element);
    double positions[BRICK_NODES][3];
    Sides moved[BRICK_NODES][3] = {0};
    Gradients sums[STACKS];
    int is_supported = 0;
    for (int node = 0; node < BRICK_NODES; node++)
        for (int k = 0; k < 3; k++) {
            is_supported |= session->is_held[nodes[node] - 1];
            positions[node][k] = model->co[3 * (nodes[node] - 1) + k];
            FOR_TERMS(term, session, nodes[node] - 1, k)
                add_scaled(&moved[node][k], term->weight, &solution[term->equation]);
        }
    for (int stack = 0; stack < STACKS; stack++) sum_gradients(slopes[stack], positions, moved, &sums[stack]);
    for (int ply = 0, plies = ply_count(model, element); ply < plies; ply++) {
        Card card = ply_card(model, element, ply);
        PlyFrame frame = ply_frame(model, element, ply);
        for (int point = 0; point < PLY_POINTS; point++) {
            int64_t index = session->first_point[element] + ply * PLY_POINTS + point;
            Stiffness q = ply_stiffness(&card, &states[index]);
            Sides gradient[3][3], stress[STRAINS];
            ply_gradient(&sums[point % STACKS], frame.zeta[point / STACKS], frame.axes, gradient);
            stresses_of(&q, gradient, stress);
            for (int s = 0; s < PLY_STRESSES; s++)
                for (int k = 0; k < sides; k++) stresses[s * cases + k] = (float)*side(&stress[s], k);
            stresses += PLY_STRESSES * cases;
            if (is_supported) add_support(session, element, ply, point, stress, support);
        }
    }
}
