/* Counts one combination of the unit load cases, and keeps its cycles in a form that nearby combinations can share.
 *
 * A cycle is a pair of instants, so any point's mean and amplitude in that cycle follow from the case factors at the
 * two instants. Cycles are gathered in classes, each a row: cycles per year, mean factors, amplitude factors. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "laws.h"

enum { AMPLITUDE_CLASSES = 32, MEAN_CLASSES = 8, CLASSES = AMPLITUDE_CLASSES * MEAN_CLASSES };
static const double CLASS_SLOPE = 10; /* a class's amplitude does the damage of its cycles at this slope */

int64_t most_classes(void) { return CLASSES; }

VECTORISED static void combine(const double *by_case, int64_t length, int64_t cases, const double *weights, double *series) {
    memset(series, 0, length * sizeof *series);
    for (int64_t k = 0; k < cases; k++)
        for (int64_t t = 0; t < length; t++) series[t] += weights[k] * by_case[k * length + t];
}

static int class_of(double share, int classes) { return share >= 1 ? classes - 1 : (int)(share * classes); }

/* `by_time` (length x cases) and `by_case` (its transpose) hold records that start at `starts` and recur `repeats`
 * times a year. Writes the classes, largest first, and the instants of the lowest and highest value.
 * Returns the number of classes, or -1 when out of memory. */
VECTORISED int64_t count_classes(const double *by_time, const double *by_case, int64_t cases, const int64_t *starts,
                                 const double *repeats, int64_t records, const double *weights, float *rows,
                                 int64_t extremes[2]) {
    int64_t length = starts[records], width = 3 + 2 * cases, used = 0;
    double *series = calloc(2 * length + CLASSES * width, sizeof *series);
    int64_t *stack = malloc(3 * length * sizeof *stack);
    if (!series || !stack) return free(series), free(stack), -1;
    double *count = series + length, *sums = count + length;
    int64_t *first = stack + length, *second = first + length;

    combine(by_case, length, cases, weights, series);
    double low = series[0], high = series[0];
    extremes[0] = extremes[1] = 0;
    for (int64_t t = 1; t < length; t++) {
        if (series[t] < low) low = series[t], extremes[0] = t;
        if (series[t] > high) high = series[t], extremes[1] = t;
    }
    for (int64_t record = 0; record < records; record++) {
        const double *values = series + starts[record], *factors = by_time + starts[record] * cases;
        int64_t cycles = rainflow(values, starts[record + 1] - starts[record], stack, first, second, count);
        for (int64_t c = 0; c < cycles; c++) {
            int rising = values[second[c]] > values[first[c]];
            int64_t peak = rising ? second[c] : first[c], valley = rising ? first[c] : second[c];
            double range = (values[peak] - values[valley]) / (high - low);
            double level = ((values[peak] + values[valley]) / 2 - low) / (high - low);
            double n = count[c] * repeats[record], square = range * range, fourth = square * square;
            double *sum = sums + width * (class_of(range, AMPLITUDE_CLASSES) * MEAN_CLASSES + class_of(level, MEAN_CLASSES));
            sum[0] += n, sum[1] += n * range, sum[2] += n * fourth * fourth * square;
            for (int64_t k = 0; k < cases; k++) {
                sum[3 + k] += n * (factors[peak * cases + k] + factors[valley * cases + k]);
                sum[3 + cases + k] += n * (factors[peak * cases + k] - factors[valley * cases + k]);
            }
        }
    }
    for (int class = CLASSES - 1; class >= 0; class--) {
        const double *sum = sums + class * width;
        if (sum[2] <= 0) continue;
        double equivalent = pow(sum[2] / sum[0], 1 / CLASS_SLOPE) / (sum[1] / sum[0]);
        float *row = rows + used++ * (1 + 2 * cases);
        row[0] = (float)sum[0];
        for (int64_t k = 0; k < cases; k++) {
            row[1 + k] = (float)(sum[3 + k] / (2 * sum[0]));
            row[1 + cases + k] = (float)(equivalent * sum[3 + cases + k] / (2 * sum[0]));
        }
    }
    free(series), free(stack);
    return used;
}
