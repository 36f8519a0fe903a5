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
    float tension, compression; /* the static strengths */
    float slope;                /* of Goodman's rule */
    int corners; /* 0 for Goodman's rule */
    struct { float mean, amplitude, exponent; } corner[MAX_RAYS + 2]; /* stresses over the strength in tension */
} Diagram;

static inline void set_diagram(Diagram *d, const Card *card, int direction) {
    const Life *life = &card->life[direction];
    d->tension = card->strength[tension_mode(direction)];
    d->compression = card->strength[compression_mode(direction)];
    d->slope = life->slope;
    d->corners = life->model == SN_CURVES ? (int)life->rays + 2 : 0;
    for (int k = 0; k < d->corners; k++) {
        Ray ray = k == 0                ? (Ray){d->tension, 0, 0}
                  : k == d->corners - 1 ? (Ray){-d->compression, 0, 0}
                                        : card->ray[direction][k - 1];
        d->corner[k].mean = ray.mean / d->tension;
        d->corner[k].amplitude = ray.amplitude / d->tension;
        d->corner[k].exponent = ray.exponent;
    }
}

/* Shifted Goodman:  log2 N = m log2(room / amplitude),  with the room from the mean to the nearer static strength. */
static inline void goodman_lives(const Diagram *d, const Lanes *mean, const Lanes *amplitude, Lanes *log_n) {
    Lanes room = SMALLER(d->tension - *mean, d->compression + *mean);
    Lanes share = *amplitude / LARGER(room, *amplitude);
    to_log2(&share);
    *log_n = -d->slope * share;
}

/* x = log2 N solves a 2^(p x) + b 2^(q x) = 1, as in sn_curves. Newton's method starts from the bound that each term
 * sets with the other at one cycle. That is exact beside a static strength, and from it no step overshoots. */
static inline void curve_lives(const Diagram *d, const Lanes *mean, const Lanes *amplitude, Lanes *log_n) {
    Lanes x = *mean * (1 / d->tension);
    Lanes y = *amplitude * (1 / d->tension);
    Lanes a = {0}, b = {0}, p = {0}, q = {0};
    for (int k = 0; k + 1 < d->corners; k++) {
        float x0 = d->corner[k].mean;
        float y0 = d->corner[k].amplitude;
        float x1 = d->corner[k + 1].mean;
        float y1 = d->corner[k + 1].amplitude;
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
    Lanes by_first = (1 - b) / a;  /* 2^(p x) at the most */
    Lanes by_second = (1 - a) / b; /* 2^(q x) at the most */
    to_log2(&by_first);
    to_log2(&by_second);
    Lanes first_bound = by_first / (p + TINY);
    Lanes second_bound = by_second / (q + TINY);
    Lanes life = SMALLER(first_bound, second_bound);
    for (int iteration = 0; iteration < 3; iteration++) {
        Lanes first = p * life;
        Lanes second = q * life;
        to_exp2(&first);
        to_exp2(&second);
        first *= a;
        second *= b;
        Lanes sum = first + second;
        Lanes error = sum;
        to_log2(&error);
        Lanes step = error * sum / (p * first + q * second + TINY);
        life -= WHERE((p > 0) & (q > 0), step, ALL(0));
    }
    *log_n = WHERE(survives, LARGER(life, ALL(0)), ALL(0));
}

/* A Yearly, lane by lane. Miner's sum and the losses are 2^BIAS too large. */
typedef struct {
    Lanes miner;
    Lanes loss[SENSES];
    Lanes utilisation[SENSES];
} LaneSums;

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
    Lanes u_tension = LARGER((*amplitude + *mean) * (1 / d->tension), ALL(0));
    Lanes u_compression = LARGER((*amplitude - *mean) * (1 / d->compression), ALL(0));
    Lanes share[SENSES]; /* of the cycles */
    Lanes reach[SENSES] = {1 - u_tension, 1 - u_compression};
    if (interaction > 0) { /* as share_out */
        Lanes pressed = SMALLER(LARGER(-*mean, ALL(0)), *amplitude) / *amplitude;
        share[TENSION] = SMALLER(2 - 2 * pressed, ALL(1));
        share[COMPRESSION] = SMALLER(2 * pressed, ALL(1));
        u_tension = LARGER(u_tension, share[TENSION] * u_compression);
        reach[TENSION] = LARGER(1 - u_tension, ALL(TINY));
        to_log2(&reach[TENSION]); /* (1 - u)^e = 2^(e log2(1 - u)) */
        reach[TENSION] *= interaction;
        to_exp2(&reach[TENSION]);
    } else { /* each sense by its utilisation over the larger one */
        Lanes per_major = 1 / (LARGER(u_tension, u_compression) + TINY);
        share[TENSION] = u_tension * per_major;
        share[COMPRESSION] = u_compression * per_major;
    }
    for (int sense = 0; sense < SENSES; sense++) sums->loss[sense] += *damage * (share[sense] * reach[sense]);
    sums->utilisation[TENSION] = LARGER(sums->utilisation[TENSION], u_tension);
    sums->utilisation[COMPRESSION] = LARGER(sums->utilisation[COMPRESSION], u_compression);
}

#endif
