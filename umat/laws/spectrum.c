/* Counts one combination of the unit load cases, and keeps its cycles in a form that nearby combinations can share.
 *
 * A cycle is a pair of instants, so any point's mean and amplitude in that cycle follow from the case factors at the
 * two instants. Cycles are gathered in classes, each a row: cycles per year, mean factors, amplitude factors. */
#include <math.h>

#include "lanes.h"
#include "laws.h"

enum { AMPLITUDE_CLASSES = 32, MEAN_CLASSES = 8, CLASSES = AMPLITUDE_CLASSES * MEAN_CLASSES };
static const double CLASS_SLOPE = 10; /* a class's amplitude does the damage of its cycles at this slope */

enum { BLOCK = 16, TOGETHER = 6 }; /* instants and combinations that one reading of the factors serves */
enum { QUAD = 4 };

typedef double Doubles __attribute__((vector_size(LANES * sizeof(double)), aligned(sizeof(double))));
typedef double Quad __attribute__((vector_size(QUAD * sizeof(double)), aligned(sizeof(double))));

/* How many rows class_rows may write. */
int64_t most_classes(void) { return CLASSES; }

/* How many times the records' length a count needs as room for its series. */
int64_t series_room(void) { return TOGETHER + 1; }

/* Some records, one after another. Record k starts at starts[k], and recurs repeats[k] times a year. */
typedef struct {
    const double *by_time; /* length x cases */
    const float *by_case;  /* its transpose */
    const int64_t *starts;
    const double *repeats;
    int64_t records, cases;
} Records;

/* series(t) = sum over the cases of weight times factor(t), for TOGETHER combinations (`weights`: TOGETHER x cases), of
 * which the first `count` exist. `series` is TOGETHER x length. */
VECTORISED static void combine(const Records *r, int64_t count, const double *weights, double *series) {
    int64_t cases = r->cases;
    int64_t length = r->starts[r->records];
    float weight[cases][TOGETHER];
    for (int64_t k = 0; k < cases; k++)
        for (int i = 0; i < TOGETHER; i++) weight[k][i] = i < count ? (float)weights[i * cases + k] : 0;
    int64_t start = 0;
    for (; start + BLOCK <= length; start += BLOCK) {
        Lanes sum[TOGETHER][BLOCK / LANES] = {0}; /* these stay in registers */
        for (int64_t k = 0; k < cases; k++) {
            const Lanes *factors = (const Lanes *)(r->by_case + k * length + start);
            for (int i = 0; i < TOGETHER; i++)
                for (int v = 0; v < BLOCK / LANES; v++) sum[i][v] += weight[k][i] * factors[v];
        }
        for (int i = 0; i < TOGETHER; i++)
            for (int v = 0; v < BLOCK / LANES; v++)
                *(Doubles *)(series + i * length + start + v * LANES) = __builtin_convertvector(sum[i][v], Doubles);
    }
    for (; start < length; start++)
        for (int i = 0; i < TOGETHER; i++) {
            float sum = 0;
            for (int64_t k = 0; k < cases; k++) sum += weight[k][i] * r->by_case[k * length + start];
            series[i * length + start] = sum;
        }
}

/* The first instant at which a series has this value, which is one of its own. */
static int64_t instant_of(const double *series, double value) {
    int64_t t = 0;
    while (series[t] != value) t++;
    return t;
}

/* For each of `count` combinations of the cases (`weights`: count x cases), widens its `bounds` (count x 2: lowest,
 * highest) to these records, and notes the `instants` (count x 2) of the two, counted from `offset`.
 * `room` holds the records series_room() times. */
VECTORISED void widen_bounds(const Records *r, int64_t offset, int64_t count, const double *weights, double *room,
                             double *bounds, int64_t *instants) {
    int64_t length = r->starts[r->records];
    for (int64_t i = 0; i < count; i++, bounds += 2, instants += 2) {
        if (i % TOGETHER == 0) combine(r, count - i, weights + i * r->cases, room);
        const double *series = room + i % TOGETHER * length;
        double low = bounds[0];
        double high = bounds[1];
#pragma omp simd reduction(min : low) reduction(max : high)
        for (int64_t t = 0; t < length; t++) {
            low = series[t] < low ? series[t] : low;
            high = series[t] > high ? series[t] : high;
        }
        if (low < bounds[0]) instants[0] = offset + instant_of(series, low);
        if (high > bounds[1]) instants[1] = offset + instant_of(series, high);
        bounds[0] = low;
        bounds[1] = high;
    }
}

/* A share that is no number falls into the first class. */
static int class_of(double share, int classes) {
    return share >= 1 ? classes - 1 : share > 0 ? (int)(share * classes) : 0;
}

/* sum += n factors */
static inline void add_times(double *restrict sum, double n, const double *restrict factors, int64_t cases) {
    int64_t k = 0;
    for (; k + QUAD <= cases; k += QUAD) *(Quad *)(sum + k) += n * *(const Quad *)(factors + k);
    if (k < cases) sum[k] += n * factors[k];
    if (k + 1 < cases) sum[k + 1] += n * factors[k + 1];
    if (k + 2 < cases) sum[k + 2] += n * factors[k + 2];
}

/* Adds the records' cycles to `sums` (count x CLASSES x (3 + 2 cases)), which start as zeros. With n cycles a year of
 * the range r, a class sums n, n r, n r^CLASS_SLOPE, and n times the cases' factors at the peak and at the valley.
 * `weights`, `bounds` and `room` are as in widen_bounds. `stack` holds the records three times. */
VECTORISED void add_cycles(const Records *r, int64_t count, const double *weights, const double *bounds, double *room,
                           int64_t *stack, double *sums) {
    int64_t cases = r->cases;
    int64_t length = r->starts[r->records];
    int64_t width = 3 + 2 * cases;
    int64_t *first = stack + length;
    int64_t *second = first + length;
    double *counts = room + TOGETHER * length;
    for (int64_t i = 0; i < count; i++, bounds += 2, sums += CLASSES * width) {
        if (i % TOGETHER == 0) combine(r, count - i, weights + i * cases, room);
        const double *series = room + i % TOGETHER * length;
        double low = bounds[0];
        double scale = 1 / (bounds[1] - low);
        for (int64_t record = 0; record < r->records; record++) {
            const double *values = series + r->starts[record];
            const double *factors = r->by_time + r->starts[record] * cases;
            int64_t cycles = rainflow(values, r->starts[record + 1] - r->starts[record], stack, first, second, counts);
            for (int64_t c = 0; c < cycles; c++) {
                int rising = values[second[c]] > values[first[c]];
                int64_t peak = rising ? second[c] : first[c];
                int64_t valley = rising ? first[c] : second[c];
                /* Range and mean, as shares of the way between the bounds. */
                double range = (values[peak] - values[valley]) * scale;
                double mean = ((values[peak] + values[valley]) / 2 - low) * scale;
                double n = counts[c] * r->repeats[record];
                double square = range * range;
                double fourth = square * square;
                int class = class_of(range, AMPLITUDE_CLASSES) * MEAN_CLASSES + class_of(mean, MEAN_CLASSES);
                double *restrict sum = sums + width * class;
                sum[0] += n;
                sum[1] += n * range;
                sum[2] += n * fourth * fourth * square;
                add_times(sum + 3, n, factors + peak * cases, cases);
                add_times(sum + 3 + cases, n, factors + valley * cases, cases);
            }
        }
    }
}

/* Turns one combination's `sums` into `rows` (at most CLASSES x (1 + 2 cases)), largest first, and returns how many
 * there are. A row holds cycles per year, the cases' mean factors, and their amplitude factors. */
int64_t class_rows(const double *sums, int64_t cases, float *rows) {
    int64_t used = 0;
    for (int class = CLASSES - 1; class >= 0; class--) {
        const double *sum = sums + class * (3 + 2 * cases);
        const double *peaks = sum + 3;
        const double *valleys = peaks + cases;
        if (sum[2] <= 0) continue;
        double equivalent_range = pow(sum[2] / sum[0], 1 / CLASS_SLOPE); /* (sum of n r^m / sum of n)^(1/m) */
        double mean_range = sum[1] / sum[0];
        double gain = equivalent_range / mean_range;
        float *row = rows + used++ * (1 + 2 * cases);
        row[0] = (float)sum[0];
        for (int64_t k = 0; k < cases; k++) {
            row[1 + k] = (float)((peaks[k] + valleys[k]) / (2 * sum[0]));
            row[1 + cases + k] = (float)(gain * (peaks[k] - valleys[k]) / (2 * sum[0]));
        }
    }
    return used;
}
