/* Which stress components may age by the new blade's yearly sums (see ccx_bridge/fatigue/carried_sums.py). */
#include <math.h>

#include "points.h"

static const float LARGEST_CHANGE = 3;  /* of a history, over its size: beyond this it is another history */
static const double SAME_RATE = 0.005;  /* a change of the rate of damage that never matters */
static const double SLIGHT_LOSS = 3e-4; /* of a strength or a modulus, in the whole life */

/* The largest power of the stress that the damage goes with. */
static double steepest_slope(const Card *card, int direction) {
    const Life *life = &card->life[direction];
    double slope = life->model == GOODMAN ? life->slope : 0;
    for (int k = 0; k < life->rays && life->model == SN_CURVES; k++)
        slope = fmax(slope, 1 / card->ray[direction][k].exponent);
    return slope;
}

/* The variance of the history with these unit stresses: |unit' measure|^2. */
static inline float variance(const float *unit, const float *measure, int64_t cases) {
    float swing[cases];
    float sum = 0;
    for (int64_t j = 0; j < cases; j++) swing[j] = 0;
    for (int64_t k = 0; k < cases; k++)
        for (int64_t j = 0; j < cases; j++) swing[j] += unit[k] * measure[k * cases + j];
    for (int64_t j = 0; j < cases; j++) sum += swing[j] * swing[j];
    return sum;
}

/* More than the history's size at any instant, for factors within their bounds (middle, half the range). */
static inline float peak_bound(const float *unit, const float (*bounds)[2], int64_t cases) {
    float middle = 0, swing = 0;
    for (int64_t k = 0; k < cases; k++) {
        middle += unit[k] * bounds[k][0];
        swing += fabsf(unit[k]) * bounds[k][1];
    }
    return fabsf(middle) + swing;
}

/* The most that twice the rate would add, in so many years, to a loss of strength (over what may be lost) or of
 * modulus. */
static inline double loss_at_stake(const Card *card, int direction, const Yearly *yearly, double years) {
    double in_tension = yearly->loss[TENSION] / pow(1 - yearly->utilisation[TENSION], fmax(card->interaction, 1));
    double in_compression = yearly->loss[COMPRESSION] / (1 - yearly->utilisation[COMPRESSION]);
    double loss = years * fmax(yearly->miner, fmax(in_tension, in_compression));
    double most = card->softening[direction].most;
    double onset = card->softening[direction].onset;
    double damage = years * yearly->miner;
    if (most > 0) loss = fmax(loss, most / log1p(1 / onset) * damage / (onset + damage)); /* d(loss) / d(ln D) */
    return loss;
}

/* Whether the sums of the unit stresses `before` still serve for those `now`. */
static inline int ages_alike(const Card *card, int direction, const Yearly *yearly, const float *before,
                             const float *now, const float *measure, const float (*bounds)[2], int64_t cases,
                             double years) {
    float apart[cases];
    for (int64_t k = 0; k < cases; k++) apart[k] = now[k] - before[k];
    /* In the mean square, the amplitudes change by the share `in_amplitude`, and the room between the peak and the
     * strength by the share `in_room`. */
    float in_amplitude = sqrtf(variance(apart, measure, cases) / variance(before, measure, cases));
    double weakest = fmin(card->strength[tension_mode(direction)], card->strength[compression_mode(direction)]);
    double in_peak = peak_bound(apart, bounds, cases) / weakest; /* the change of the utilisation */
    double u_max = fmax(yearly->utilisation[TENSION], yearly->utilisation[COMPRESSION]);
    double in_room = in_peak / (1 - u_max);
    if (!(in_amplitude < LARGEST_CHANGE && in_room >= 0 && in_room < 0.5)) return 0;
    /* The rate of damage goes with (amplitude / room)^exponent. */
    double exponent = steepest_slope(card, direction) + card->interaction;
    double in_rate = pow((1 + in_amplitude) / (1 - in_room), exponent) - 1;
    return in_rate < SAME_RATE || in_rate * loss_at_stake(card, direction, yearly, years) < SLIGHT_LOSS;
}

/* Copies to `known` those `sums` (both points x DIRECTIONS) of the points `before` that still serve for the points
 * `now` through so many `years`, for `count` points from `first` on. `measure` is cases x cases, and `bounds` holds the
 * middles and half ranges of the cases' factors (cases x 2). */
VECTORISED __attribute__((flatten)) void carry_sums(const Points *now, const Points *before, const float *measure,
                                                    const float (*bounds)[2], double years, int64_t first,
                                                    int64_t count, const Yearly (*sums)[DIRECTIONS],
                                                    Yearly (*known)[DIRECTIONS]) {
    for (int64_t point = first; point < first + count; point++)
        for (int direction = 0; direction < DIRECTIONS; direction++) {
            const Card *card = &now->cards[now->card_of[point]];
            const Yearly *yearly = &sums[point][direction];
            const float *old_unit = unit_stress(before, point, direction);
            const float *unit = unit_stress(now, point, direction);
            if (card->life[direction].model == NO_LIFE_MODEL) known[point][direction].is_known = 1;
            else if (yearly->is_known &&
                     ages_alike(card, direction, yearly, old_unit, unit, measure, bounds, now->cases, years))
                known[point][direction] = *yearly;
        }
}
