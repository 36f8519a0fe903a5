/* Gradual loss of strength and stiffness (Shokrieh and Lessard), joined between blocks by equivalent cycles. */
#include <math.h>

#include "laws.h"

static const double LN4 = 1.3862943611198906;

/* The share of the way from the new value to the final one is  w = 1 - (1 - x^inner)^(1/outer),
 * where x = (log n - log 0.25) / (log N - log 0.25).
 * Finds the equivalent cycles that give the present w on this curve, adds the block, and returns the new w. */
static double along_curve(double w, double outer, double inner, double log_n, double cycles) {
    if (w >= 1) return w;
    double length = log_n + LN4;
    double equivalent = length * pow(-expm1(outer * log1p(-w)), 1 / inner);
    double added = 4 * cycles * exp(-equivalent);
    if (added < 1e-12) return w;
    double x = (equivalent + log1p(added)) / length;
    return x >= 1 ? 1 : fmax(w, -expm1(log1p(-pow(x, inner)) / outer));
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

/* Applies a block of like cycles to one direction. The peak that uses more of its static strength governs and
 * takes all the cycles. The other peak of a reversing cycle takes them in the ratio of the two uses. */
void apply_cycles(const Card *card, State *state, int direction, double mean, double amplitude, double cycles) {
    if (card->life[direction].model == NO_LIFE_MODEL || cycles <= 0) return;
    if (direction == IN_PLANE_SHEAR) mean = fabs(mean);
    int mode[2] = {tension_mode(direction), compression_mode(direction)};
    double peak[2] = {amplitude + mean, amplitude - mean};
    double use[2] = {peak[0] / card->strength[mode[0]], peak[1] / card->strength[mode[1]]};
    int major = use[1] > use[0], minor = !major;
    if (use[major] <= 0) return;
    double log_n = log_life(card, direction, mean, amplitude);
    double miner = cycles * exp(-log_n), ratio = use[minor] / use[major];
    weaken(card, state, mode[major], use[major], log_n, cycles, miner, 1);
    if (ratio > 0 && direction != IN_PLANE_SHEAR)
        weaken(card, state, mode[minor], use[minor], log_n, ratio * cycles, ratio * miner, 0);
    soften(card, state, direction, peak[major], use[major], log_n, cycles);
}
