/* Where CalculiX enters our code: functions wrapped by the linker, and the solver interface it knows as PARDISO. */
#define _GNU_SOURCE
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "solver.h"

int uses_newton, serves_solid;
static const linstatic_call *linear_step;

/* Shell normals are made before any step is read, so look ahead in the deck for what the steps will be. */
void __real_readinput(readinput_PARAMETERS);
void __wrap_readinput(readinput_PARAMETERS) {
#ifdef __linux__
    if (getenv("BLADELIFE_CHILD")) prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    __real_readinput(readinput_ARGUMENTS);
    read_program(jobnamec);
    serves_solid = getenv("BLADELIFE_SOLID") != NULL;
    const char *deck = *inpcp;
    size_t length = (*ipoinpcp)[*nline];
    uses_newton = memmem(deck, length, ",NLGEOM", 7) ||
                  (!runs_program && memmem(deck, length, "*USERMATERIAL", 13) &&
                   !memmem(deck, length, ",PERTURBATION", 13));
}

/* *STEP, PERTURBATION is the only way for a user material into the one-pass linear procedure.
 * A first step has nothing to perturb, so it runs as a plain linear one, which assembles faster. */
void __real_linstatic(linstatic_PARAMETERS);
void __wrap_linstatic(linstatic_PARAMETERS) {
    linstatic_call call = {linstatic_ARGUMENTS};
    if (iperturb[0] == 1 && *istep == 1) iperturb[0] = 0;
    linear_step = &call;
    if (getenv("BLADELIFE_SESSION")) toggle_shells(&call); /* the session assembles them */
    __real_linstatic(linstatic_ARGUMENTS);
    linear_step = NULL;
}

/* Appends one result to the file named in BLADELIFE_RESULTS; ccx_bridge/solver/results.py reads it. */
static void write_result(const results_call *call) {
    const char *path = getenv("BLADELIFE_RESULTS");
    if (!path) return;
    FILE *file = fopen(path, "ab");
    if (!file) die("cannot open the results file");
    int elements = shell_count(call->lakon, *call->ne);
    int stride = call->mi[1] + 1;
    double header[4] = {*call->time, elements, call->mi[0], *call->nstate_};
    fwrite(header, sizeof header, 1, file);
    for (int element = 0; element < elements; element++) {
        double moved[SHELL_NODES][3] = {{0}};
        const int *nodes = call->kon + call->ipkon[element];
        for (int node = 0; node < SHELL_NODES; node++)
            for (int face = 0; face < 2; face++) /* the shell moves by the mean of the brick's two faces */
                for (int k = 0; k < 3; k++)
                    moved[node][k] += call->v[stride * (nodes[face_node(node, face)] - 1) + 1 + k] / 2;
        fwrite(moved, sizeof moved, 1, file);
    }
    if (*call->nstate_) fwrite(call->xstate, sizeof(double), (size_t)elements * call->mi[0] * *call->nstate_, file);
    if (ferror(file) | fclose(file)) die("cannot write the results file: is the disk full?");
}

/* The linear procedures leave out the fields at the start of the increment, which a user material is handed. */
void __real_results(results_PARAMETERS);
void __wrap_results(results_PARAMETERS) {
    double *zeros = NULL;
    if (*nstate_ > 0 && !(vini && stiini && emeini && xstateini)) {
        zeros = allocate((size_t)6 * mi[0] * *ne + (size_t)(mi[1] + 1) * *nk, sizeof(double));
        vini = vini ? vini : zeros;
        stiini = stiini ? stiini : zeros;
        emeini = emeini ? emeini : zeros;
        xstateini = xstateini ? xstateini : xstate;
    }
    results_call call = {results_ARGUMENTS};
    follow_program(&call, 0);
    __real_results(results_ARGUMENTS);
    if (*iout > 0) {
        write_result(&call);
        follow_program(&call, 1);
    }
    free(zeros);
}

/* Newton's steps turn the shells' knots by finite rotations, even where strains are linear. A block program is linear
 * in its geometry, as a life is, so its knots stay as they were made. */
#define TEN(x) x##0, x##1, x##2, x##3, x##4, x##5, x##6, x##7, x##8, x##9
#define NONLINMPC(x) TEN(x##a), TEN(x##b), TEN(x##c), x##d, x##e, x##f
void __real_nonlinmpc_(NONLINMPC(void *p));
void __wrap_nonlinmpc_(NONLINMPC(void *p)) {
    if (!runs_program) __real_nonlinmpc_(NONLINMPC(p));
}

/* Told that the step is linear, it resolves the chains of constraints once and for all. */
#define CASCADE(x) TEN(x##a), x##b, x##c, x##d, x##e, x##f, x##g, x##h, x##i, x##j
void __real_cascade(CASCADE(void *p), int *perturbation, int *thermal);
void __wrap_cascade(CASCADE(void *p), int *perturbation, int *thermal) {
    __real_cascade(CASCADE(p), runs_program ? (int[2]){0} : perturbation, thermal);
}

void pardiso_factor(const double *diagonal, const double *below, const double *mass_diagonal, const double *mass_below,
                    const double *shift, const int *lengths, const int *rows, const int *size, const int *entries,
                    const int *unsymmetric, const int *format, const int *starts, const int *all_entries) {
    if (*unsymmetric || *format) die("this build solves symmetric matrices only");
    Matrix matrix = {*size, diagonal, below, rows, starts};
    const char *channel = getenv("BLADELIFE_SESSION");
    if (channel && linear_step) serve(atoi(channel), linear_step, &matrix);
    if (serves_solid && linear_step) serve_solid(atoi(getenv("BLADELIFE_SOLID")), linear_step, &matrix);
    double *shifted = NULL;
    if (*shift != 0) {
        shifted = allocate((size_t)*size + *entries, sizeof(double));
        for (int i = 0; i < *size; i++) shifted[i] = diagonal[i] - *shift * mass_diagonal[i];
        for (int i = 0; i < *entries; i++) shifted[*size + i] = below[i] - *shift * mass_below[i];
        matrix.diagonal = shifted;
        matrix.below = shifted + *size;
    }
    factor_symmetric(&matrix);
    free(shifted);
}

void pardiso_solve(double *right_sides, const int *size, const int *unsymmetric, const int *format, const int *count) {
    solve_factored(right_sides, *count);
}

/* The ordering is kept for reuse. */
void pardiso_cleanup(const int *size, const int *unsymmetric, const int *format) {}

void pardiso_main(const double *diagonal, const double *below, const double *mass_diagonal, const double *mass_below,
                  const double *shift, double *right_sides, const int *lengths, const int *rows, const int *size,
                  const int *entries, const int *unsymmetric, const int *format, const int *starts,
                  const int *all_entries, const int *count) {
    if (*size == 0) return;
    pardiso_factor(diagonal, below, mass_diagonal, mass_below, shift, lengths, rows, size, entries, unsymmetric, format,
                   starts, all_entries);
    solve_factored(right_sides, *count);
}

/* CalculiX keeps a second factor for massless contact alone. */
void pardiso_main_cp(void) { die("this build has no massless contact"); }
void pardiso_factor_cp(void) { pardiso_main_cp(); }
void pardiso_solve_cp(void) { pardiso_main_cp(); }
void pardiso_cleanup_cp(void) { pardiso_main_cp(); }
