/* Many material points at once, for Python. Entry i of each output belongs to point chosen[i]. */
#ifndef BLADELIFE_POINTS_H
#define BLADELIFE_POINTS_H

#include "laws.h"

typedef struct {
    const Card *cards;
    const int64_t *card_of; /* per point */
    const float *stress;    /* points x PLY_STRESSES x stride: ply stresses under the unit load cases */
    int64_t stride, cases;  /* the first `cases` of each row take part */
} Points;

/* What a year does to one stress component, whatever its state. All zeros until it `is_known`. */
typedef struct {
    double is_known;
    double miner;               /* Miner's sum D */
    double loss[SENSES];        /* the strength lost, as add_losses sums it */
    double utilisation[SENSES]; /* the largest of any cycle */
} Yearly;

static inline const float *unit_stress(const Points *points, int64_t point, int direction) {
    return points->stress + (point * PLY_STRESSES + direction) * points->stride;
}

static inline float larger(float a, float b) { return a > b ? a : b; } /* unlike fmaxf, this is vectorised */

#endif
