/* Gradual loss of strength and stiffness: straight in the damage, or along the curves of Shokrieh and Lessard (2000),
 * which are joined between blocks by equivalent cycles. See "Degradation" in docs/theory.md.
 *
 *   n, N    the cycles applied, and the cycles to failure; `log_n` is ln N
 *   u       the utilisation: a cycle's peak over the static strength
 *   reach   the share of a strength or a modulus that is lost after N cycles
 *   w       the share of `reach` that is lost so far */
#include <math.h>

#include "laws.h"

static const double LN4 = 1.3862943611198906;
static const double LONGEST_CURVE = 20.72326583694641; /* ln 1e9: no test has lasted longer */

/* The share of the way from the new value to the final one is  w = 1 - (1 - x^inner)^(1/outer),
 * where x = (log n - log 0.25) / (log N - log 0.25). */
static double on_curve(double x, double outer, double inner) {
    if (x >= 1) return 1;
    double log_left = log1p(-pow(x, inner)) / outer; /* ln(1 - w) */
    return -expm1(log_left);
}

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
    double length = log_n + LN4;                         /* ln 4N, so that x = ln 4n / length */
    double first = on_curve(LN4 / length, outer, inner); /* w at n = 1 */
    if (w < first) {
        double n = 0.25 + 0.75 * w / first + cycles; /* the line runs from w = 0 at n = 0.25 */
        if (n <= 1) return w + first * cycles / 0.75;
        return on_curve(log(4 * n) / length, outer, inner);
    }
    double x = pow(-expm1(outer * log1p(-w)), 1 / inner); /* x = (1 - (1 - w)^outer)^(1/inner) */
    double equivalent = length * x;                       /* ln 4n of the equivalent cycles */
    double added = 4 * cycles * exp(-equivalent);         /* the block's cycles over those */
    if (added < 1e-12) return w;
    double x_after = (equivalent + log1p(added)) / length;
    return fmax(w, on_curve(x_after, outer, inner));
}

/* The strength falls from its static value Rs to the peak stress, which it meets at N cycles:
 *   R(n) = peak + (Rs - peak) (1 - x^beta)^(1/alpha),  or without alpha,  R(n) = Rs - (Rs - peak) n / N.
 * `miner` is n / N. The mode fails at the end of that way if it `governs` the cycle's life. */
static void weaken(const Card *card, State *state, int mode, double utilisation, double log_n, double cycles,
                   double miner, int governs) {
    double reach = 1 - utilisation;
    double loss = state->strength_loss[mode];
    if (loss < reach) {
        double w = loss / reach;
        double alpha = card->strength_curve[mode].alpha;
        if (alpha > 0) w = along_curve(w, alpha, card->strength_curve[mode].beta, log_n, cycles);
        else w += miner;
        state->strength_loss[mode] = (w < 1 ? w : 1) * reach;
        if (w < 1) return;
    }
    if (governs || loss >= reach) set_failed(state, 1 << mode);
}

/* The modulus falls from its static value Es to Ef = peak / (strain to failure), or without that strain to u Es:
 *   E(n) = Ef + (Es - Ef) (1 - x^lambda)^(1/gamma) */
static void soften(const Card *card, State *state, int direction, double peak, double utilisation, double log_n,
                   double cycles) {
    double lambda = card->stiffness_curve[direction].lambda;
    double strain = card->stiffness_curve[direction].strain;
    if (lambda <= 0) return;
    double modulus = direction == FIBRE ? card->e1 : direction == TRANSVERSE ? card->e2 : card->g12;
    double final_share = strain > 0 ? peak / (strain * modulus) : utilisation; /* Ef / Es */
    double reach = 1 - fmax(card->failed_stiffness, final_share);
    double *loss = &state->stiffness_loss[direction];
    if (*loss >= reach) return;
    double w = along_curve(*loss / reach, card->stiffness_curve[direction].gamma, lambda, log_n, cycles);
    *loss = fmax(*loss, reach * w);
}

/* loss = most ln(1 + D / onset) / ln(1 + 1 / onset), up to Miner's sum D = 1; the default constants are fitted to
 * EPFL's coupons. The present loss gives the D so far, to which `damage` is added. */
void soften_by_damage(const Card *card, State *state, int direction, double damage) {
    double most = card->softening[direction].most;
    double onset = card->softening[direction].onset;
    if (most <= 0) return;
    double scale = most / log1p(1 / onset);
    double *loss = &state->stiffness_loss[direction];
    double so_far = onset * expm1(*loss / scale);
    double miner = fmin(so_far + damage, 1);
    *loss = fmax(*loss, scale * log1p(miner / onset));
}

/* How the interaction rule shares a cycle between tension and compression. Tension takes all of it down to R = -3.
 * Compression takes none until R = -1, and all from R = -3. Returns the u to which the strength in tension falls. */
static double share_out(const Card *card, int direction, double mean, double amplitude, double share[SENSES]) {
    /* -mean / amplitude: 0 at R = -1, 1/2 at R = -3, and 1 once the cycle has no tension */
    double pressed = fmin(fmax(-mean, 0) / fmax(amplitude, 1e-300), 1);
    share[TENSION] = fmin(2 - 2 * pressed, 1);
    share[COMPRESSION] = fmin(2 * pressed, 1);
    double u_tension = (amplitude + mean) / card->strength[tension_mode(direction)];
    double u_compression = (amplitude - mean) / card->strength[compression_mode(direction)];
    return fmax(u_tension, share[TENSION] * u_compression);
}

/* The utilisation to which a cycle takes the strength in tension, by the interaction rule. */
double use_in_tension(const Card *card, int direction, double mean, double amplitude) {
    double share[SENSES] = {0};
    if (direction == IN_PLANE_SHEAR) mean = fabs(mean);
    return share_out(card, direction, mean, amplitude, share);
}

/* Applies a block of like cycles to one direction, among others whose largest use_in_tension is `u_max`.
 *
 * By the linear rule, the peak with the larger utilisation takes all the cycles, and the other takes them in the ratio
 * of the two utilisations. With an interaction e, cycles in tension count ((1 - u) / (1 - u_max))^(e - 1) times.
 * That gives the life of Wahl's (2001) strength loss (n / N)^nu, with e = 1 / nu. */
void apply_among(const Card *card, State *state, int direction, double mean, double amplitude, double cycles,
                 double u_max) {
    if (card->life[direction].model == NO_LIFE_MODEL || cycles <= 0) return;
    if (direction == IN_PLANE_SHEAR) mean = fabs(mean);
    int mode[SENSES] = {tension_mode(direction), compression_mode(direction)};
    double peak[SENSES] = {amplitude + mean, amplitude - mean};
    double u[SENSES] = {peak[TENSION] / card->strength[mode[TENSION]],
                        peak[COMPRESSION] / card->strength[mode[COMPRESSION]]};
    int major = u[COMPRESSION] > u[TENSION]; /* the sense with the larger utilisation */
    if (u[major] <= 0) return;
    double u_major = u[major];
    double share[SENSES] = {u[TENSION] / u_major, u[COMPRESSION] / u_major}; /* of the cycles */
    double weight[SENSES] = {1, 1};                                          /* on their damage */
    if (card->interaction > 0 && !has_strength_curve(card, direction)) {
        u[TENSION] = share_out(card, direction, mean, amplitude, share);
        double reach = 1 - fmax(u_max, u[TENSION]);
        if (reach > 0) weight[TENSION] = pow((1 - u[TENSION]) / reach, card->interaction - 1);
    }
    double log_n = log_life(card, direction, mean, amplitude);
    double miner = cycles * exp(-log_n); /* n / N */
    for (int sense = 0; sense < (direction == IN_PLANE_SHEAR ? 1 : SENSES); sense++)
        if (u[sense] > 0) {
            double own_cycles = share[sense] * cycles;
            double own_miner = share[sense] * weight[sense] * miner;
            weaken(card, state, mode[sense], u[sense], log_n, own_cycles, own_miner, share[sense] == 1);
        }
    soften(card, state, direction, peak[major], u_major, log_n, cycles);
    soften_by_damage(card, state, direction, miner);
}

/* Ages one state in place by `cycles` of one mean and amplitude (Pa), which act alone. */
void apply_cycles(const Card *card, State *state, int direction, double mean, double amplitude, double cycles) {
    apply_among(card, state, direction, mean, amplitude, cycles, 0);
}
