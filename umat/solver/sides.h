/* Eight load cases side by side, which go through the factor and the bricks together. */
#ifndef BLADELIFE_SIDES_H
#define BLADELIFE_SIDES_H

enum { SIDES = 8 };

typedef double Quad __attribute__((vector_size(4 * sizeof(double)), aligned(sizeof(double)), may_alias));
typedef struct { Quad low, high; } Sides;

static inline double *side(Sides *values, int k) { return (double *)values + k; }

/* sum += factor * term */
static inline void add_scaled(Sides *sum, double factor, const Sides *term) {
    sum->low += factor * term->low;
    sum->high += factor * term->high;
}

/* sum += factors * term, side by side */
static inline void add_product(Sides *sum, const Sides *factors, const Sides *term) {
    sum->low += factors->low * term->low;
    sum->high += factors->high * term->high;
}

static inline void scale(Sides *values, double factor) {
    values->low *= factor;
    values->high *= factor;
}

#endif
