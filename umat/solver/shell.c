/* Reads CalculiX's expanded model: its bricks, plies, shape functions and constraints. */
#include <math.h>
#include <stdlib.h>

#include "solver.h"

void shape20h_(const double *xi, const double *eta, const double *zeta, const double *corners, double *jacobian,
               double shapes[][4], const int *flag);
void transformatrix_(const double *orientation, const double *position, double axes[3][3]);

int shell_count(const char *labels, int elements) {
    int count = 0;
    while (count < elements && labels[8 * count + 3] == '2' && labels[8 * count + 6] == 'L') count++;
    return count;
}

/* The brick's 20 nodes, followed by the shell's 8. */
const int *brick_nodes(const linstatic_call *model, int element) { return *model->konp + (*model->ipkonp)[element]; }

int ply_count(const linstatic_call *model, int element) {
    int most = model->mi[2];
    int plies = 0;
    while (plies < most && (*model->ielmatp)[element * most + plies] > 0) plies++;
    return plies;
}

Card ply_card(const linstatic_call *model, int element, int ply) {
    size_t material = (*model->ielmatp)[element * model->mi[2] + ply] - 1;
    const double *constants = model->elcon + material * *model->ntmat_ * (*model->ncmat_ + 1) + 1;
    return read_card(constants, -model->nelcon[2 * material] - 100);
}

PlyFrame ply_frame(const linstatic_call *model, int element, int ply) {
    const double *thickness = model->thicke + (size_t)model->mi[2] * (*model->ipkonp)[element];
    const double gauss = 1 / sqrt(3.0);
    const double *orientation = model->orab + 7 * ((*model->ielorienp)[element * model->mi[2] + ply] - 1);
    double under = 0, total = 0;
    for (int k = 0, plies = ply_count(model, element); k < plies; k++) {
        if (k < ply) under += thickness[k];
        total += thickness[k];
    }
    PlyFrame frame = {.share = thickness[ply] / total};
    for (int level = 0; level < 2; level++) {
        double height = under + (1 + (level ? gauss : -gauss)) * thickness[ply] / 2;
        frame.zeta[level] = 2 * height / total - 1;
    }
    transformatrix_(orientation, model->co + 3 * (brick_nodes(model, element)[0] - 1), frame.axes);
    return frame;
}

/* Writes the matrix B from the brick's displacements to the ply strains 11 22 12 13 23 33 at one integration point,
 * and returns the volume that the point stands for. */
double strain_operator(const linstatic_call *model, int element, int ply, int point,
                       double operator[STRAINS][BRICK_DOFS]) {
    static const int pairs[STRAINS][2] = {{0, 0}, {1, 1}, {0, 1}, {0, 2}, {1, 2}, {2, 2}};
    const int *nodes = brick_nodes(model, element);
    const int derivatives = 3; /* asks for the shape functions' gradients in space */
    const double gauss = 1 / sqrt(3.0);
    PlyFrame frame = ply_frame(model, element, ply);
    double corners[BRICK_NODES][3];
    double shapes[BRICK_NODES][4];
    double (*axes)[3] = frame.axes;
    double jacobian;
    for (int node = 0; node < BRICK_NODES; node++)
        for (int k = 0; k < 3; k++) corners[node][k] = model->co[3 * (nodes[node] - 1) + k];
    double xi = point & 1 ? gauss : -gauss;
    double eta = point & 2 ? gauss : -gauss;
    shape20h_(&xi, &eta, &frame.zeta[point / 4], corners[0], &jacobian, shapes, &derivatives);
    for (int node = 0; node < BRICK_NODES; node++) {
        double slope[3]; /* of the node's shape function, along the ply's axes */
        for (int a = 0; a < 3; a++)
            slope[a] = axes[a][0] * shapes[node][0] + axes[a][1] * shapes[node][1] + axes[a][2] * shapes[node][2];
        for (int s = 0; s < STRAINS; s++) {
            int a = pairs[s][0];
            int b = pairs[s][1];
            for (int k = 0; k < 3; k++) /* du_b / dx_a, and in shear du_a / dx_b too */
                operator[s][3 * node + k] = slope[a] * axes[b][k] + (a == b ? 0 : slope[b] * axes[a][k]);
        }
    }
    return jacobian * frame.share;
}

/* CalculiX numbers a free degree of freedom by its equation, and one that a constraint ties by -(2 * constraint - 1).
 * The terms of a constraint form a chain whose first link is the tied degree of freedom. */
static size_t terms_of(const linstatic_call *model, int node, int direction, Term *terms) {
    int stride = model->mi[1] + 1;
    int number = model->nactdof[stride * node + direction + 1];
    if (number > 0 && terms) terms[0] = (Term){number - 1, 1};
    if (number >= 0 || number % 2 == 0) return number > 0;
    size_t count = 0;
    int first = model->ipompc[(1 - number) / 2 - 1] - 1;
    for (int link = model->nodempc[3 * first + 2] - 1; link >= 0; link = model->nodempc[3 * link + 2] - 1) {
        int equation = model->nactdof[stride * (model->nodempc[3 * link] - 1) + model->nodempc[3 * link + 1]];
        if (equation <= 0 || model->coefmpc[link] == 0) continue;
        if (terms) terms[count] = (Term){equation - 1, -model->coefmpc[link] / model->coefmpc[first]};
        count++;
    }
    return count;
}

Expansion expand_dofs(const linstatic_call *model) {
    int dofs = 3 * *model->nk;
    Expansion expansion = {.starts = allocate(dofs + 1, sizeof(size_t))};
    for (int dof = 0; dof < dofs; dof++)
        expansion.starts[dof + 1] = expansion.starts[dof] + terms_of(model, dof / 3, dof % 3, NULL);
    expansion.terms = allocate(expansion.starts[dofs], sizeof(Term));
    for (int dof = 0; dof < dofs; dof++) terms_of(model, dof / 3, dof % 3, expansion.terms + expansion.starts[dof]);
    return expansion;
}
