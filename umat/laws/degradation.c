/* Gradual loss of strength and stiffness: straight in the damage, or along the curves of Shokrieh and Lessard, which
 * are joined between blocks by equivalent cycles. */
#include <math.h>

#include "laws.h"

static const double LN4 = 1.3862943611198906;
static const double LONGEST_CURVE = 20.72326583694641; /* ln 1e9: no test has lasted longer */

/* The share of the way from the new value to the final one is  w = 1 - (1 - x^inner)^(1/outer),
 * where x = (log n - log 0.25) / (log N - log 0.25). */
static double on_curve(double x, double outer, double inner) { return x >= 1 ? 1 : -expm1(log1p(-pow(x, inner)) / outer); }

/* Finds the equivalent cycles that give the present w on this curve, adds the block, and returns the new w.
 *
 * With a small inner exponent the curve jumps at its start, however light the cycle. So a cycle of a life above 1e9
 * counts as 1e9 / N cycles of that life, and up to n = 1 the curve is a straight line. */
static double along_curve(double w, double outer, double inner, double log_n, double cycles) {
    if (w >= 1) return w;
    if (log_n > LONGEST_CURVE) {
        cycles *= exp(LONGEST_CURVE - log_n);
        log_n = LONGEST_CURVE;
    }
    double length = log_n + LN4;
    double first = on_curve(LN4 / length, outer, inner);
    if (w < first) {
        double n = 0.25 + 0.75 * w / first + cycles;
        return n <= 1 ? w + first * cycles / 0.75 : on_curve(log(4 * n) / length, outer, inner);
    }
    double equivalent = length * pow(-expm1(outer * log1p(-w)), 1 / inner);
    double added = 4 * cycles * exp(-equivalent);
    if (added < 1e-12) return w;
    return fmax(w, on_curve((equivalent + log1p(added)) / length, outer, inner));
}

/* The strength falls from its static value to the peak stress, which it meets at N cycles. */
static void weaken(const Card *card, State *state, int mode, double use, double log_n, double cycles, double miner, int governs) {
    double reach = 1 - use, loss = state->strength_loss[mode];
    if (loss < reach) {
        double w = loss / reach, alpha = card->strength_curve[mode].alpha;
        w = alpha > 0 ? along_curve(w, alpha, card->strength_curve[mode].beta, log_n, cycles) : w + miner;
        state->strength_loss[mode] = (w < 1 ? w : 1) * reach;
        if (w < 1) return;
    }
    if (governs || loss >= reach) set_failed(state, 1 << mode);
}

/* The modulus falls from its static value to peak / (strain to failure). */
static void soften(const Card *card, State *state, int direction, double peak, double use, double log_n, double cycles) {
    double lambda = card->stiffness_curve[direction].lambda, strain = card->stiffness_curve[direction].strain;
    if (lambda <= 0) return;
    double modulus = direction == FIBRE ? card->e1 : direction == TRANSVERSE ? card->e2 : card->g12;
    double reach = 1 - fmax(card->failed_stiffness, strain > 0 ? peak / (strain * modulus) : use);
    double *loss = &state->stiffness_loss[direction];
    if (*loss >= reach) return;
    *loss = fmax(*loss, reach * along_curve(*loss / reach, card->stiffness_curve[direction].gamma, lambda, log_n, cycles));
}

/* loss = most ln(1 + D / onset) / ln(1 + 1 / onset), up to Miner's sum D = 1. The present loss gives the D so far. */
void soften_by_damage(const Card *card, State *state, int direction, double damage) {
    double most = card->softening[direction].most, onset = card->softening[direction].onset;
    if (most <= 0) return;
    double scale = most / log1p(1 / onset), *loss = &state->stiffness_loss[direction];
    double so_far = onset * expm1(*loss / scale);
    *loss = fmax(*loss, scale * log1p(fmin(so_far + damage, 1) / onset));
}

/* How the interaction rule shares a cycle between tension and compression. Tension takes all of it down to R = -3.
 * Compression takes none until R = -1, and all from R = -3. Returns the u to which the strength in tension falls. */
static double share_out(const Card *card, int direction, double mean, double amplitude, double share[2]) {
    double pressed = fmin(fmax(-mean, 0) / fmax(amplitude, 1e-300), 1);
    share[0] = fmin(2 - 2 * pressed, 1);
    share[1] = fmin(2 * pressed, 1);
    double pull = (amplitude + mean) / card->strength[tension_mode(direction)];
    double push = (amplitude - mean) / card->strength[compression_mode(direction)];
    return fmax(pull, share[0] * push);
}

double use_in_tension(const Card *card, int direction, double mean, double amplitude) {
    return share_out(card, direction, direction == IN_PLANE_SHEAR ? fabs(mean) : mean, amplitude, (double[2]){0});
}

/* Applies a block of like cycles to one direction, among others whose largest use_in_tension is `top`.
 *
 * By the linear rule, the peak that uses more of its static strength takes all the cycles, and the other takes them in
 * the ratio of the two uses. With an interaction e, cycles in tension count ((1 - u) / (1 - top))^(e - 1) times. */
void apply_among(const Card *card, State *state, int direction, double mean, double amplitude, double cycles, double top) {
    if (card->life[direction].model == NO_LIFE_MODEL || cycles <= 0) return;
    if (direction == IN_PLANE_SHEAR) mean = fabs(mean);
    int mode[2] = {tension_mode(direction), compression_mode(direction)};
    double peak[2] = {amplitude + mean, amplitude - mean};
    double use[2] = {peak[0] / card->strength[mode[0]], peak[1] / card->strength[mode[1]]};
    int major = use[1] > use[0];
    if (use[major] <= 0) return;
    double largest = use[major], share[2] = {use[0] / largest, use[1] / largest}, weight[2] = {1, 1};
    if (card->interaction > 0 && !has_strength_curve(card, direction)) {
        use[0] = share_out(card, direction, mean, amplitude, share);
        double reach = 1 - fmax(top, use[0]);
        if (reach > 0) weight[0] = pow((1 - use[0]) / reach, card->interaction - 1);
    }
    double log_n = log_life(card, direction, mean, amplitude), miner = cycles * exp(-log_n);
    for (int k = 0; k < (direction == IN_PLANE_SHEAR ? 1 : 2); k++)
        if (use[k] > 0) weaken(card, state, mode[k], use[k], log_n, share[k] * cycles, share[k] * weight[k] * miner, share[k] == 1);
    soften(card, state, direction, peak[major], largest, log_n, cycles);
    soften_by_damage(card, state, direction, miner);
}

void apply_cycles(const Card *card, State *state, int direction, double mean, double amplitude, double cycles) {
    apply_among(card, state, direction, mean, amplitude, cycles, 0);
}
