/* What sparse.c needs of cholesky.c. */
#ifndef BLADELIFE_CHOLESKY_H
#define BLADELIFE_CHOLESKY_H

#include <cholmod.h>

/* The supernode `source` has `rows` rows, from its row `first` on, among the columns of the one that it updates. */
typedef struct { int source, first, rows; } Update;

/* The supernode of each column; and of each supernode, its parent (or -1) and where its updates start. */
typedef struct { int *owner, *parent, *starts; Update *updates; } Tree;

Tree tree_of(const cholmod_factor *factor);
void free_tree(Tree *tree);

/* Works the stale supernodes and their ancestors again from the ordered lower triangle, and clears their marks.
 * Returns 0, with marks left on all that is undone, unless the matrix is positive definite. */
int refactor(const cholmod_sparse *lower, cholmod_factor *factor, const Tree *tree, unsigned char *stale);

#endif
