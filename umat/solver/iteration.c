/* Solving a changed matrix K = K0 + C by conjugate gradients, with the factor of K0 as the preconditioner.
 *
 * K0 p follows from the residuals, so only the change C is ever multiplied. Where damage has taken a share of a few
 * plies, K0^-1 K is close to the identity, and some iterations cost far less than a factorisation. */
#include <stdlib.h>
#include <string.h>

#include "cholesky.h"

/* Of r' K0^-1 r over the solution's strain energy, before the last step. That is the error's energy, but for the share
 * of its stiffness that a wall has lost since the factorisation; and where that is large, the iterations are given
 * up. A part with 1e-4 of the energy keeps its strains to some 0.3 %, even with all of the error there. */
static const double TOLERANCE = 1e-9;

/* y += sign C x */
static inline void add_change(const Change *change, int size, double sign, const Sides *x, Sides *y) {
    for (int column = 0; column < size; column++)
        for (int k = change->starts[column]; k < change->starts[column + 1]; k++) {
            int row = change->rows[k];
            add_scaled(&y[row], sign * change->values[k], &x[column]);
            if (row != column) add_scaled(&y[column], sign * change->values[k], &x[row]);
        }
}

static inline void dot(int size, const Sides *a, const Sides *b, Sides *sum) {
    *sum = (Sides){0};
    for (int i = 0; i < size; i++) add_product(sum, &a[i], &b[i]);
}

/* A side without load stays zero. */
static inline void divide(Sides above, Sides below, double sign, Sides *ratio) {
    for (int k = 0; k < SIDES; k++)
        *side(ratio, k) = *side(&below, k) > 0 ? sign * *side(&above, k) / *side(&below, k) : 0;
}

static inline int has_converged(Sides error, Sides energy) {
    for (int k = 0; k < SIDES; k++)
        if (!(*side(&error, k) <= TOLERANCE * *side(&energy, k))) return 0;
    return 1;
}

void forget_start(Start *start) {
    free(start->loads);
    *start = (Start){0};
}

/* Without a last solution for these very loads, it starts from x = K0^-1 f. */
static inline void begin(const cholmod_factor *factor, const Sides *loads, Start *start) {
    size_t size = factor->n;
    size_t bytes = size * sizeof(Sides);
    if (start->loads && !memcmp(start->loads, loads, bytes)) return;
    if (!start->loads) start->loads = allocate(3 * size, sizeof(Sides));
    start->x = memcpy(start->loads + size, loads, bytes);
    start->k0_x = memcpy(start->loads + 2 * size, loads, bytes);
    memcpy(start->loads, loads, bytes);
    substitute(factor, start->x);
}

VECTORISED __attribute__((flatten)) int iterate(const cholmod_factor *factor, const Change *change, int most,
                                                const Sides *loads, Start *start) {
    int size = factor->n;
    int done = 0;
    begin(factor, loads, start);
    Sides *x = start->x;
    Sides *k0_x = start->k0_x;
    Sides *r = allocate(4 * (size_t)size, sizeof(Sides)); /* the residual */
    Sides *p = r + size;                                  /* the direction of the step */
    Sides *k0_p = p + size;                               /* K0 p */
    Sides *z = k0_p + size;                               /* K0^-1 r, and later K p */
    Sides energy;                                         /* f . x at the start */
    Sides error;                                          /* r . K0^-1 r */
    Sides last_error = {0};                               /* that of the iteration before */
    Sides curvature;                                      /* p . K p */
    Sides beta;                                           /* error / last_error */
    Sides step, back;                                     /* error / curvature, and its negative */
    dot(size, loads, x, &energy);
    for (int i = 0; i < size; i++) { /* r = f - K0 x - C x */
        r[i] = loads[i];
        add_scaled(&r[i], -1, &k0_x[i]);
    }
    add_change(change, size, -1, x, r);
    do {
        memcpy(z, r, size * sizeof(Sides));
        substitute(factor, z);
        dot(size, r, z, &error);
        divide(error, last_error, 1, &beta);
        last_error = error;
        for (int i = 0; i < size; i++) {
            Sides direction = z[i];
            Sides force = r[i];
            add_product(&direction, &beta, &p[i]); /* p = z + beta p */
            add_product(&force, &beta, &k0_p[i]);  /* K0 p = r + beta K0 p */
            p[i] = direction;
            z[i] = k0_p[i] = force;
        }
        add_change(change, size, 1, p, z); /* z = K p */
        dot(size, p, z, &curvature);
        divide(error, curvature, 1, &step);
        divide(error, curvature, -1, &back);
        for (int i = 0; i < size; i++) {
            add_product(&x[i], &step, &p[i]);       /* x += step p */
            add_product(&k0_x[i], &step, &k0_p[i]); /* K0 x += step K0 p */
            add_product(&r[i], &back, &z[i]);       /* r -= step K p */
        }
    } while (++done <= most && !has_converged(error, energy));
    free(r);
    return done;
}
