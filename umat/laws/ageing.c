/* Many points under their rainflow counts.
 *
 * Goodman's rule and S-N curves with straight losses, the usual laws, are plain sums over the classes of cycles
 * (sums.h). Other laws go through apply_among class by class. */
#include "points.h"
#include "sums.h"

typedef struct {
    /* points x DIRECTIONS: which shared count serves the component; -1 if its sums are known */
    const int64_t *count_of;
    const int64_t *ranges;   /* counts x 2: the first group of each, and the one after its last */
    const float *groups;     /* groups x (cycles per year, mean factors, amplitude factors) x LANES classes */
    const float *gains;      /* points x DIRECTIONS: factors on the amplitudes; NULL for none */
    /* A class is dropped if its amplitude, the size of its mean or its share of the cycles is below these. */
    double least_amplitude, least_mean, least_share;
} Spectra;

/* The classes of cycles of one stress component, a group at a time. Dropped ones have no cycles. */
typedef struct {
    const float *group, *end;      /* the next group, and the one after the last */
    const float *unit;             /* the component's stress under each unit load case */
    float least_cycles;            /* per year: a class with fewer is dropped */
    float gain;                    /* on the amplitudes */
    Lanes cycles, mean, amplitude; /* of the present group; cycles are per year */
} Classes;

static inline Classes classes_of(const Points *points, const Spectra *spectra, int64_t point, int direction) {
    const int64_t *range = spectra->ranges + 2 * spectra->count_of[point * DIRECTIONS + direction];
    int64_t width = LANES * (1 + 2 * points->cases);
    Classes c = {.group = spectra->groups + range[0] * width,
                 .end = spectra->groups + range[1] * width,
                 .unit = unit_stress(points, point, direction),
                 .gain = spectra->gains ? spectra->gains[point * DIRECTIONS + direction] : 1};
    for (const float *group = c.group; group < c.end && spectra->least_share > 0; group += width)
        for (int j = 0; j < LANES; j++) c.least_cycles += spectra->least_share * group[j];
    return c;
}

/* Returns 0 after the last group. A mean or an amplitude is the sum over the cases of unit stress times factor. */
static inline int next_group(Classes *c, const Spectra *spectra, int64_t cases) {
    if (c->group == c->end) return 0;
    const Lanes *rows = (const Lanes *)c->group;
    Lanes mean = {0}, amplitude = {0};
    for (int64_t k = 0; k < cases; k++) {
        mean += c->unit[k] * rows[1 + k];
        amplitude += c->unit[k] * rows[1 + cases + k];
    }
    c->mean = mean;
    c->amplitude = c->gain * LARGER(amplitude, -amplitude);
    Bits kept = (c->amplitude >= (float)spectra->least_amplitude) &
                (LARGER(mean, -mean) >= (float)spectra->least_mean);
    c->cycles = WHERE(kept & (rows[0] >= c->least_cycles), rows[0], ALL(0));
    c->group += LANES * (1 + 2 * cases);
    return 1;
}

static inline double total(const Lanes *values) {
    double sum = 0;
    for (int j = 0; j < LANES; j++) sum += (*values)[j];
    return ldexp(sum, -BIAS);
}

static inline double largest(const Lanes *values) {
    float most = 0;
    for (int j = 0; j < LANES; j++) most = larger(most, (*values)[j]);
    return most;
}

static inline int has_lane_lives(const Card *card, int direction) {
    return card->life[direction].model == GOODMAN || card->life[direction].model == SN_CURVES;
}

/* Per year, with factors on mean and amplitude. The losses are left out unless they are `wanted`. */
static inline void sum_classes(const Card *card, int direction, Classes c, const Spectra *spectra, int64_t cases,
                               const double factors[2], int wanted, LaneSums *sums) {
    Diagram diagram;
    set_diagram(&diagram, card, direction);
    float sign = direction == IN_PLANE_SHEAR ? -1 : 1; /* the sign of shear means nothing */
    while (next_group(&c, spectra, cases)) {
        Lanes mean = (float)factors[0] * LARGER(c.mean, sign * c.mean);
        Lanes amplitude = (float)factors[1] * c.amplitude + TINY;
        Lanes damage = c.cycles;
        to_damage(&diagram, &mean, &amplitude, &damage);
        sums->miner += damage;
        if (wanted) add_losses(&diagram, card->interaction, &mean, &amplitude, &damage, sums);
    }
}

static inline Yearly yearly_of(const Card *card, int direction, Classes c, const Spectra *spectra, int64_t cases) {
    LaneSums sums = {0};
    sum_classes(card, direction, c, spectra, cases, (double[]){1, 1}, 1, &sums);
    return (Yearly){
        .is_known = 1,
        .miner = total(&sums.miner),
        .loss = {total(&sums.loss[TENSION]), total(&sums.loss[COMPRESSION])},
        .utilisation = {largest(&sums.utilisation[TENSION]), largest(&sums.utilisation[COMPRESSION])},
    };
}

static inline int has_usual_laws(const Card *card, int direction) {
    return has_lane_lives(card, direction) && card->stiffness_curve[direction].lambda <= 0 &&
           !has_strength_curve(card, direction);
}

/* Ages the point, and returns whether it has. A mode fails when its strength has fallen to the largest peak. By the
 * linear rule, such a point is left to be taken class by class, if it `has_classes`. */
static inline int aged_by_sums(const Card *card, State *state, int direction, const Yearly *yearly, double years,
                               int has_classes) {
    int mode[SENSES] = {tension_mode(direction), compression_mode(direction)};
    State aged = *state;
    for (int sense = 0; sense < (direction == IN_PLANE_SHEAR ? 1 : SENSES); sense++) {
        double reach = 1 - yearly->utilisation[sense]; /* 1 - u_max */
        double added = years * yearly->loss[sense];
        /* The interaction rule:  loss = sum of (n / N) (1 - u)^e / (1 - u_max)^(e - 1) */
        if (sense == TENSION && card->interaction > 0 && reach > 0) added /= pow(reach, card->interaction - 1);
        double *loss = &aged.strength_loss[mode[sense]];
        if (reach > 0 && *loss + added < reach) {
            *loss += added;
        } else if (card->interaction == 0 && has_classes) {
            return 0;
        } else if (years > 0) {
            *loss = fmax(*loss, reach);
            set_failed(&aged, 1 << mode[sense]);
        }
    }
    soften_by_damage(card, &aged, direction, years * yearly->miner);
    *state = aged;
    return 1;
}

/* The u_max of the interaction rule; 0 where that does not hold. */
static inline double largest_utilisation(const Card *card, int direction, Classes c, const Spectra *spectra,
                                         int64_t cases) {
    double u_max = 0;
    while (card->interaction > 0 && !has_strength_curve(card, direction) && next_group(&c, spectra, cases))
        for (int j = 0; j < LANES; j++) u_max = fmax(u_max, use_in_tension(card, direction, c.mean[j], c.amplitude[j]));
    return u_max;
}

/* Applies years[i] of one direction's spectrum to states[i], for the `count` values of i in `order`.
 * `years`, `before` and `states` have a row for each of the `chosen` points. A direction that was lost in before[i] is
 * left alone. `known` (points x DIRECTIONS) keeps the sums of all points from call to call. */
VECTORISED __attribute__((flatten)) void age_points(const Points *points, const Spectra *spectra, int64_t direction,
                                                    int64_t count, const int64_t *order, const int64_t *chosen,
                                                    const double *years, const State *before, State *states,
                                                    Yearly (*known)[DIRECTIONS]) {
    for (const int64_t *i = order; i < order + count; i++) {
        const Card *card = &points->cards[points->card_of[chosen[*i]]];
        if (card->life[direction].model == NO_LIFE_MODEL || direction_is_lost(card, &before[*i], direction)) continue;
        int has_classes = spectra->count_of[chosen[*i] * DIRECTIONS + direction] >= 0;
        Classes c = has_classes ? classes_of(points, spectra, chosen[*i], direction) : (Classes){0};
        if (has_usual_laws(card, direction)) {
            Yearly *yearly = &known[chosen[*i]][direction];
            if (!yearly->is_known) *yearly = yearly_of(card, direction, c, spectra, points->cases);
            if (aged_by_sums(card, &states[*i], direction, yearly, years[*i], has_classes)) continue;
        }
        double u_max = largest_utilisation(card, direction, c, spectra, points->cases);
        while (next_group(&c, spectra, points->cases))
            for (int j = 0; j < LANES; j++)
                apply_among(card, &states[*i], direction, c.mean[j], c.amplitude[j], c.cycles[j] * years[*i], u_max);
    }
}

/* Writes one direction's column of `rates` (points x DIRECTIONS), for the `count` points in `order`: Miner's sum per
 * year, D = sum of n / N. `factors` (cards x 2) holds each card's partial factors on mean and amplitude. */
VECTORISED __attribute__((flatten)) void miner_rates(const Points *points, const Spectra *spectra, int64_t direction,
                                                     int64_t count, const int64_t *order, const double (*factors)[2],
                                                     double (*rates)[DIRECTIONS]) {
    for (const int64_t *i = order; i < order + count; i++) {
        const Card *card = &points->cards[points->card_of[*i]];
        const double *partial = factors[points->card_of[*i]];
        Classes c = classes_of(points, spectra, *i, direction);
        double model = card->life[direction].model;
        double rate = 0;
        if (has_lane_lives(card, direction)) {
            LaneSums sums = {0};
            sum_classes(card, direction, c, spectra, points->cases, partial, 0, &sums);
            rate = total(&sums.miner);
        } else {
            while (model != NO_LIFE_MODEL && next_group(&c, spectra, points->cases))
                for (int j = 0; j < LANES; j++) {
                    double log_n = log_life(card, direction, partial[0] * c.mean[j], partial[1] * c.amplitude[j]);
                    rate += c.cycles[j] * exp(-log_n);
                }
        }
        rates[*i][direction] = rate;
    }
}
