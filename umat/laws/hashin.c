/* The criteria of Hashin (1980) in plane stress, with residual strengths. */
#include <math.h>

#include "laws.h"

/* 1 / residual strength; 0 for a mode that is not assessed, or whose direction carries no load any more. */
void inverse_strengths(const Card *card, const State *state, double inverse[MODES]) {
    for (int mode = 0; mode < MODES; mode++) {
        double residual = card->strength[mode] * (1 - state->strength_loss[mode]);
        int is_assessed = residual > 0 && !direction_is_lost(card, state, mode / 2);
        inverse[mode] = is_assessed ? 1 / residual : 0;
    }
}

/* fibre: (s11 / X)^2 + (s12 / S)^2      matrix: (s22 / Y)^2 + (s12 / S)^2
 *
 * X, Y and S are the residual strengths along the fibres, across them and in shear; X and Y by the stress's sign.
 * Each criterion counts for the mode of its larger term, so that pure shear does not break fibres.
 * The indices are square roots: they scale with the load, and 1 is failure. */
void hashin(const double inverse[MODES], const double stress[DIRECTIONS], double index[MODES]) {
    double shear = fabs(stress[IN_PLANE_SHEAR]) * inverse[SHEAR]; /* |s12| / S */
    for (int mode = 0; mode < SHEAR; mode++) index[mode] = 0;
    index[SHEAR] = shear;
    for (int direction = FIBRE; direction <= TRANSVERSE; direction++) {
        int mode = stress[direction] >= 0 ? tension_mode(direction) : compression_mode(direction);
        double normal = fabs(stress[direction]) * inverse[mode]; /* |s11| / X, or |s22| / Y */
        double both = sqrt(normal * normal + shear * shear);
        index[mode] = normal >= shear ? both : normal;
        if (normal < shear && both > index[SHEAR]) index[SHEAR] = both;
    }
}

/* Bit k is set if mode k fails. */
int failing_modes(const double index[MODES]) {
    int modes = 0;
    for (int mode = 0; mode < MODES; mode++) modes |= (index[mode] > 1) << mode;
    return modes;
}
