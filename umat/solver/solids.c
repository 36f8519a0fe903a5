/* Keeps CalculiX alive after it has assembled an unsupported solid model, and factors and solves it as Python asks.
 * ccx_bridge/solver/solid_session.py is the other end. Degrees of freedom are numbered 3 * node + direction, from 0.
 *
 * FACTOR, entries, held, 0; int64 rows[entries], columns[entries]; double added[entries]; int64 held[]
 *     reply: int64 solved
 * SOLVE, entries, wanted, cases; int64 rows[entries], cases[entries]; double given[entries]; int64 wanted[]
 *     reply: double found[cases][wanted]
 * A free degree of freedom is given a force and finds a displacement. A held one does the opposite. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "solver.h"

enum { FACTOR, SOLVE };

typedef struct {
    int64_t kind, entries, listed, cases; /* the four numbers that a request starts with */
    int64_t *rows, *columns;              /* per entry */
    int64_t *list;                        /* the held or the wanted degrees of freedom */
    double *values;                       /* per entry */
} Request;

/* A term in the row of a held equation. */
typedef struct {
    int held, other;
    double value;
} Coupling;

typedef struct {
    const linstatic_call *model;
    unsigned char *is_held; /* per equation */
    Coupling *couplings;
    size_t count; /* of couplings */
} Solid;

static int equation_of(const Solid *solid, int64_t dof) {
    int number = solid->model->nactdof[(solid->model->mi[1] + 1) * (dof / 3) + dof % 3 + 1];
    if (number <= 0) die("a node of the solid belongs to no element");
    return number - 1;
}

static void add_entry(const Matrix *pattern, double *diagonal, double *below, int row, int column, double value) {
    if (row == column) diagonal[row] += value;
    if (row <= column) return;
    for (int at = pattern->starts[column] - 1; at < pattern->starts[column + 1] - 1; at++)
        if (pattern->rows[at] - 1 == row) {
            below[at] += value;
            return;
        }
    die("a spring joins nodes that share no element");
}

static void couple(Solid *solid, int held, int other, double value) {
    if (!solid->is_held[held]) return;
    if (solid->count % 65536 == 0) {
        solid->couplings = realloc(solid->couplings, (solid->count + 65536) * sizeof(Coupling));
        if (!solid->couplings) die("out of memory");
    }
    solid->couplings[solid->count++] = (Coupling){held, other, value};
}

/* Adds the springs, and factors with each held row and column replaced by the identity's. The couplings keep those. */
static int factor_held(Solid *solid, const Matrix *bulk, const Request *request) {
    size_t size = bulk->size;
    size_t entries = bulk->starts[size] - 1;
    double *diagonal = allocate(size + entries, sizeof(double));
    double *below = diagonal + size;
    memcpy(diagonal, bulk->diagonal, size * sizeof(double));
    memcpy(below, bulk->below, entries * sizeof(double));
    for (int64_t k = 0; k < request->entries; k++)
        add_entry(bulk, diagonal, below, equation_of(solid, request->rows[k]), equation_of(solid, request->columns[k]),
                  request->values[k]);
    memset(solid->is_held, 0, size);
    solid->count = 0;
    for (int64_t k = 0; k < request->listed; k++) solid->is_held[equation_of(solid, request->list[k])] = 1;
    for (int column = 0; column < bulk->size; column++) {
        couple(solid, column, column, diagonal[column]);
        if (solid->is_held[column]) diagonal[column] = 1;
        for (int at = bulk->starts[column] - 1; at < bulk->starts[column + 1] - 1; at++) {
            int row = bulk->rows[at] - 1;
            if (!solid->is_held[row] && !solid->is_held[column]) continue;
            couple(solid, row, column, below[at]);
            couple(solid, column, row, below[at]);
            below[at] = 0;
        }
    }
    int solved = factor_definite(&(Matrix){bulk->size, diagonal, below, bulk->rows, bulk->starts});
    free(diagonal);
    return solved;
}

/* K_ff u_f = f - K_fh u_h for the free equations f, and the reactions of the held ones h are K_hf u_f + K_hh u_h. */
static void solve_held(const Solid *solid, int channel, size_t size, const Request *request) {
    double *solutions = allocate(size * request->cases, sizeof(double));
    double *reactions = allocate(size, sizeof(double));
    double *found = allocate(request->listed, sizeof(double));
    const Coupling *end = solid->couplings + solid->count;
    for (int64_t k = 0; k < request->entries; k++)
        solutions[request->columns[k] * size + equation_of(solid, request->rows[k])] += request->values[k];
    for (double *u = solutions; u < solutions + size * request->cases; u += size)
        for (const Coupling *c = solid->couplings; c < end; c++)
            if (!solid->is_held[c->other]) u[c->other] -= c->value * u[c->held];
    solve_factored(solutions, (int)request->cases);
    for (double *u = solutions; u < solutions + size * request->cases; u += size) {
        for (const Coupling *c = solid->couplings; c < end; c++) reactions[c->held] = 0;
        for (const Coupling *c = solid->couplings; c < end; c++) reactions[c->held] += c->value * u[c->other];
        for (int64_t k = 0; k < request->listed; k++) {
            int equation = equation_of(solid, request->list[k]);
            found[k] = solid->is_held[equation] ? reactions[equation] : u[equation];
        }
        transfer(channel, found, request->listed * sizeof(double), 1);
    }
    free(solutions);
    free(reactions);
    free(found);
}

void serve_solid(int channel, const linstatic_call *model, const Matrix *bulk) {
    fflush(stdout);
    Solid solid = {model, allocate(bulk->size, 1), NULL, 0};
    transfer(channel, &(int64_t){bulk->size}, sizeof(int64_t), 1);
    for (;;) {
        Request request;
        transfer(channel, &request, 4 * sizeof(int64_t), 0);
        request.rows = received(channel, request.entries, sizeof(int64_t));
        request.columns = received(channel, request.entries, sizeof(int64_t));
        request.values = received(channel, request.entries, sizeof(double));
        request.list = received(channel, request.listed, sizeof(int64_t));
        if (request.kind == FACTOR) {
            int64_t solved = factor_held(&solid, bulk, &request);
            transfer(channel, &solved, sizeof solved, 1);
        } else {
            solve_held(&solid, channel, bulk->size, &request);
        }
        free(request.rows);
        free(request.columns);
        free(request.values);
        free(request.list);
    }
}
