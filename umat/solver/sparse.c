/* The sparse solver: Cholesky's method for positive definite matrices, MUMPS for the rest. */
#include <dmumps_c.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cholesky.h"
#include "solver.h"

void openblas_set_num_threads(int threads);

enum { KEPT_GROUPS = 4 }; /* of load cases, whose solutions start the next iterations */

static cholmod_common common;
static cholmod_factor *factor;  /* with its ordering, which is kept while the pattern stays the same */
static cholmod_sparse *ordered; /* the lower triangle in that order */
static int *source_of;          /* for each of its entries: the diagonal's, or else size + the place below it */
static Tree tree;
static unsigned char *stale;    /* per supernode: the factor does not yet answer to `ordered` */
static uint64_t known_pattern;
static Change change;           /* since the factorisation; all zeros for none */
static int solves, spent, last_cost; /* the solves since then, their iterations, and those of the last */
static int rest, resting;        /* updates without iterating, after those have failed: in all, and still to come */
static Start last_solutions[KEPT_GROUPS];
static DMUMPS_STRUC_C mumps;
static int started, is_factored, mumps_holds_factor;

static const double WORTH_ITERATING = 3; /* iterations that a factorisation must cost */

static void release_mumps(void) {
    if (!mumps_holds_factor) return;
    free(mumps.irn);
    free(mumps.jcn);
    free(mumps.a);
    mumps.job = -2;
    dmumps_c(&mumps);
    mumps_holds_factor = 0;
}

static uint64_t mixed(uint64_t hash, int value) { return (hash ^ hash >> 29 ^ value) * 0x9e3779b97f4a7c15u; }

static uint64_t pattern_hash(const Matrix *matrix) {
    uint64_t hash = matrix->size;
    for (int column = 0; column <= matrix->size; column++) hash = mixed(hash, matrix->starts[column]);
    for (int k = 0; k < matrix->starts[matrix->size] - 1; k++) hash = mixed(hash, matrix->rows[k]);
    return hash;
}

static void forget_order(void) {
    cholmod_free_factor(&factor, &common);
    cholmod_free_sparse(&ordered, &common);
    free(source_of);
    free_tree(&tree);
    free(stale);
}

/* Orders the pattern. Each entry carries its own place through the permutation, which gives `source_of`. */
static void order(const Matrix *matrix) {
    int size = matrix->size, at = 0;
    double start = omp_get_wtime();
    size_t entries = (size_t)size + matrix->starts[size] - 1;
    forget_order();
    cholmod_sparse *lower = cholmod_allocate_sparse(size, size, entries, 1, 1, -1, CHOLMOD_REAL, &common);
    cholmod_sparse *upper = NULL;
    if (!lower) die("out of memory in the sparse solver");
    int *starts = lower->p, *rows = lower->i;
    double *places = lower->x;
    for (int column = 0; column < size; column++) {
        starts[column] = at;
        rows[at] = column;
        places[at++] = column;
        for (int k = matrix->starts[column] - 1; k < matrix->starts[column + 1] - 1; k++) {
            rows[at] = matrix->rows[k] - 1;
            places[at++] = size + k;
        }
    }
    starts[size] = at;
    factor = cholmod_analyze(lower, &common);
    if (factor) upper = cholmod_ptranspose(lower, 1, factor->Perm, NULL, 0, &common);
    cholmod_free_sparse(&lower, &common);
    if (!upper || !(ordered = cholmod_transpose(upper, 1, &common))) die("out of memory in the sparse solver");
    cholmod_free_sparse(&upper, &common);
    source_of = allocate(entries, sizeof(int));
    for (size_t k = 0; k < entries; k++) source_of[k] = (int)((double *)ordered->x)[k];
    if (!cholmod_change_factor(CHOLMOD_REAL, 1, 1, 1, 1, factor, &common)) die("out of memory in the sparse solver");
    prefer_huge_pages(factor->x, factor->xsize * sizeof(double));
    printf(" ordering %.4f s; the factor has %.4g entries and takes %.4g operations\n", omp_get_wtime() - start,
           (double)factor->xsize, common.fl);
    tree = tree_of(factor);
    stale = memset(allocate(factor->nsuper, 1), 1, factor->nsuper);
}

static double entry_of(const Matrix *matrix, int place) {
    int source = source_of[place];
    return source < matrix->size ? matrix->diagonal[source] : matrix->below[source - matrix->size];
}

static void forget_change(void) {
    free(change.starts);
    free(change.rows);
    free(change.values);
    change = (Change){0};
}

/* CHOLMOD's own numbers, with OpenBLAS's threads: what cholesky.c is timed against. */
static int factor_by_cholmod(void) {
    openblas_set_num_threads(omp_get_max_threads());
    cholmod_super_numeric(ordered, NULL, (double[2]){0}, factor, &common);
    openblas_set_num_threads(1);
    return factor->minor == factor->n;
}

static int factor_ordered(void) {
    forget_change();
    for (int group = 0; group < KEPT_GROUPS; group++) forget_start(&last_solutions[group]);
    spent = solves = last_cost = 0;
    is_factored = getenv("BLADELIFE_CHOLMOD") ? factor_by_cholmod() : refactor(ordered, factor, &tree, stale);
    return is_factored;
}

int factor_definite(const Matrix *matrix) {
    release_mumps();
    if (!started++) {
        cholmod_start(&common);
        common.print = 0;
        common.supernodal = CHOLMOD_SUPERNODAL;
        common.nmethods = 1;
        common.method[0].ordering = CHOLMOD_METIS;
    }
    uint64_t pattern = pattern_hash(matrix);
    if (!factor || pattern != known_pattern) order(matrix);
    known_pattern = pattern;
    const int *starts = ordered->p;
    double *values = ordered->x;
    for (int column = 0; column < matrix->size; column++)
        for (int k = starts[column]; k < starts[column + 1]; k++) {
            double value = entry_of(matrix, k);
            if (value == values[k]) continue;
            values[k] = value;
            stale[tree.owner[column]] = 1;
        }
    return factor_ordered();
}

/* What a factorisation costs, in iterations of two groups of sides. Each entry of the factor takes four operations for
 * each side, and those wait for memory, at half the pace of a factorisation's. */
static double factoring_cost(void) { return common.fl / (2 * SIDES * 4 * common.lnz) / 2; }

/* The old factor serves until a solve with it costs more than the mean so far, its factorisation included. That makes
 * the mean least, where the iterations only grow. A small matrix is always factored. */
int take_changed(const Matrix *matrix) {
    if (!is_factored || factoring_cost() < WORTH_ITERATING) return factor_definite(matrix);
    if (resting > 0 && resting--) return factor_definite(matrix);
    if (solves && last_cost > (factoring_cost() + spent) / solves) return factor_definite(matrix);
    const int *starts = ordered->p, *rows = ordered->i;
    const double *values = ordered->x;
    forget_change();
    /* Room that is not written to takes no memory. */
    change.starts = allocate(matrix->size + 1, sizeof(int));
    change.rows = allocate(ordered->nzmax, sizeof(int));
    change.values = allocate(ordered->nzmax, sizeof(double));
    int count = 0;
    for (int column = 0; column < matrix->size; column++) {
        for (int k = starts[column]; k < starts[column + 1]; k++) {
            double difference = entry_of(matrix, k) - values[k];
            if (difference == 0) continue;
            change.rows[count] = rows[k];
            change.values[count++] = difference;
        }
        change.starts[column + 1] = count;
    }
    if (!count) forget_change();
    return 1;
}

static int factor_changed(void) {
    const int *starts = ordered->p, *rows = ordered->i;
    for (size_t column = 0; column < factor->n; column++)
        for (int k = change.starts[column], at = starts[column]; k < change.starts[column + 1]; k++) {
            while (rows[at] != change.rows[k]) at++;
            ((double *)ordered->x)[at] += change.values[k];
            stale[tree.owner[column]] = 1;
        }
    return factor_ordered();
}

/* Overwrites the loads, unless the iterations do not converge. Returns how many they took. */
static int solve_group(Sides *groups, int group, int most) {
    const int *original = factor->Perm;
    Sides *loads = groups + group * factor->n, *in_order = allocate(factor->n, sizeof(Sides));
    Start passing = {0}, *start = group < KEPT_GROUPS ? &last_solutions[group] : &passing;
    for (size_t i = 0; i < factor->n; i++) in_order[i] = loads[original[i]];
    int iterations = change.starts ? iterate(factor, &change, most, in_order, start) : 0;
    if (!change.starts) substitute(factor, in_order);
    const Sides *x = change.starts ? start->x : in_order;
    for (size_t i = 0; i < factor->n && iterations <= most; i++) loads[original[i]] = x[i];
    free(in_order);
    forget_start(&passing);
    return iterations;
}

int solve_sides(Sides *groups, int count) {
    int most = 2 * factoring_cost() / (count > 2 ? count : 2), longest = 0, taken[count];
#pragma omp parallel for schedule(dynamic)
    for (int group = 0; group < count; group++) taken[group] = solve_group(groups, group, most);
    for (int group = 0; group < count; group++)
        if (taken[group] > longest) longest = taken[group];
    last_cost = longest;
    spent += longest;
    solves++;
    if (longest <= most) {
        if (longest) rest = 0;
        return longest;
    }
    resting = rest = 2 * rest + 1; /* damage runs too fast for an old factor */
    if (!factor_changed()) return -1;
#pragma omp parallel for schedule(dynamic)
    for (int group = 0; group < count; group++)
        if (taken[group] > most) solve_group(groups, group, most);
    return longest;
}

void factor_symmetric(const Matrix *matrix) {
    if (factor_definite(matrix)) return;
    mumps = (DMUMPS_STRUC_C){.job = -1, .par = 1, .sym = 2, .comm_fortran = -987654};
    dmumps_c(&mumps);
    mumps.icntl[0] = mumps.icntl[1] = mumps.icntl[2] = -1; /* silent */
    mumps.n = matrix->size;
    mumps.nnz = ordered->nzmax;
    mumps.a = allocate(mumps.nnz, sizeof(double));
    mumps.irn = allocate(mumps.nnz, sizeof(int));
    mumps.jcn = allocate(mumps.nnz, sizeof(int));
    mumps_holds_factor = 1;
    memcpy(mumps.a, ordered->x, mumps.nnz * sizeof(double));
    const int *starts = ordered->p, *rows = ordered->i, *original = factor->Perm;
    for (int column = 0; column < mumps.n; column++)
        for (int k = starts[column]; k < starts[column + 1]; k++) {
            mumps.irn[k] = original[rows[k]] + 1;
            mumps.jcn[k] = original[column] + 1;
        }
    for (int spare = 50; spare <= 3200; spare *= 4) { /* per cent of work space kept for pivoting */
        mumps.icntl[13] = spare;
        mumps.job = 4;
        dmumps_c(&mumps);
        if (mumps.infog[0] != -8 && mumps.infog[0] != -9) break;
    }
    if (mumps.infog[0] == -10) die("the stiffness matrix is singular: the model is not supported");
    if (mumps.infog[0] < 0) die("the sparse solver could not factor the matrix");
}

void solve_factored(double *right_sides, int count) {
    if (mumps_holds_factor) {
        mumps.rhs = right_sides;
        mumps.nrhs = count;
        mumps.lrhs = mumps.n;
        mumps.job = 3;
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

void flexibility_of(const Loads *loads, double *products) {
    if (change.starts && !factor_changed()) die("the stiffness matrix is singular: the model is not supported");
    inverse_products(factor, &tree, loads, products);
}
