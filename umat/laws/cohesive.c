/* Cohesive laws: bilinear with a bridging tail, exponential, and CF20 fatigue. See "The models" in docs/fracture.md.
 * Every law unloads to the origin, and closed faces keep their full normal stiffness. */
#include "cohesive.h"

#include <math.h>
#include <stdint.h>

#define GONE 1e-9 /* the share of stiffness at which the exponential law is cut off */

/* Turon et al. (2010):  Ks = K (GIc / GIIc) (shear strength / normal strength)^2.
 * That gives both modes the same ratio of final to onset jump, so that a changing mix loses no energy. */
static double shear_stiffness(const Spring *s) {
    return s->stiffness * s->g1c / s->g2c * pow(s->shear_strength / s->normal_strength, 2);
}

/* Where a bilinear spring stands. Jumps are over the jump at the onset of damage in the same direction. */
typedef struct {
    double size;  /* the present jump */
    double final; /* the jump at which the spring is broken */
    double mix;   /* B, the share of shear in the energy that the undamaged spring would store */
} Path;

static Path bilinear_path(const Spring *s, const double jump[3]) {
    double opening = fmax(jump[OPENING], 0);
    double kn = s->stiffness;
    double ks = shear_stiffness(s);
    /* Energies per area of the undamaged spring: K jump^2 / 2 */
    double in_shear = ks * (jump[0] * jump[0] + jump[1] * jump[1]) / 2;
    double stored = in_shear + kn * opening * opening / 2;
    double mix = stored > 0 ? in_shear / stored : 0;
    /* The energy at which (normal traction / its strength)^2 + (shear traction / its strength)^2 = 1 */
    double normal_term = (1 - mix) * kn / pow(s->normal_strength, 2);
    double shear_term = mix * ks / pow(s->shear_strength, 2);
    double onset = 0.5 / (normal_term + shear_term);
    /* Benzeggagh and Kenane (1996):  Gc = GIc + (GIIc - GIc) B^eta */
    double toughness = s->g1c + (s->g2c - s->g1c) * pow(mix, s->eta);
    return (Path){.size = sqrt(stored / onset), .final = fmax(toughness / onset, 1.001), .mix = mix};
}

/* The damage D, from the loss d of secant stiffness:  D = d / (1 + (1 - d) (final - 1)) */
static double damage_of(double loss, Path path) { return loss / (1 + (1 - loss) * (path.final - 1)); }

/* The jump at which damage goes on. It runs straight from 1 to `final` with D. */
static double size_at(double damage, Path path) { return 1 + damage * (path.final - 1); }

/* d = 1 - (1 - D) / size, because the traction there is 1 - D of that at the onset. */
static double loss_at(double damage, Path path) {
    return damage >= 1 ? 1 : damage <= 0 ? 0 : 1 - (1 - damage) / size_at(damage, path);
}

static int spring_count(const CohesiveCard *card) { return card->spring[BRIDGING].stiffness > 0 ? SPRINGS : 1; }

/* A loss never falls, and it takes `share` of a rise. */
static double grown(double old, double reached, double share) {
    return reached > old ? reached - (1 - share) * (reached - old) : old;
}

/* Adds spring k to the response. */
static void bilinear(const CohesiveCard *card, int k, const double jump[3], double share, CohesiveState *state,
                     Response *r) {
    const Spring *spring = &card->spring[k];
    Path path = bilinear_path(spring, jump);
    double damage_by_jump = (path.size - 1) / (path.final - 1);
    double loss = grown(state->loss[k], loss_at(damage_by_jump, path), share);
    state->loss[k] = loss;
    r->secant[0] += (1 - loss) * shear_stiffness(spring);
    r->secant[OPENING] += (1 - loss) * spring->stiffness;
    if (loss < 1) r->reach = fmax(r->reach, path.size / size_at(damage_of(loss, path), path));
    if (k == TIP) {
        state->shear_loss = loss;
        state->damage = fmax(state->damage, damage_of(loss, path));
        r->mix = path.mix;
    }
}

/* Xu and Needleman (1993), as Shah's (2014) 7-2 and 7-3, with r = 0 and less the term that would leave a normal
 * traction after a failure in shear:
 *   normal traction = (GIc / dn) x exp(-x - y^2),              x = opening / dn
 *   shear traction  = (2 GIIc / dt) y (1 + x) exp(-x - y^2),   y = slip / dt
 * The lengths dn and dt make the two strengths the peaks of the pure modes. */
static void exponential(const Spring *s, const double jump[3], double share, CohesiveState *state, Response *r) {
    double dn = s->g1c / (exp(1) * s->normal_strength);
    double dt = s->g2c / (sqrt(exp(1) / 2) * s->shear_strength);
    double x = fmax(jump[OPENING], 0) / dn;
    double y2 = (jump[0] * jump[0] + jump[1] * jump[1]) / (dt * dt);
    double left = exp(-x - y2); /* of the secant stiffness in opening */
    if (left < GONE) left = 0;
    state->loss[TIP] = grown(state->loss[TIP], 1 - left, share);
    state->shear_loss = grown(state->shear_loss, 1 - (1 + x) * left, share);
    /* In a pure mode, this is the work done less the energy stored, over the toughness. */
    state->damage = fmax(state->damage, 1 - (1 + x + y2 + x * x / 2) * left);
    r->secant[0] = (1 - state->shear_loss) * 2 * s->g2c / (dt * dt);
    r->secant[OPENING] = (1 - state->loss[TIP]) * s->g1c / (dn * dn);
    if (state->loss[TIP] < 1) {
        double size = x + sqrt(y2);
        double size_so_far = fmax(-log1p(-state->loss[TIP]), 0.3); /* the x that gives the present loss */
        r->reach = size / fmax(size, size_so_far);
    }
    if (x + y2 > 0) r->mix = s->g2c * y2 / (s->g2c * y2 + s->g1c * x * x / 2);
}

/* The secant stiffnesses of open faces. */
static Response secants(const CohesiveCard *card, const CohesiveState *old, const double jump[3], double share,
                        CohesiveState *state) {
    Response r = {0};
    *state = card->law == BROKEN ? (CohesiveState){{1, 1}, 1, 1} : *old;
    if (card->law == EXPONENTIAL) exponential(&card->spring[TIP], jump, share, state, &r);
    else bilinear(card, TIP, jump, share, state, &r);
    if (spring_count(card) > 1) bilinear(card, BRIDGING, jump, share, state, &r);
    r.secant[1] = r.secant[0];
    return r;
}

Response cohesive_response(const CohesiveCard *card, const CohesiveState *old, const double jump[3], double share,
                           CohesiveState *state) {
    Response r = secants(card, old, jump, share, state);
    int closed = jump[OPENING] < 0;
    int softening = state->loss[TIP] > old->loss[TIP] || state->loss[BRIDGING] > old->loss[BRIDGING];
    /* tangent[i][j] = jump[i] d(secant i) / d(jump j) + secant[i] on the diagonal.
     * The secants' slopes are differences away from the origin. */
    double opening_squared = closed ? 0 : jump[OPENING] * jump[OPENING];
    double step = 1e-6 * sqrt(jump[0] * jump[0] + jump[1] * jump[1] + opening_squared);
    for (int j = 0; j < 3 && softening && step > 0; j++) {
        double nudge = copysign(step, jump[j]);
        double moved[3] = {jump[0], jump[1], jump[2]};
        moved[j] += nudge;
        Response there = secants(card, old, moved, share, &(CohesiveState){0});
        for (int i = 0; i < 3 - closed; i++) r.tangent[i][j] = jump[i] * (there.secant[i] - r.secant[i]) / nudge;
    }
    if (closed) r.secant[OPENING] = card->spring[TIP].stiffness + card->spring[BRIDGING].stiffness;
    for (int i = 0; i < 3; i++) {
        r.traction[i] = r.secant[i] * jump[i];
        r.tangent[i][i] += r.secant[i];
    }
    return r;
}

/* CF20, after Davila et al. (2020):  dD/dN = (1 - D)^(beta - p) (reach / E)^beta / (gamma (p + 1)).
 * `jump` is the peak of the cycles, `reach` that over the jump at which static damage goes on, and E the endurance
 * limit: the reach below which nothing ages. */
void cohesive_fatigue_rates(const CohesiveCard *card, const CohesiveState *state, const double jump[3],
                            double rate[SPRINGS]) {
    rate[TIP] = rate[BRIDGING] = 0;
    for (int k = 0; k < spring_count(card) && card->law == BILINEAR; k++) {
        Path path = bilinear_path(&card->spring[k], jump);
        double damage = damage_of(state->loss[k], path);
        double reach = path.size / size_at(damage, path);
        double epsilon = card->fatigue.epsilon * (1 - 0.42 * path.mix); /* E at R = -1, for this mode mix */
        double endurance = 2 * epsilon / (epsilon + 1 + card->fatigue.ratio * (epsilon - 1)); /* E at the card's R */
        if (damage >= 1 || reach < endurance) continue;
        double beta = -7 * card->fatigue.eta / log10(endurance); /* the exponent of the S-N curve */
        double p = beta + card->fatigue.p_offset;
        rate[k] = pow(1 - damage, beta - p) * pow(reach / endurance, beta) / (card->fatigue.gamma * (p + 1));
    }
}

/* Adds to each spring's damage D, at the mode mix of `jump`. */
void cohesive_add_damage(const CohesiveCard *card, CohesiveState *state, const double jump[3],
                         const double added[SPRINGS]) {
    for (int k = 0; k < spring_count(card); k++) {
        if (added[k] <= 0) continue;
        Path path = bilinear_path(&card->spring[k], jump);
        double damage = fmin(damage_of(state->loss[k], path) + added[k], 1);
        state->loss[k] = fmax(state->loss[k], loss_at(damage, path));
        if (k == TIP) {
            state->shear_loss = state->loss[k];
            state->damage = fmax(state->damage, damage);
        }
    }
}

/* The same for many points, called from Python. Each array but `cards` has a row for each of the `count` points, and
 * jumps are in m. This one writes the new `states` and the `responses`: tractions in Pa, and stiffnesses in Pa/m. */
void cohesive_responses(const CohesiveCard *cards, const int64_t *card_of, int64_t count, const CohesiveState *old,
                        const double (*jumps)[3], CohesiveState *states, Response *responses) {
    for (int64_t i = 0; i < count; i++)
        responses[i] = cohesive_response(&cards[card_of[i]], &old[i], jumps[i], 1, &states[i]);
}

/* Writes `rates` (count x SPRINGS): the damage per cycle. */
void cohesive_rates(const CohesiveCard *cards, const int64_t *card_of, int64_t count, const CohesiveState *states,
                    const double (*jumps)[3], double (*rates)[SPRINGS]) {
    for (int64_t i = 0; i < count; i++) cohesive_fatigue_rates(&cards[card_of[i]], &states[i], jumps[i], rates[i]);
}

/* Adds the damage `added` (count x SPRINGS) to the `states`, in place. */
void cohesive_aged(const CohesiveCard *cards, const int64_t *card_of, int64_t count, CohesiveState *states,
                   const double (*jumps)[3], const double (*added)[SPRINGS]) {
    for (int64_t i = 0; i < count; i++) cohesive_add_damage(&cards[card_of[i]], &states[i], jumps[i], added[i]);
}
