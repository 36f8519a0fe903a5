/* The lives of life.c and the straight losses of degradation.c, summed over LANES classes of cycles at a time. */
#ifndef BLADELIFE_SUMS_H
#define BLADELIFE_SUMS_H

#include <math.h>

#include "lanes.h"
#include "laws.h"

enum { BIAS = 64 }; /* damages are summed 2^BIAS too large, which keeps very long lives within range */
static const float TINY = 1e-20f;

/* One direction's life model. The corners of its diagram run from the strength in tension to that in compression. */
typedef struct {
    float tension, compression, slope;
    int corners; /* 0 for Goodman's rule */
    struct { float mean, amplitude, exponent; } corner[MAX_RAYS + 2];
} Diagram;

static inline void set_diagram(Diagram *d, const Card *card, int direction) {
    const Life *life = &card->life[direction];
    d->tension = card->strength[tension_mode(direction)];
    d->compression = card->strength[compression_mode(direction)];
    d->slope = life->slope;
    d->corners = life->model == SN_CURVES ? (int)life->rays + 2 : 0;
    for (int k = 0; k < d->corners; k++) {
        Ray ray = k == 0 ? (Ray){d->tension, 0, 0} : k == d->corners - 1 ? (Ray){-d->compression, 0, 0} : card->ray[direction][k - 1];
        d->corner[k].mean = ray.mean / d->tension;
        d->corner[k].amplitude = ray.amplitude / d->tension;
        d->corner[k].exponent = ray.exponent;
    }
}

/* log2 N = m log2(room / amplitude) */
static inline void goodman_lives(const Diagram *d, const Lanes *mean, const Lanes *amplitude, Lanes *log_n) {
    Lanes room = SMALLER(d->tension - *mean, d->compression + *mean);
    Lanes share = *amplitude / LARGER(room, *amplitude);
    to_log2(&share);
    *log_n = -d->slope * share;
}

/* x = log2 N solves a 2^(p x) + b 2^(q x) = 1, as in sn_curves. Newton's method starts from the bound that each term
 * sets with the other at one cycle. That is exact beside a static strength, and from it no step overshoots. */
static inline void curve_lives(const Diagram *d, const Lanes *mean, const Lanes *amplitude, Lanes *log_n) {
    Lanes x = *mean * (1 / d->tension), y = *amplitude * (1 / d->tension);
    Lanes a = {0}, b = {0}, p = {0}, q = {0};
    for (int k = 0; k + 1 < d->corners; k++) {
        float x0 = d->corner[k].mean, y0 = d->corner[k].amplitude, x1 = d->corner[k + 1].mean, y1 = d->corner[k + 1].amplitude;
        float per_area = 1 / (x0 * y1 - y0 * x1);
        Lanes second = (x0 * y - y0 * x) * per_area;
        Bits is_past = second >= 0; /* the last corner that a cycle has passed begins its sector */
        a = WHERE(is_past, (x * y1 - y * x1) * per_area, a);
        b = WHERE(is_past, second, b);
        p = WHERE(is_past, ALL(d->corner[k].exponent), p);
        q = WHERE(is_past, ALL(d->corner[k + 1].exponent), q);
    }
    Bits survives = a + b < 1;
    a = WHERE(survives, LARGER(a, ALL(TINY)), ALL(0.25f));
    b = WHERE(survives, LARGER(b, ALL(TINY)), ALL(0.25f));
    Lanes by_first = (1 - b) / a, by_second = (1 - a) / b;
    to_log2(&by_first), to_log2(&by_second);
    Lanes first_bound = by_first / (p + TINY), second_bound = by_second / (q + TINY);
    Lanes life = SMALLER(first_bound, second_bound);
    for (int iteration = 0; iteration < 3; iteration++) {
        Lanes first = p * life, second = q * life;
        to_exp2(&first), to_exp2(&second);
        first *= a, second *= b;
        Lanes sum = first + second, error = sum;
        to_log2(&error);
        Lanes step = error * sum / (p * first + q * second + TINY);
        life -= WHERE((p > 0) & (q > 0), step, ALL(0));
    }
    *log_n = WHERE(survives, LARGER(life, ALL(0)), ALL(0));
}

/* Miner's sum, and for tension and compression the strength lost and the largest peak over the static strength. */
typedef struct { Lanes miner, loss[2], use[2]; } LaneSums;

/* `damage` becomes n / N, 2^BIAS too large. */
static inline void to_damage(const Diagram *d, const Lanes *mean, const Lanes *amplitude, Lanes *damage) {
    Lanes log_n;
    if (d->corners) curve_lives(d, mean, amplitude, &log_n);
    else goodman_lives(d, mean, amplitude, &log_n);
    Lanes per_cycle = BIAS - log_n;
    to_exp2(&per_cycle);
    *damage *= per_cycle;
}

/* Each sense loses its share of (n / N) (1 - u), with u = peak / static strength. With an interaction e, tension loses
 * its share of (n / N) (1 - u)^e, which the caller divides by (1 - u_max)^(e - 1). See apply_among. */
static inline void add_losses(const Diagram *d, float interaction, const Lanes *mean, const Lanes *amplitude,
                              const Lanes *damage, LaneSums *sums) {
    Lanes pull = LARGER((*amplitude + *mean) * (1 / d->tension), ALL(0));
    Lanes push = LARGER((*amplitude - *mean) * (1 / d->compression), ALL(0));
    Lanes share[2], reach[2] = {1 - pull, 1 - push};
    if (interaction > 0) {
        Lanes pressed = SMALLER(LARGER(-*mean, ALL(0)), *amplitude) / *amplitude;
        share[0] = SMALLER(2 - 2 * pressed, ALL(1));
        share[1] = SMALLER(2 * pressed, ALL(1));
        pull = LARGER(pull, share[0] * push);
        reach[0] = LARGER(1 - pull, ALL(TINY));
        to_log2(&reach[0]);
        reach[0] *= interaction;
        to_exp2(&reach[0]);
    } else {
        Lanes per_use = 1 / (LARGER(pull, push) + TINY);
        share[0] = pull * per_use;
        share[1] = push * per_use;
    }
    for (int k = 0; k < 2; k++) sums->loss[k] += *damage * (share[k] * reach[k]);
    sums->use[0] = LARGER(sums->use[0], pull);
    sums->use[1] = LARGER(sums->use[1], push);
}

#endif
