/* The product that averages stresses over the stress length (see ccx_bridge/mesh/averaging.py). */
#include "lanes.h"
#include "laws.h"

enum { AT_ONCE = 5 }; /* groups of LANES columns whose sums stay in registers */

/* Rows of `width` numbers lie in pairs, and a pair starts every `stride` numbers. */
static inline int64_t start_of(int64_t row, int64_t width, int64_t stride) {
    return (row >> 1) * stride + (row & 1) * width;
}

/* One row of W: its entries `first` to `end`, and the layout of the values that they multiply. */
typedef struct {
    int first, end;
    const int32_t *indices;
    const float *weights;
    int64_t width, stride;
} Row;

/* The first `groups` groups of columns of one row of the product. */
static inline __attribute__((always_inline)) void sum_rows(int groups, Row row, const float *values, float *result) {
    Lanes sums[AT_ONCE] = {0};
    for (int k = row.first; k < row.end; k++) {
        const Lanes *source = (const Lanes *)(values + start_of(row.indices[k], row.width, row.stride));
        for (int j = 0; j < groups; j++) sums[j] += row.weights[k] * source[j];
    }
    for (int j = 0; j < groups; j++) ((Lanes *)result)[j] = sums[j];
}

/* results = W values, for the rows `first` to `end` of the compressed sparse matrix W, whose `starts` point into
 * `indices` and `weights`. `values` and `results` have the same unit, and their rows lie as in start_of. */
VECTORISED void sparse_product(int64_t first, int64_t end, const int32_t *starts, const int32_t *indices,
                               const float *weights, int64_t width, const float *values, int64_t stride,
                               float *results, int64_t result_stride) {
    for (int64_t number = first; number < end; number++) {
        Row row = {starts[number], starts[number + 1], indices, weights, width, stride};
        float *result = results + start_of(number, width, result_stride);
        int64_t done = 0;
        for (; done + AT_ONCE * LANES <= width; done += AT_ONCE * LANES)
            sum_rows(AT_ONCE, row, values + done, result + done);
        for (; done + 2 * LANES <= width; done += 2 * LANES) sum_rows(2, row, values + done, result + done);
        for (; done + LANES <= width; done += LANES) sum_rows(1, row, values + done, result + done);
        if (done < width && width >= LANES) { /* the last columns overlap those before */
            sum_rows(1, row, values + width - LANES, result + width - LANES);
            continue;
        }
        for (; done < width; done++) {
            float sum = 0;
            for (int k = row.first; k < row.end; k++)
                sum += weights[k] * values[start_of(indices[k], width, stride) + done];
            result[done] = sum;
        }
    }
}
