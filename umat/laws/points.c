/* Hashin's criteria and the stiffness of many points at once. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "points.h"

/* How many constants a card has. */
int64_t card_size(void) { return sizeof(Card) / sizeof(double); }

/* More than any of a point's indices can be while each case's factor stays within its bounds (middle, half the
 * range). */
static inline double index_bound(const Points *points, int64_t point, const float (*bounds)[2],
                                 const double inverse[MODES]) {
    float utilisation[DIRECTIONS];
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        const float *unit = unit_stress(points, point, direction);
        float middle = 0, swing = 0; /* the stress stays within middle +- swing */
        for (int64_t k = 0; k < points->cases; k++) {
            middle += unit[k] * bounds[k][0];
            swing += fabsf(unit[k]) * bounds[k][1];
        }
        float u_compression = (swing - middle) * inverse[compression_mode(direction)];
        float u_tension = (swing + middle) * inverse[tension_mode(direction)];
        utilisation[direction] = larger(u_tension, u_compression);
    }
    float normal = larger(utilisation[FIBRE], utilisation[TRANSVERSE]);
    float shear = utilisation[IN_PLANE_SHEAR];
    return 1.001 * sqrtf(normal * normal + shear * shear); /* with room for round-off */
}

/* The largest squared index that one of Hashin's criteria gives each of its modes, as hashin() shares them out. */
static inline void widen_squares(const float *normals, const float *shears, int64_t length, const double inverse[MODES],
                                 int direction, float squares[MODES]) {
    float per_tension = inverse[tension_mode(direction)];
    float per_compression = -inverse[compression_mode(direction)];
    float per_shear = inverse[SHEAR];
    float tension = 0, compression = 0;
    float sheared = squares[SHEAR];
#pragma omp simd reduction(max : tension, compression, sheared)
    for (int64_t t = 0; t < length; t++) {
        float normal = larger(normals[t] * per_tension, normals[t] * per_compression);
        float shear = shears[t] * per_shear;
        float own = normal * normal; /* (s11 / X)^2, or (s22 / Y)^2 */
        float other = shear * shear; /* (s12 / S)^2 */
        float for_normal = own >= other ? own + other : own;
        float for_shear = own >= other ? other : own + other;
        tension = larger(normals[t] >= 0 ? for_normal : 0, tension);
        compression = larger(normals[t] < 0 ? for_normal : 0, compression);
        sheared = larger(for_shear, sheared);
    }
    squares[tension_mode(direction)] = tension;
    squares[compression_mode(direction)] = compression;
    squares[SHEAR] = sheared;
}

/* Writes Hashin's `indices` (count x MODES), each at its own worst instant, for `states` (count).
 * `instants` holds the cases' factors (cases x length), and `bounds` their middles and half ranges (cases x 2).
 * A point that cannot reach the index `least` gets zeros. Returns 0, or -1 when out of memory. */
VECTORISED int64_t worst_indices(const Points *points, const float *instants, int64_t length, const float (*bounds)[2],
                                 double least, int64_t count, const int64_t *chosen, const State *states,
                                 double *indices) {
    float *history = malloc(DIRECTIONS * length * sizeof *history);
    if (!history) return -1;
    for (int64_t i = 0; i < count; i++) {
        double inverse[MODES];
        double *worst = indices + i * MODES;
        inverse_strengths(&points->cards[points->card_of[chosen[i]]], &states[i], inverse);
        memset(worst, 0, MODES * sizeof *worst);
        if (least > 0 && index_bound(points, chosen[i], bounds, inverse) < least) continue;
        memset(history, 0, DIRECTIONS * length * sizeof *history);
        for (int direction = 0; direction < DIRECTIONS; direction++) {
            const float *unit = unit_stress(points, chosen[i], direction);
            float *restrict series = history + direction * length;
            for (int64_t k = 0; k < points->cases; k++)
                for (int64_t t = 0; t < length; t++) series[t] += unit[k] * instants[k * length + t];
        }
        float squares[MODES] = {0};
        for (int direction = FIBRE; direction <= TRANSVERSE; direction++)
            widen_squares(history + direction * length, history + IN_PLANE_SHEAR * length, length, inverse, direction,
                          squares);
        for (int mode = 0; mode < MODES; mode++) worst[mode] = sqrt(squares[mode]);
    }
    free(history);
    return 0;
}

/* Writes `shares` (count x DIRECTIONS): E1, E2 and G12 over their new values. Here and below, `card_of` and `states`
 * have an entry for each of the `count` points. */
void stiffness_shares(const Card *cards, const int64_t *card_of, int64_t count, const State *states, double *shares) {
    for (int64_t i = 0; i < count; i++)
        for (int direction = 0; direction < DIRECTIONS; direction++)
            shares[i * DIRECTIONS + direction] = stiffness_left(&cards[card_of[i]], &states[i], direction);
}

/* Writes `lost` (count x DIRECTIONS): whether a failure has taken that modulus. */
void lost_directions(const Card *cards, const int64_t *card_of, int64_t count, const State *states, _Bool *lost) {
    for (int64_t i = 0; i < count; i++)
        for (int direction = 0; direction < DIRECTIONS; direction++)
            lost[i * DIRECTIONS + direction] = direction_is_lost(&cards[card_of[i]], &states[i], direction);
}

/* Writes `terms` (count x 4): Q11, Q22, Q12 and Q66, in Pa. */
void plane_stiffnesses(const Card *cards, const int64_t *card_of, int64_t count, const State *states, double *terms) {
    for (int64_t i = 0; i < count; i++, terms += 4) {
        Stiffness q = ply_stiffness(&cards[card_of[i]], &states[i]);
        terms[0] = q.q11;
        terms[1] = q.q22;
        terms[2] = q.q12;
        terms[3] = q.q66;
    }
}

/* Turns the stresses in the plane (count x PLY_STRESSES x cases, in Pa), in place, into strains by Q^-1, or with
 * `back`, strains into stresses by Q. */
void to_strains(const Card *cards, const int64_t *card_of, int64_t count, const State *states, int64_t cases,
                int64_t back, float *values) {
    for (int64_t i = 0; i < count; i++, values += PLY_STRESSES * cases) {
        Stiffness q = ply_stiffness(&cards[card_of[i]], &states[i]);
        double determinant = q.q11 * q.q22 - q.q12 * q.q12;
        float a11 = back ? q.q11 : q.q22 / determinant;
        float a22 = back ? q.q22 : q.q11 / determinant;
        float a12 = back ? q.q12 : -q.q12 / determinant;
        float a66 = back ? q.q66 : 1 / q.q66;
        for (int64_t k = 0; k < cases; k++) {
            float along = values[k];
            float across = values[cases + k];
            values[k] = a11 * along + a12 * across;
            values[cases + k] = a12 * along + a22 * across;
            values[2 * cases + k] *= a66;
        }
    }
}
