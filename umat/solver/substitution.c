/* Forward and back substitution with a supernodal factor, for SIDES right sides at once.
 *
 * The factor is read once each way, PANEL columns at a time, whose unknowns stay in registers. */
#include <stdlib.h>
#include <string.h>

#include "cholesky.h"

enum { PANEL = 4 };

/* Solves L y = x for `count` columns from `first` on, and takes their share off the rows below. */
static inline __attribute__((always_inline)) void forward(Supernode node, int first, int count, Sides *x) {
    const double *columns = node.values + (size_t)first * node.height;
    Sides solved[PANEL];
    for (int j = 0; j < count; j++) {
        solved[j] = x[first + j];
        for (int k = 0; k < j; k++) add_scaled(&solved[j], -columns[k * node.height + first + j], &solved[k]);
        scale(&solved[j], 1 / columns[j * node.height + first + j]);
        x[first + j] = solved[j];
    }
    for (int i = first + count; i < node.height; i++) {
        __builtin_prefetch(columns + count * (node.height + i)); /* the next panel */
        Quad low = x[i].low;
        Quad high = x[i].high;
        for (int j = 0; j < count; j++) {
            low -= columns[j * node.height + i] * solved[j].low;
            high -= columns[j * node.height + i] * solved[j].high;
        }
        x[i].low = low;
        x[i].high = high;
    }
}

/* Solves L' y = x for `count` columns from `first` on. The rows below are solved. */
static inline __attribute__((always_inline)) void backward(Supernode node, int first, int count, Sides *x) {
    const double *columns = node.values + (size_t)first * node.height;
    Quad low[PANEL], high[PANEL];
    for (int j = 0; j < count; j++) {
        low[j] = x[first + j].low;
        high[j] = x[first + j].high;
    }
    for (int i = first + count; i < node.height; i++) {
        __builtin_prefetch(columns + count * (i - node.height)); /* the panel before */
        for (int j = 0; j < count; j++) {
            low[j] -= columns[j * node.height + i] * x[i].low;
            high[j] -= columns[j * node.height + i] * x[i].high;
        }
    }
    for (int j = 0; j < count; j++) x[first + j] = (Sides){low[j], high[j]};
    for (int j = count - 1; j >= 0; j--) {
        for (int k = j + 1; k < count; k++)
            add_scaled(&x[first + j], -columns[j * node.height + first + k], &x[first + k]);
        scale(&x[first + j], 1 / columns[j * node.height + first + j]);
    }
}

VECTORISED __attribute__((flatten)) void substitute(const cholmod_factor *factor, Sides *x) {
    int tallest = 0;
    for (size_t k = 0; k < factor->nsuper; k++)
        if (supernode(factor, k).height > tallest) tallest = supernode(factor, k).height;
    Sides *own = allocate(tallest, sizeof(Sides)); /* the rows of one supernode */
    for (size_t k = 0; k < factor->nsuper; k++) {
        Supernode node = supernode(factor, k);
        int in_panels = node.width - node.width % PANEL;
        for (int i = 0; i < node.height; i++) own[i] = x[node.rows[i]];
        for (int j = 0; j < in_panels; j += PANEL) forward(node, j, PANEL, own);
        for (int j = in_panels; j < node.width; j++) forward(node, j, 1, own);
        for (int i = 0; i < node.height; i++) x[node.rows[i]] = own[i];
    }
    for (int k = factor->nsuper - 1; k >= 0; k--) {
        Supernode node = supernode(factor, k);
        int in_panels = node.width - node.width % PANEL;
        for (int i = 0; i < node.height; i++) own[i] = x[node.rows[i]];
        for (int j = node.width - 1; j >= in_panels; j--) backward(node, j, 1, own);
        for (int j = in_panels - PANEL; j >= 0; j -= PANEL) backward(node, j, PANEL, own);
        memcpy(x + node.column, own, node.width * sizeof(Sides));
    }
    free(own);
}
