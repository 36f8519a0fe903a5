/* What sparse.c needs of cholesky.c, substitution.c and iteration.c. */
#ifndef BLADELIFE_CHOLESKY_H
#define BLADELIFE_CHOLESKY_H

#include <cholmod.h>

#include "solver.h"

/* `width` columns of the factor from `column` on, which have the same `height` rows. */
typedef struct { int column, width, height; const int *rows; double *values; } Supernode;

static inline Supernode supernode(const cholmod_factor *factor, int k) {
    const int *columns = factor->super, *row_starts = factor->pi, *value_starts = factor->px;
    return (Supernode){columns[k], columns[k + 1] - columns[k], row_starts[k + 1] - row_starts[k],
                       (int *)factor->s + row_starts[k], (double *)factor->x + value_starts[k]};
}

/* The supernode `source` has `rows` rows, from its row `first` on, among the columns of the one that it updates. */
typedef struct { int source, first, rows; } Update;

/* The supernode of each column; and of each supernode, its parent (or -1) and where its updates start. */
typedef struct { int *owner, *parent, *starts; Update *updates; } Tree;

Tree tree_of(const cholmod_factor *factor);
void free_tree(Tree *tree);

/* Works the stale supernodes and their ancestors again from the ordered lower triangle, and clears their marks.
 * Returns 0, with marks left on all that is undone, unless the matrix is positive definite. */
int refactor(const cholmod_sparse *lower, cholmod_factor *factor, const Tree *tree, unsigned char *stale);

/* Adds the lower triangle of B' K^-1 B = Y' Y to `products`, with L Y = B. Y is zero but on the paths from the loads to
 * the root, so only those are worked. */
void inverse_products(const cholmod_factor *factor, const Tree *tree, const Loads *loads, double *products);

/* x becomes (L L')^-1 x, in the factor's order. */
void substitute(const cholmod_factor *factor, Sides *x);

/* The lower triangle, by columns, of what a matrix differs by from the one that was factored. */
typedef struct { int *starts, *rows; double *values; } Change;

/* Some loads, their last solution x, and L L' x. All zeros for none. */
typedef struct { Sides *loads, *x, *k0_x; } Start;
void forget_start(Start *start);

/* Leaves (L L' + change)^-1 loads in start->x. Returns the iterations: more than `most` if they have not converged. */
int iterate(const cholmod_factor *factor, const Change *change, int most, const Sides *loads, Start *start);

#endif
