/* What a session knows of its shells. */
#include "solver.h"

enum { LEFT_TO_CALCULIX = 1 }; /* the first shells: CalculiX divides by zero if it has no element to assemble */

/* The brick nodes through the thickness at a shell node, counted from 0, with the weights by which CalculiX ties
 * them. */
typedef struct {
    int count;
    int nodes[3];
    double weights[3];
} Stack;

/* A sparse matrix by rows. Its columns are 3 * place + direction (ties.c). */
typedef struct {
    int64_t count;   /* of rows */
    int64_t *starts; /* per row, and one more */
    int64_t *dofs;   /* each entry's column */
    double *weights;
} Ties;

typedef struct {
    const linstatic_call *model;
    Expansion dofs;
    int elements;
    int64_t nodes;
    int64_t *first_point;    /* per element, and one more */
    Stack *stacks;           /* per shell node */
    unsigned char *is_held;  /* per node, shell and brick alike */
    Ties ties;
} Session;

#define FOR_TERMS(term, session, node, direction)                                                  \
    for (const Term *term = (session)->dofs.terms + (session)->dofs.starts[3 * (node) + (direction)]; \
         term < (session)->dofs.terms + (session)->dofs.starts[3 * (node) + (direction) + 1]; term++)

/* Adds the new shells to a matrix of this pattern; or, given their states, what damage changes in them. */
void add_shells(const Session *session, const State *states, const Matrix *pattern, double *diagonal, double *below);

/* recovery.c. `recover` writes the first `sides` of each row of the element's `stresses`, which is `cases` long. */
void prepare_recovery(void);
void recover(const Session *session, int element, const State *states, const Sides *solution, int sides, int cases,
             float *stresses, Sides support[6]);

/* ties.c */
void send_coordinates(const Session *session, int channel, int64_t count);
void receive_ties(Session *session, int channel, int64_t count);
void add_tie_force(const Session *session, int64_t tie, const Sides *force, Sides *at_equations);
void add_tie_jump(const Session *session, int64_t tie, const Sides *at_equations, Sides *jump);
void send_flexibility(const Session *session, int channel);
