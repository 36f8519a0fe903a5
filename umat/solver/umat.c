/* The user material: stress and tangent of a ply or a cohesive element in global axes, and the update of its state.
 *
 * A ply's increment is solved with the stiffness at its start, and the damage that it does counts from the next one.
 * Newton's method therefore always sees an elastic ply. So it is with a cohesive element's fatigue, but not its
 * softening. In a block program (program.c), a step ages the ply first, by the strains of the two steps before. */
#include <math.h>
#include <string.h>

#include "solver.h"

enum { STATE_VARIABLES = sizeof(State) / sizeof(double) + PLY_STRESSES };

/* A cohesive element's state variables. */
typedef struct {
    CohesiveState state;
    double traction[3], jump[3];
    double viscous_energy; /* per area */
} Glue;

/* Constants left off the end are zero. */
Card read_card(const double *constants, int count) {
    Card card = {0};
    if (count < 10 || (size_t)count > sizeof card / sizeof(double))
        die("wrong number of constants in *USER MATERIAL");
    memcpy(&card, constants, count * sizeof(double));
    return card;
}

/* rotation[c] holds the ply strains 11 22 12 13 23 33 of a unit global strain 11 22 33 12 13 23; shears are angles. */
static void strain_rotation(const double axes[3][3], double rotation[6][6]) {
    static const int ply[6][2] = {{0, 0}, {1, 1}, {0, 1}, {0, 2}, {1, 2}, {2, 2}};
    static const int global[6][2] = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}};
    for (int r = 0; r < 6; r++) {
        const double *a = axes[ply[r][0]];
        const double *b = axes[ply[r][1]];
        for (int c = 0; c < 6; c++) { /* the strain between the axes a and b is a_i e_ij b_j, or twice that in shear */
            int i = global[c][0];
            int j = global[c][1];
            rotation[c][r] = (a[i] * b[j] + a[j] * b[i]) * (a == b ? 0.5 : 1);
        }
    }
}

static double dot(const double a[6], const double b[6]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4] + a[5] * b[5];
}

/* The present stress is the larger peak of cycles with the card's ratio R. */
static void update_state(const Card *card, State *state, const double stress[DIRECTIONS], double cycles) {
    /* The smaller peak over the larger one. */
    double other = fabs(card->stress_ratio) > 1 ? 1 / card->stress_ratio : card->stress_ratio;
    double inverse[MODES], index[MODES];
    State before = *state;
    for (int direction = 0; direction < DIRECTIONS; direction++)
        if (!direction_is_lost(card, &before, direction)) {
            double mean = stress[direction] * (1 + other) / 2;
            double amplitude = fabs(stress[direction]) * (1 - other) / 2;
            apply_cycles(card, state, direction, mean, amplitude, cycles);
        }
    inverse_strengths(card, state, inverse);
    hashin(inverse, stress, index);
    set_failed(state, failing_modes(index));
}

/* The state after some cycles between two stresses. Returns Hashin's largest index at those. */
static double after_cycles(const Card *card, State *state, const double peaks[2][6], double cycles) {
    double inverse[MODES];
    double index[MODES];
    double largest = 0;
    State before = *state;
    for (int d = 0; d < DIRECTIONS; d++)
        if (!direction_is_lost(card, &before, d)) {
            double mean = (peaks[0][d] + peaks[1][d]) / 2;
            double amplitude = fabs(peaks[0][d] - peaks[1][d]) / 2;
            apply_cycles(card, state, d, mean, amplitude, cycles);
        }
    inverse_strengths(card, state, inverse);
    for (int k = 0; k < 2; k++) {
        hashin(inverse, peaks[k], index);
        set_failed(state, failing_modes(index));
        for (int mode = 0; mode < MODES; mode++) largest = fmax(largest, index[mode]);
    }
    return largest;
}

/* Once in each step of a block program, by the cycles that are due. A first failure is timed by bisection. */
static void age_by_program(const Card *card, PlyVariables *ply) {
    Stiffness q = ply_stiffness(card, &ply->state);
    double peaks[2][6];
    for (int k = 0; k < 2; k++) {
        double strain[6] = {ply->peaks[k][0], ply->peaks[k][1], ply->peaks[k][2]};
        ply_stress(&q, strain, peaks[k]);
    }
    State before = ply->state;
    State at_failure;
    ply->index = after_cycles(card, &ply->state, peaks, cycles_due.cycles);
    ply->aged_in_step = cycles_due.step;
    ply->fibres_failed = has_failed(&ply->state, FIBRE_TENSION) || has_failed(&ply->state, FIBRE_COMPRESSION);
    ply->matrix_failed = (int)ply->state.failed >> MATRIX_TENSION != 0;
    if (before.failed || !ply->state.failed) return;
    double low = 0, high = 1; /* shares of the cycles, between which it fails */
    at_failure = ply->state;
    for (int halving = 0; halving < 20; halving++) {
        State trial = before;
        double middle = (low + high) / 2;
        after_cycles(card, &trial, peaks, middle * cycles_due.cycles);
        if (trial.failed) {
            high = middle;
            at_failure = trial;
        } else {
            low = middle;
        }
    }
    ply->failed_at = cycles_due.from + high * (cycles_due.to - cycles_due.from);
    ply->first_mode = __builtin_ffs((int)at_failure.failed);
}

/* Both materials answer in their own axes, in the order of strain_rotation. */
typedef struct { double stress[6], tangent[6][6]; } Answer;

static Answer ply(const double *constants, int count, const double strain[6], double time_step, const State *old,
                  State *state) {
    Card card = read_card(constants, count);
    int follows_program = runs_program && card.law == UPDATE_STATE;
    if (follows_program) {
        PlyVariables *variables = memmove(state, old, sizeof *variables);
        if (variables->aged_in_step != cycles_due.step) age_by_program(&card, variables);
    } else {
        *state = *old;
    }
    Stiffness q = ply_stiffness(&card, state);
    Answer answer;
    ply_stress(&q, strain, answer.stress);
    for (int c = 0; c < 6; c++) {
        double unit[6] = {0};
        unit[c] = 1;
        ply_stress(&q, unit, answer.tangent[c]);
    }
    if (card.law == UPDATE_STATE && !follows_program)
        update_state(&card, state, answer.stress, card.cycle_rate * time_step);
    memcpy(state + 1, answer.stress, PLY_STRESSES * sizeof(double));
    return answer;
}

/* The jump is the thin brick's strain across itself, times its thickness. A session is sent the law's secants for the
 * same points, so there the element adds nothing but its place in the matrix. */
static Answer interface(const double *constants, int count, const double strain[6], double time_step, const Glue *old,
                        Glue *glue) {
    CohesiveCard card = {0};
    Answer answer = {0};
    if (count < 10 || (size_t)count > sizeof card / sizeof(double))
        die("wrong number of constants for a cohesive material");
    if (serves_solid) return answer;
    memcpy(&card, constants, count * sizeof(double));
    double jump[3];
    double damage[SPRINGS];
    /* Viscosity lets dt / (dt + viscosity) of the new damage take effect. */
    double share = card.viscosity > 0 ? time_step / (time_step + card.viscosity) : 1;
    for (int i = 0; i < 3; i++) jump[i] = strain[3 + i] * card.thickness;
    Glue before = *old;
    Response r = cohesive_response(&card, &before.state, jump, share, &glue->state);
    Response inviscid = share < 1 ? cohesive_response(&card, &before.state, jump, 1, &(CohesiveState){0}) : r;
    glue->viscous_energy = before.viscous_energy;
    for (int i = 0; i < 3; i++) {
        glue->viscous_energy += (r.traction[i] - inviscid.traction[i]) * (jump[i] - before.jump[i]);
        glue->jump[i] = jump[i];
        glue->traction[i] = answer.stress[3 + i] = r.traction[i];
        for (int j = 0; j < 3; j++) /* CalculiX takes the symmetric part */
            answer.tangent[3 + i][3 + j] = (r.tangent[i][j] + r.tangent[j][i]) / 2 * card.thickness;
    }
    if (card.cycle_rate > 0) {
        cohesive_fatigue_rates(&card, &glue->state, jump, damage);
        for (int k = 0; k < SPRINGS; k++) damage[k] *= card.cycle_rate * time_step;
        cohesive_add_damage(&card, &glue->state, jump, damage);
    }
    return answer;
}

void bladelife_umat_(const double *constants, const int *count, const int *state_count, const double axes[3][3],
                     const double strain[6], const double *time_step, const void *old_state, void *state,
                     double stress[6], double tangent[21]) {
    int is_ply = constants[0] < BILINEAR;
    if (*state_count < (is_ply ? STATE_VARIABLES : (int)(sizeof(Glue) / sizeof(double))))
        die("the user material needs *DEPVAR with 14 variables for a ply, and 11 for a cohesive element");
    double rotation[6][6];
    double local[6] = {0};
    double response[6];
    strain_rotation(axes, rotation);
    for (int c = 0; c < 6; c++)
        for (int r = 0; r < 6; r++)
            local[r] += rotation[c][r] * strain[c] * (c < 3 ? 1 : 2); /* tensor shears come in */
    Answer answer = is_ply ? ply(constants, *count, local, *time_step, old_state, state)
                           : interface(constants, *count, local, *time_step, old_state, state);
    /* With the rotation T, the global stress is T' stress, and the tangent is one triangle of T' tangent T. */
    for (int c = 0, entry = 0; c < 6; c++) {
        stress[c] = dot(rotation[c], answer.stress);
        for (int r = 0; r < 6; r++) response[r] = dot(answer.tangent[r], rotation[c]);
        for (int d = 0; d <= c; d++) tangent[entry++] = dot(rotation[d], response);
    }
}
