/* Sorting stress components into the cells that share a rainflow count (see ccx_bridge/fatigue/counting.py). */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "points.h"

/* A component's unit stresses in the measure in which distance is the difference between histories. */
static inline void measured(const Points *points, const double *measure, int64_t point, int direction, double *swing) {
    const float *unit = unit_stress(points, point, direction);
    int64_t cases = points->cases;
    memset(swing, 0, cases * sizeof *swing);
    for (int64_t k = 0; k < cases; k++)
        for (int64_t j = 0; j < cases; j++) swing[j] += unit[k] * measure[k * cases + j];
}

/* Writes `gains` (count x DIRECTIONS): 1 / cos of the angle between each component and the unit vector whose count it
 * takes, but at most 2. `count_of` (count x DIRECTIONS) names that row of `counted` (counts x cases).
 * `measure` is cases x cases. */
VECTORISED void find_gains(const Points *points, const double *measure, const double *counted, int64_t count,
                           const int64_t *chosen, const int64_t *count_of, float *gains) {
    int64_t cases = points->cases;
    for (int64_t row = 0; row < count * DIRECTIONS; row++) {
        double swing[cases];
        double square = 0, along = 0; /* |swing|^2, and swing . counted */
        measured(points, measure, chosen[row / DIRECTIONS], row % DIRECTIONS, swing);
        for (int64_t j = 0; j < cases; j++) {
            square += swing[j] * swing[j];
            along += swing[j] * counted[count_of[row] * cases + j];
        }
        gains[row] = along != 0 ? fmin(sqrt(square) / fabs(along), 2) : 1;
    }
}

/* Writes `cells` (count x DIRECTIONS x cases): the direction of each component's measured unit stresses, on a grid.
 * Its spacing is `fine` where their size exceeds `matters` (count x DIRECTIONS, in Pa), and else `coarse`.
 * `measure` is cases x cases. */
VECTORISED void find_cells(const Points *points, const double *measure, const double *matters, double fine,
                           double coarse, int64_t count, const int64_t *chosen, int8_t *cells) {
    int64_t cases = points->cases;
    for (int64_t row = 0; row < count * DIRECTIONS; row++) {
        double swing[cases];
        double square = 0;
        double largest = 0;
        measured(points, measure, chosen[row / DIRECTIONS], row % DIRECTIONS, swing);
        for (int64_t j = 0; j < cases; j++) {
            square += swing[j] * swing[j];
            largest = fabs(swing[j]) > fabs(largest) ? swing[j] : largest;
        }
        double size = sqrt(square);
        double scale = 0; /* its sign gives a history and its negative the same cell */
        if (size > 0) {
            double spacing = size > matters[row] ? fine : coarse;
            scale = copysign(1 / (size * spacing), largest);
        }
        for (int64_t j = 0; j < cases; j++) {
            double on_grid = scale * swing[j];
            cells[row * cases + j] = (int8_t)(on_grid + copysign(0.5, on_grid)); /* rounded */
        }
    }
}

/* Numbers the distinct `rows` (count x width) as they first appear. Writes each row's number to `number_of` and each
 * number's first row to `first_of` (count each). Returns how many there are, or -1 when out of memory. */
int64_t number_rows(const int8_t *rows, int64_t count, int64_t width, int64_t *number_of, int64_t *first_of) {
    int64_t slots = 1, found = 0;
    while (slots < 2 * count) slots *= 2;
    int32_t *table = calloc(slots, sizeof *table); /* a row's number and 1, by its hash */
    if (!table) return -1;
    for (int64_t i = 0; i < count; i++) {
        const int8_t *row = rows + i * width;
        uint64_t hash = 0;
        for (int64_t j = 0; j < width; j++) hash = (hash + (uint8_t)row[j]) * 0x9e3779b97f4a7c15u;
        int64_t slot = (hash >> 32) & (slots - 1);
        while (table[slot] && memcmp(rows + first_of[table[slot] - 1] * width, row, width))
            slot = (slot + 1) & (slots - 1);
        if (!table[slot]) {
            first_of[found++] = i;
            table[slot] = (int32_t)found;
        }
        number_of[i] = table[slot] - 1;
    }
    free(table);
    return found;
}
