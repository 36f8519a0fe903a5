/* The sparse solver: CHOLMOD for positive definite matrices, MUMPS for the rest. */
#include <cholmod.h>
#include <dmumps_c.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "solver.h"

static cholmod_common common;
static cholmod_sparse *lower;  /* the matrix last given */
static cholmod_factor *factor; /* its ordering, kept while the pattern stays the same */
static DMUMPS_STRUC_C mumps;
static int started, mumps_holds_factor;

static void release_mumps(void) {
    if (!mumps_holds_factor) return;
    free(mumps.irn), free(mumps.jcn);
    mumps.job = -2;
    dmumps_c(&mumps);
    mumps_holds_factor = 0;
}

static void load(const Matrix *matrix) {
    if (!started++) {
        cholmod_start(&common);
        common.print = 0;
        common.supernodal = CHOLMOD_SUPERNODAL;
        common.nmethods = 1;
        common.method[0].ordering = CHOLMOD_METIS;
    }
    int size = matrix->size;
    size_t entries = (size_t)size + matrix->starts[size] - 1;
    int same = lower && lower->ncol == (size_t)size && lower->nzmax == entries;
    if (!same) {
        cholmod_free_sparse(&lower, &common);
        lower = cholmod_allocate_sparse(size, size, entries, 1, 1, -1, CHOLMOD_REAL, &common);
        if (!lower) die("out of memory in the sparse solver");
    }
    int *starts = lower->p, *rows = lower->i, at = 0;
    double *values = lower->x;
    for (int column = 0; column < size; column++) {
        same = same && starts[column] == at;
        starts[column] = at;
        rows[at] = column, values[at++] = matrix->diagonal[column];
        for (int k = matrix->starts[column] - 1; k < matrix->starts[column + 1] - 1; k++, at++) {
            same = same && rows[at] == matrix->rows[k] - 1;
            rows[at] = matrix->rows[k] - 1, values[at] = matrix->below[k];
        }
    }
    starts[size] = at;
    if (!same) cholmod_free_factor(&factor, &common);
}

int factor_definite(const Matrix *matrix) {
    release_mumps();
    load(matrix);
    if (!factor) factor = cholmod_analyze(lower, &common);
    int levels = omp_get_max_active_levels();
    omp_set_max_active_levels(0); /* CHOLMOD's own threads cost more than they give on fronts of this size */
    if (factor) cholmod_factorize(lower, factor, &common);
    omp_set_max_active_levels(levels);
    if (!factor || common.status < CHOLMOD_OK) die("out of memory in the sparse solver");
    return factor->minor == factor->n;
}

void factor_symmetric(const Matrix *matrix) {
    if (factor_definite(matrix)) return;
    mumps = (DMUMPS_STRUC_C){.job = -1, .par = 1, .sym = 2, .comm_fortran = -987654};
    dmumps_c(&mumps);
    mumps.icntl[0] = mumps.icntl[1] = mumps.icntl[2] = -1; /* silent */
    mumps.n = matrix->size, mumps.nnz = lower->nzmax, mumps.a = lower->x;
    mumps.irn = allocate(mumps.nnz, sizeof(int)), mumps.jcn = allocate(mumps.nnz, sizeof(int));
    mumps_holds_factor = 1;
    const int *starts = lower->p, *rows = lower->i;
    for (int column = 0; column < mumps.n; column++)
        for (int k = starts[column]; k < starts[column + 1]; k++) mumps.irn[k] = rows[k] + 1, mumps.jcn[k] = column + 1;
    for (int spare = 50; spare <= 3200; spare *= 4) { /* per cent of work space kept for pivoting */
        mumps.icntl[13] = spare, mumps.job = 4;
        dmumps_c(&mumps);
        if (mumps.infog[0] != -8 && mumps.infog[0] != -9) break;
    }
    if (mumps.infog[0] == -10) die("the stiffness matrix is singular: the model is not supported");
    if (mumps.infog[0] < 0) die("the sparse solver could not factor the matrix");
}

void solve_factored(double *right_sides, int count) {
    if (mumps_holds_factor) {
        mumps.rhs = right_sides, mumps.nrhs = count, mumps.lrhs = mumps.n, mumps.job = 3;
        dmumps_c(&mumps);
        if (mumps.infog[0] < 0) die("the sparse solver could not solve");
        return;
    }
    size_t size = factor->n;
    cholmod_dense given = {.nrow = size, .ncol = count, .nzmax = size * count, .d = size, .x = right_sides,
                           .xtype = CHOLMOD_REAL, .dtype = CHOLMOD_DOUBLE};
    cholmod_dense *solution = cholmod_solve(CHOLMOD_A, factor, &given, &common);
    if (!solution) die("out of memory in the sparse solver");
    memcpy(right_sides, solution->x, size * count * sizeof(double));
    cholmod_free_dense(&solution, &common);
}
