/* The stiffness of a ply after gradual and sudden loss. */
#include "laws.h"

/* Any cycle softens a ply a little by the default law. Below this share that is left out, so that only the plies which
 * do age change the blade's matrix. */
static const double UNFELT = 1e-3;

/* The sudden rules of Shokrieh and Lessard (2000): broken fibres take everything, a matrix failure takes E2,
 * and a shear failure takes G12. */
int direction_is_lost(const Card *card, const State *state, int direction) {
    if (state->failed == 0) return 0;
    if (card->isotropic != 0 || has_failed(state, FIBRE_TENSION) || has_failed(state, FIBRE_COMPRESSION)) return 1;
    return has_failed(state, tension_mode(direction)) || has_failed(state, compression_mode(direction));
}

/* The direction's modulus over its new value. */
double stiffness_left(const Card *card, const State *state, int direction) {
    double loss = state->stiffness_loss[direction];
    double left = card->softening[direction].most > 0 && loss < UNFELT ? 1 : 1 - loss;
    if (direction_is_lost(card, state, direction) && left > card->failed_stiffness) return card->failed_stiffness;
    return left;
}

/* Damage raises the diagonal of the compliance and leaves S12 = -nu12 / E1 alone, so the stiffness stays positive
 * and can only fall. Thickness strain is decoupled, which gives plane stress in every ply of a shell.
 * G13 and G23 belong to the whole laminate (see docs/theory.md) and do not degrade. */
Stiffness ply_stiffness(const Card *card, const State *state) {
    double s11 = 1 / (card->e1 * stiffness_left(card, state, FIBRE));
    double s22 = 1 / (card->e2 * stiffness_left(card, state, TRANSVERSE));
    double s12 = -card->nu12 / card->e1;
    double determinant = s11 * s22 - s12 * s12;
    return (Stiffness){
        .q11 = s22 / determinant,
        .q22 = s11 / determinant,
        .q12 = -s12 / determinant,
        .q66 = card->g12 * stiffness_left(card, state, IN_PLANE_SHEAR),
        .g13 = card->g13,
        .g23 = card->g23,
        .e3 = card->e3,
    };
}
