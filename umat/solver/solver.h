/* What BladeLife adds to CalculiX. docs/umat.md explains how the parts hook in. */
#ifndef BLADELIFE_SOLVER_H
#define BLADELIFE_SOLVER_H

#include <stddef.h>

#include "../laws/cohesive.h"
#include "../laws/laws.h"
#include "ccx_calls.h" /* argument lists, read from CalculiX's header at build time */
#include "sides.h"

/* memory.c */
_Noreturn void die(const char *message);
void *allocate(size_t count, size_t size); /* zeroed; dies when out of memory */
void prefer_huge_pages(void *memory, size_t bytes);

/* hooks.c */
extern int uses_newton, serves_solid;

/* channel.c */
void transfer(int channel, void *data, size_t size, int sending);
void *received(int channel, size_t count, size_t size); /* to be freed */

/* umat.c */
Card read_card(const double *constants, int count);

/* A ply's state variables. Those after the stresses are a block program's. */
typedef struct {
    State state;
    double stress[PLY_STRESSES];
    double fibres_failed, matrix_failed; /* 0 or 1 each */
    double index;                        /* Hashin's largest index at the two peaks */
    double failed_at;                    /* the year of its first failure */
    double first_mode;                   /* the mode of that, from 1 on */
    double aged_in_step;                 /* the step in which it last aged */
    double peaks[2][DIRECTIONS];         /* the mean strains at the ends of the last two steps */
} PlyVariables;

/* program.c */
typedef struct {
    int step;        /* which first ages the plies */
    double cycles;   /* by so many cycles */
    double from, to; /* which last between these years */
} Cycles;
extern Cycles cycles_due;
extern int runs_program;
void read_program(const char *job);
void follow_program(const results_call *call, int is_converged);

/* sparse.c: a symmetric matrix as CalculiX stores it: the diagonal, and the columns below it, counted from 1 */
typedef struct {
    int size;
    const double *diagonal, *below;
    const int *rows, *starts;
} Matrix;

int factor_definite(const Matrix *matrix); /* 0 unless the matrix is positive definite */
void factor_symmetric(const Matrix *matrix);
void solve_factored(double *right_sides, int count);
int take_changed(const Matrix *matrix); /* as factor_definite, but it may keep the old factor and iterate with that */
/* `groups` is count x equations. Returns the iterations, or -1 if the matrix is singular. */
int solve_sides(Sides *groups, int count);

typedef struct {
    int equation, side;
    double value;
} Load;

/* Sparse right sides. */
typedef struct {
    int sides;
    size_t count;
    Load *entries;
} Loads;

void flexibility_of(const Loads *loads, double *products); /* after factor_definite; see inverse_products */

/* shell.c: CalculiX expands each S8R element into one brick of 20 nodes, with 8 points in each ply */
enum { BRICK_NODES = 20, BRICK_DOFS = 60, SHELL_NODES = 8, PLY_POINTS = 8, STRAINS = 6 };

typedef struct {
    int equation;
    double weight;
} Term;

/* The equations that each degree of freedom depends on. */
typedef struct {
    Term *terms;
    size_t *starts; /* by 3 * (node - 1) + direction */
} Expansion;

Expansion expand_dofs(const linstatic_call *model);
const int *brick_nodes(const linstatic_call *model, int element);
int ply_count(const linstatic_call *model, int element);
Card ply_card(const linstatic_call *model, int element, int ply);

typedef struct {
    double axes[3][3]; /* the ply's, one to a row */
    double zeta[2];    /* its two levels of points in the brick, whose faces are at -1 and 1 */
    double share;      /* of the brick's thickness */
} PlyFrame;

PlyFrame ply_frame(const linstatic_call *model, int element, int ply);
double strain_operator(const linstatic_call *model, int element, int ply, int point,
                       double operator[STRAINS][BRICK_DOFS]);
int shell_count(const char *labels, int elements); /* the shells come first; the bricks of any bond lines follow */
/* The brick's node under (face 0) or over (face 1) a shell node; their mean is the shell's displacement. */
static inline int face_node(int node, int face) { return node + 4 * (node / 4 + face); }

/* session.c */
void toggle_shells(const linstatic_call *model);
_Noreturn void serve(int channel, const linstatic_call *model, const Matrix *new_matrix);

/* solids.c */
_Noreturn void serve_solid(int channel, const linstatic_call *model, const Matrix *bulk);

#endif
