/* Hashin's criteria and the stiffness of many points at once. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "points.h"

int64_t card_size(void) { return sizeof(Card) / sizeof(double); }

/* More than any of a point's indices can be while each case's factor stays within its bounds (middle, half the range). */
static inline double index_bound(const Points *points, int64_t point, const float (*bounds)[2], const double inverse[MODES]) {
    float use[DIRECTIONS];
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        const float *unit = unit_stress(points, point, direction);
        float middle = 0, swing = 0;
        for (int64_t k = 0; k < points->cases; k++) middle += unit[k] * bounds[k][0], swing += fabsf(unit[k]) * bounds[k][1];
        use[direction] = larger((swing + middle) * inverse[tension_mode(direction)], (swing - middle) * inverse[compression_mode(direction)]);
    }
    float normal = larger(use[FIBRE], use[TRANSVERSE]);
    return 1.001 * sqrtf(normal * normal + use[IN_PLANE_SHEAR] * use[IN_PLANE_SHEAR]);
}

/* The largest squared index that one of Hashin's criteria gives each of its modes, as hashin() shares them out. */
static inline void widen_squares(const float *normals, const float *shears, int64_t length, const double inverse[MODES],
                                 int direction, float squares[MODES]) {
    float per_tension = inverse[tension_mode(direction)], per_compression = -inverse[compression_mode(direction)];
    float per_shear = inverse[SHEAR], tension = 0, compression = 0, sheared = squares[SHEAR];
#pragma omp simd reduction(max : tension, compression, sheared)
    for (int64_t t = 0; t < length; t++) {
        float normal = larger(normals[t] * per_tension, normals[t] * per_compression), shear = shears[t] * per_shear;
        float own = normal * normal, other = shear * shear;
        float for_normal = own >= other ? own + other : own, for_shear = own >= other ? other : own + other;
        tension = larger(normals[t] >= 0 ? for_normal : 0, tension);
        compression = larger(normals[t] < 0 ? for_normal : 0, compression);
        sheared = larger(for_shear, sheared);
    }
    squares[tension_mode(direction)] = tension;
    squares[compression_mode(direction)] = compression;
    squares[SHEAR] = sheared;
}

/* Hashin's indices, each at its own worst instant.
 * `instants` is cases x length. A point that cannot reach `least` gets zeros. Returns 0, or -1 when out of memory. */
VECTORISED int64_t worst_indices(const Points *points, const float *instants, int64_t length, const float (*bounds)[2],
                                 double least, int64_t count, const int64_t *chosen, const State *states, double *indices) {
    float *history = malloc(DIRECTIONS * length * sizeof *history);
    if (!history) return -1;
    for (int64_t i = 0; i < count; i++) {
        double inverse[MODES], *worst = indices + i * MODES;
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
            widen_squares(history + direction * length, history + IN_PLANE_SHEAR * length, length, inverse, direction, squares);
        for (int mode = 0; mode < MODES; mode++) worst[mode] = sqrt(squares[mode]);
    }
    free(history);
    return 0;
}

/* E1, E2 and G12 over their new values. */
void stiffness_shares(const Card *cards, const int64_t *card_of, int64_t count, const State *states, double *shares) {
    for (int64_t i = 0; i < count; i++)
        for (int direction = 0; direction < DIRECTIONS; direction++)
            shares[i * DIRECTIONS + direction] = stiffness_left(&cards[card_of[i]], &states[i], direction);
}

void lost_directions(const Card *cards, const int64_t *card_of, int64_t count, const State *states, _Bool *lost) {
    for (int64_t i = 0; i < count; i++)
        for (int direction = 0; direction < DIRECTIONS; direction++)
            lost[i * DIRECTIONS + direction] = direction_is_lost(&cards[card_of[i]], &states[i], direction);
}

/* Q11, Q22, Q12 and Q66. */
void plane_stiffnesses(const Card *cards, const int64_t *card_of, int64_t count, const State *states, double *terms) {
    for (int64_t i = 0; i < count; i++, terms += 4) {
        Stiffness q = ply_stiffness(&cards[card_of[i]], &states[i]);
        terms[0] = q.q11, terms[1] = q.q22, terms[2] = q.q12, terms[3] = q.q66;
    }
}

/* Turns the stresses in the plane (points x PLY_STRESSES x cases), in place, into strains, or with `back`, strains into
 * stresses. */
void to_strains(const Card *cards, const int64_t *card_of, int64_t count, const State *states, int64_t cases, int64_t back,
                float *values) {
    for (int64_t i = 0; i < count; i++, values += PLY_STRESSES * cases) {
        Stiffness q = ply_stiffness(&cards[card_of[i]], &states[i]);
        double determinant = q.q11 * q.q22 - q.q12 * q.q12;
        float a11 = back ? q.q11 : q.q22 / determinant, a22 = back ? q.q22 : q.q11 / determinant;
        float a12 = back ? q.q12 : -q.q12 / determinant, a66 = back ? q.q66 : 1 / q.q66;
        for (int64_t k = 0; k < cases; k++) {
            float along = values[k], across = values[cases + k];
            values[k] = a11 * along + a12 * across;
            values[cases + k] = a12 * along + a22 * across;
            values[2 * cases + k] *= a66;
        }
    }
}
