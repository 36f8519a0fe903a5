/* The numbers of a supernodal Cholesky factor, in the structure that CHOLMOD has laid out and will solve with.
 *
 * A supernode depends only on its own columns of the matrix and on the supernodes below it in the elimination tree.
 * So after a local change only the paths from there to the root are worked again, and branches go to different threads.
 * Each supernode takes its updates in a fixed order: the factor depends on the matrix alone. */
#include <cblas.h>
#include <stdlib.h>
#include <string.h>

#include "cholesky.h"
#include "solver.h"

void dpotrf_(const char *triangle, const int *size, double *matrix, const int *stride, int *failed_at, size_t length);

Tree tree_of(const cholmod_factor *factor) {
    int count = factor->nsuper;
    Tree tree = {allocate(factor->n, sizeof(int)), allocate(count, sizeof(int)), allocate(count + 2, sizeof(int)),
            NULL};
    for (int k = 0; k < count; k++) {
        Supernode node = supernode(factor, k);
        for (int j = 0; j < node.width; j++) tree.owner[node.column + j] = k;
    }
    for (int filling = 0; filling < 2; filling++) { /* count each supernode's updates, then list them */
        for (int k = 0; k < count; k++) {
            Supernode node = supernode(factor, k);
            tree.parent[k] = node.height > node.width ? tree.owner[node.rows[node.width]] : -1;
            for (int first = node.width, end = first; first < node.height; first = end) {
                int target = tree.owner[node.rows[first]];
                while (end < node.height && tree.owner[node.rows[end]] == target) end++;
                if (filling) tree.updates[tree.starts[target + 1]++] = (Update){k, first, end - first};
                else tree.starts[target + 2]++;
            }
        }
        if (filling) break;
        for (int k = 0; k < count; k++) tree.starts[k + 2] += tree.starts[k + 1];
        tree.updates = allocate(tree.starts[count + 1], sizeof(Update));
    }
    return tree;
}

void free_tree(Tree *tree) {
    free(tree->owner);
    free(tree->parent);
    free(tree->starts);
    free(tree->updates);
}

/* One thread's room: for each row of the matrix its place in the supernode at work, the same for an update's rows,
 * and the update itself. */
typedef struct { int *place, *places; double *product; } Room;

static void subtract(Supernode node, Supernode source, Update update, const Room *room) {
    int width = update.rows, height = source.height - update.first;
    const int *rows = source.rows + update.first;
    const double *top = source.values + update.first;
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, width, source.width, 1, top, source.height, 0, room->product,
            height);
    if (height > width)
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, height - width, width, source.width, 1, top + width,
                    source.height, top, source.height, 0, room->product + width, height);
    for (int i = 0; i < height; i++) room->places[i] = room->place[rows[i]];
    for (int j = 0; j < width; j++) {
        double *column = node.values + (size_t)room->places[j] * node.height;
        for (int i = j; i < height; i++) column[room->places[i]] -= room->product[(size_t)j * height + i];
    }
}

static int factor_supernode(const cholmod_sparse *lower, const cholmod_factor *factor, const Tree *tree, int k,
        const Room *room) {
    Supernode node = supernode(factor, k);
    const int *starts = (int *)lower->p + node.column, *rows = lower->i;
    int failed_at;
    memset(node.values, 0, (size_t)node.width * node.height * sizeof(double));
    for (int i = 0; i < node.height; i++) room->place[node.rows[i]] = i;
    for (int j = 0; j < node.width; j++)
        for (int at = starts[j]; at < starts[j + 1]; at++)
            node.values[(size_t)j * node.height + room->place[rows[at]]] = ((double *)lower->x)[at];
    for (int at = tree->starts[k]; at < tree->starts[k + 1]; at++)
        subtract(node, supernode(factor, tree->updates[at].source), tree->updates[at], room);
    dpotrf_("L", &node.width, node.values, &node.height, &failed_at, 1);
    if (!failed_at && node.height > node.width)
        cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, node.height - node.width,
                node.width,
                    1, node.values, node.height, node.values + node.width, node.height);
    return !failed_at;
}

int refactor(const cholmod_sparse *lower, cholmod_factor *factor, const Tree *tree, unsigned char *stale) {
    int count = factor->nsuper, leaf_count = 0;
    int *leaves = allocate(count, sizeof(int));
    _Atomic int *waits_for = allocate(count, sizeof *waits_for), failed = 0;
    for (int k = 0; k < count; k++) { /* a parent comes after its children */
        if (stale[k] && !waits_for[k]) leaves[leaf_count++] = k;
        if (!stale[k] || tree->parent[k] < 0) continue;
        stale[tree->parent[k]] = 1;
        waits_for[tree->parent[k]]++;
    }
#pragma omp parallel
    {
        Room room = {allocate(factor->n, sizeof(int)), allocate(factor->n, sizeof(int)), allocate(factor->maxcsize,
                sizeof(double))};
#pragma omp for schedule(dynamic)
        for (int leaf = 0; leaf < leaf_count; leaf++) /* the thread that ends a supernode's last child goes on to it */
            for (int k = leaves[leaf]; !failed;) {
                if (factor_supernode(lower, factor, tree, k, &room)) stale[k] = 0;
                else failed = 1;
                if ((k = tree->parent[k]) < 0 || --waits_for[k]) break;
            }
        free(room.place);
        free(room.places);
        free(room.product);
    }
    free(leaves);
    free(waits_for);
    return !failed;
}

/* The rows of Y that belong to a supernode, for the right sides `first` to `end`. All others are zero there. */
typedef struct { int first, end; double *values; } Part;

static void widen(Part *part, int first, int end) {
    if (!part->end || first < part->first) part->first = first;
    if (end > part->end) part->end = end;
}

static double *entry(const cholmod_factor *factor, const Tree *tree, Part *parts, int row, int side) {
    Supernode node = supernode(factor, tree->owner[row]);
    Part *part = &parts[tree->owner[row]];
    if (!part->values) part->values = allocate((size_t)node.width * (part->end - part->first), sizeof(double));
    return part->values + (size_t)(row - node.column) * (part->end - part->first) + side - part->first;
}

void inverse_products(const cholmod_factor *factor, const Tree *tree, const Loads *loads, double *products) {
    Part *parts = allocate(factor->nsuper, sizeof(Part));
    int *row_of = allocate(factor->n, sizeof(int));
    for (size_t row = 0; row < factor->n; row++) row_of[((int *)factor->Perm)[row]] = row;
    const Load *end = loads->entries + loads->count;
    for (const Load *load = loads->entries; load < end; load++)
        widen(&parts[tree->owner[row_of[load->equation]]], load->side, load->side + 1);
    for (size_t k = 0; k < factor->nsuper; k++)
        if (parts[k].end && tree->parent[k] >= 0) widen(&parts[tree->parent[k]], parts[k].first, parts[k].end);
    for (const Load *load = loads->entries; load < end; load++)
        *entry(factor, tree, parts, row_of[load->equation], load->side) += load->value;
    for (size_t k = 0; k < factor->nsuper; k++) {
        if (!parts[k].values) continue;
        Supernode node = supernode(factor, k);
        int first = parts[k].first, sides = parts[k].end - first, below = node.height - node.width;
        double *y = parts[k].values, *update = allocate((size_t)sides * below + 1,
                sizeof(double)); /* both are transposed */
        cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, sides, node.width, 1,
                node.values, node.height, y, sides);
        cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, sides, node.width, 1, y, sides, 1,
                products + (size_t)first * (loads->sides + 1),
                    loads->sides);
        if (below)
            cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, sides, below, node.width, 1, y, sides,
                    node.values + node.width, node.height,
                        0, update, sides);
        for (int i = 0; i < below; i++)
            cblas_daxpy(sides, -1, update + (size_t)i * sides, 1, entry(factor, tree, parts,
                    node.rows[node.width + i], first), 1);
        free(y);
        free(update);
    }
    free(parts);
    free(row_of);
}
