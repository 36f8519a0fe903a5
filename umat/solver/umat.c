/* The user material: stress and tangent of a ply in global axes, and the update of its state.
 *
 * An increment is solved with the stiffness at its start, and the damage that it does counts from the next one.
 * Newton's method therefore always sees an elastic material. */
#include <math.h>
#include <string.h>

#include "solver.h"

enum { STATE_VARIABLES = sizeof(State) / sizeof(double) + PLY_STRESSES };

/* Constants left off the end are zero. */
Card read_card(const double *constants, int count) {
    Card card = {0};
    if (count < 10 || (size_t)count > sizeof card / sizeof(double)) die("wrong number of constants in *USER MATERIAL");
    memcpy(&card, constants, count * sizeof(double));
    return card;
}

/* rotation[c] holds the ply strains 11 22 12 13 23 33 of a unit global strain 11 22 33 12 13 23; shears are angles. */
static void strain_rotation(const double axes[3][3], double rotation[6][6]) {
    static const int ply[6][2] = {{0, 0}, {1, 1}, {0, 1}, {0, 2}, {1, 2}, {2, 2}};
    static const int global[6][2] = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}};
    for (int r = 0; r < 6; r++) {
        const double *a = axes[ply[r][0]], *b = axes[ply[r][1]];
        for (int c = 0; c < 6; c++)
            rotation[c][r] = (a[global[c][0]] * b[global[c][1]] + a[global[c][1]] * b[global[c][0]]) * (a == b ? 0.5 : 1);
    }
}

static double dot(const double a[6], const double b[6]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4] + a[5] * b[5];
}

/* The present stress is the larger peak of cycles with the card's ratio R. */
static void update_state(const Card *card, State *state, const double stress[DIRECTIONS], double cycles) {
    double other = fabs(card->stress_ratio) > 1 ? 1 / card->stress_ratio : card->stress_ratio;
    double inverse[MODES], index[MODES];
    State before = *state;
    for (int direction = 0; direction < DIRECTIONS; direction++)
        if (!direction_is_lost(card, &before, direction))
            apply_cycles(card, state, direction, stress[direction] * (1 + other) / 2,
                         fabs(stress[direction]) * (1 - other) / 2, cycles);
    inverse_strengths(card, state, inverse);
    hashin(inverse, stress, index);
    set_failed(state, failing_modes(index));
}

void bladelife_umat_(const double *constants, const int *count, const int *state_count, const double axes[3][3],
                     const double strain[6], const double *time_step, const State *old_state, State *state,
                     double stress[6], double tangent[21]) {
    if (*state_count < STATE_VARIABLES) die("the user material needs *DEPVAR with 14 variables");
    Card card = read_card(constants, *count);
    Stiffness q = ply_stiffness(&card, old_state);
    double rotation[6][6], response[6], in_ply[6] = {0};
    strain_rotation(axes, rotation);
    for (int c = 0, entry = 0; c < 6; c++) {
        ply_stress(&q, rotation[c], response);
        for (int r = 0; r < 6; r++) in_ply[r] += response[r] * strain[c] * (c < 3 ? 1 : 2); /* tensor shears come in */
        for (int d = 0; d <= c; d++) tangent[entry++] = dot(rotation[d], response);
    }
    for (int c = 0; c < 6; c++) stress[c] = dot(rotation[c], in_ply);
    *state = *old_state;
    if (card.law == UPDATE_STATE) update_state(&card, state, in_ply, card.cycle_rate * *time_step);
    memcpy(state + 1, in_ply, PLY_STRESSES * sizeof(double));
}
