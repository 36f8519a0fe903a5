/* A block program that a deck runs by itself. Its lines start with "**>", so CalculiX takes them for comments:
 *
 *   **> CYCLES step count from to    that step first ages the plies by `count` cycles, which last between those years.
 *                                    They swing between the strains at the ends of the two steps before
 *   **> MEAN along target source weight source weight ...
 *                                    terms of the mean over the stress length, along the span (1) or across it (0).
 *                                    A place is 2 x the ply's number in the deck, from 0, plus 0 or 1 in that direction
 *
 * Between two steps, the strains are averaged as in ccx_bridge/strength/stresses.py and handed to the user material. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "solver.h"

/* Where less than this share of a mean's weight is intact, the point's own strain makes up for the rest. */
static const double LEAST_INTACT = 0.3;

typedef struct {
    int target, source;
    float weight;
} Weight;

typedef struct {
    void *items;
    size_t count;
} List;

Cycles cycles_due;
int runs_program;
static List blocks, passes[2];

static void *appended(List *list, size_t size) {
    int is_full = !(list->count & (list->count - 1)); /* it grows at each power of two */
    if (is_full) {
        list->items = realloc(list->items, size * 2 * (list->count + 1));
        if (!list->items) die("out of memory");
    }
    return (char *)list->items + size * list->count++;
}

static void read_mean(const char *text) {
    int along, target, source, used;
    float weight;
    if (sscanf(text, "%d %d%n", &along, &target, &used) != 2 || target < 0) die("a line **> MEAN cannot be read");
    while (sscanf(text += used, "%d %f%n", &source, &weight, &used) == 2)
        *(Weight *)appended(&passes[along != 0], sizeof(Weight)) = (Weight){target, source, weight};
}

void read_program(const char *job) {
    char path[512], line[512];
    snprintf(path, sizeof path, "%s.inp", job);
    FILE *file = fopen(path, "r");
    while (file && fgets(line, sizeof line, file)) {
        if (!strncmp(line, "**> MEAN ", 9)) read_mean(line + 9);
        if (strncmp(line, "**> CYCLES ", 11)) continue;
        Cycles *block = appended(&blocks, sizeof(Cycles));
        if (sscanf(line + 11, "%d %lf %lf %lf", &block->step, &block->cycles, &block->from, &block->to) != 4)
            die("a line **> CYCLES cannot be read");
        runs_program = 1;
    }
    if (file) fclose(file);
}

/* `values` has a row for each point: its strains where they are intact, and then 1 for each one that is. */
static void average(size_t points, float (*values)[2 * DIRECTIONS]) {
    for (int along = 1; along >= 0; along--) {
        if (!passes[along].count) continue;
        float(*means)[2 * DIRECTIONS] = allocate(points, sizeof *means);
        /* A ply's point is 4 level + 2 along + across. */
        int stride = 1 + along;
        int others[4] = {0, 3 - stride, 4, 7 - stride};
        for (const Weight *w = passes[along].items, *end = w + passes[along].count; w < end; w++) {
            size_t target = PLY_POINTS * (size_t)(w->target / 2) + stride * (w->target % 2);
            size_t source = PLY_POINTS * (size_t)(w->source / 2) + stride * (w->source % 2);
            if (target >= points || source >= points) die("a line **> MEAN names a ply that the deck does not have");
            for (int j = 0; j < 4; j++)
                for (int k = 0; k < 2 * DIRECTIONS; k++)
                    means[target + others[j]][k] += w->weight * values[source + others[j]][k];
        }
        memcpy(values, means, points * sizeof *means);
        free(means);
    }
}

/* The shells' points in order, each with its card's number and its place among the state variables. */
typedef struct {
    int element, ply, material;
    size_t at;
} Point;

static List points_of(const results_call *call) {
    List points = {0};
    for (int element = 0, shells = shell_count(call->lakon, *call->ne); element < shells; element++)
        for (int ply = 0; ply < call->mi[2] && call->ielmat[element * call->mi[2] + ply] > 0; ply++)
            for (int k = 0; k < PLY_POINTS; k++)
                *(Point *)appended(&points, sizeof(Point)) = (Point){
                    .element = element,
                    .ply = ply,
                    .material = call->ielmat[element * call->mi[2] + ply] - 1,
                    .at = ((size_t)element * call->mi[0] + PLY_POINTS * ply + k) * *call->nstate_,
                };
    return points;
}

static Card card_at(const results_call *call, const Point *point) {
    const double *constants = call->elcon + (size_t)point->material * *call->ntmat_ * (*call->ncmat_ + 1) + 1;
    return read_card(constants, -call->nelcon[2 * point->material] - 100);
}

/* Each point takes the mean strain of the step that has ended as its later peak. One that has lost a direction keeps
 * its own there, and is left out of the others' mean. */
static void note_peaks(const results_call *call, const Point *points, size_t count) {
    float(*values)[2 * DIRECTIONS] = allocate(count, sizeof *values);
    float(*own)[2 * DIRECTIONS] = allocate(count, sizeof *own);
    for (size_t i = 0; i < count; i++) {
        const PlyVariables *ply = (PlyVariables *)(call->xstateini + points[i].at);
        Card card = card_at(call, &points[i]);
        Stiffness q = ply_stiffness(&card, &ply->state);
        const double *s = ply->stress;
        double determinant = q.q11 * q.q22 - q.q12 * q.q12;
        double strain[DIRECTIONS] = { /* Q^-1 stress */
            (q.q22 * s[0] - q.q12 * s[1]) / determinant,
            (q.q11 * s[1] - q.q12 * s[0]) / determinant,
            s[2] / q.q66,
        };
        for (int d = 0; d < DIRECTIONS; d++) {
            own[i][d] = strain[d];
            own[i][DIRECTIONS + d] = values[i][DIRECTIONS + d] = !direction_is_lost(&card, &ply->state, d);
            values[i][d] = own[i][DIRECTIONS + d] * strain[d];
        }
    }
    average(count, values);
    for (size_t i = 0; i < count; i++) {
        PlyVariables *ply = (PlyVariables *)(call->xstateini + points[i].at);
        for (int d = 0; d < DIRECTIONS; d++) {
            double intact = values[i][DIRECTIONS + d];
            double made_up = fmax(LEAST_INTACT - intact, 0);
            ply->peaks[0][d] = ply->peaks[1][d];
            int is_intact = own[i][DIRECTIONS + d] != 0;
            ply->peaks[1][d] = is_intact ? (values[i][d] + made_up * own[i][d]) / (intact + made_up) : own[i][d];
        }
        memcpy(((PlyVariables *)(call->xstate + points[i].at))->peaks, ply->peaks, sizeof ply->peaks);
    }
    free(values);
    free(own);
}

static void report(const results_call *call, const Point *points, size_t count) {
    static const char *modes[MODES] = {"fibre_tension", "fibre_compression", "matrix_tension", "matrix_compression",
                                       "shear"};
    static int has_told;
    const Point *first = NULL;
    const PlyVariables *earliest = NULL;
    size_t failed = 0;
    for (size_t i = 0; i < count; i++) {
        const PlyVariables *ply = (PlyVariables *)(call->xstate + points[i].at);
        if (!ply->state.failed) continue;
        failed++;
        if (!first || ply->failed_at < earliest->failed_at) {
            first = &points[i];
            earliest = ply;
        }
    }
    if (first && !has_told++)
        printf(" BladeLife: first failure after %.6g years: element %d, ply %d, %s\n", earliest->failed_at,
               first->element + 1, first->ply + 1, modes[(int)earliest->first_mode - 1]);
    printf(" BladeLife: year %.6g, %zu of %zu points have failed\n", cycles_due.to, failed, count);
    fflush(stdout);
}

void follow_program(const results_call *call, int is_converged) {
    static List points;
    static int step, reported;
    if (!runs_program || !call->xstateini) return;
    if ((size_t)*call->nstate_ * sizeof(double) < sizeof(PlyVariables))
        die("a block program needs *DEPVAR with 26 variables");
    if (!points.count) points = points_of(call);
    if (is_converged) {
        if (cycles_due.cycles > 0 && reported != step) {
            report(call, points.items, points.count);
            reported = step;
        }
    } else if (step != *call->istep) {
        step = *call->istep;
        note_peaks(call, points.items, points.count);
        cycles_due = (Cycles){.step = step, .from = cycles_due.to, .to = cycles_due.to};
        for (const Cycles *block = blocks.items; block < (Cycles *)blocks.items + blocks.count; block++)
            if (block->step == step) cycles_due = *block;
    }
}
