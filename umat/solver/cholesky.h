/* What sparse.c needs of cholesky.c. */
#ifndef BLADELIFE_CHOLESKY_H
#define BLADELIFE_CHOLESKY_H

#include <cholmod.h>

#include "solver.h"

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

#endif
