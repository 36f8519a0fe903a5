/* The product that averages stresses over the stress length (see ccx_bridge/mesh/averaging.py). */
#include <string.h>

#include "lanes.h"
#include "laws.h"

enum { AT_ONCE = 5 }; /* groups of LANES columns whose sums stay in registers */

/* The first `groups` groups of columns of one row of the product. That row of W has the entries `first` to `end`. */
static inline __attribute__((always_inline)) void sum_rows(int groups, int first, int end, const int32_t *indices,
                                                           const float *weights, int64_t width, const float *values,
                                                           float *result) {
    Lanes sums[AT_ONCE] = {0};
    for (int k = first; k < end; k++)
        for (int j = 0; j < groups; j++) sums[j] += weights[k] * ((const Lanes *)(values + indices[k] * width))[j];
    for (int j = 0; j < groups; j++) ((Lanes *)result)[j] = sums[j];
}

/* result = W values, for `rows` rows of the compressed sparse matrix W, whose `starts` (rows + 1) point into `indices`
 * and `weights`. `values` is (columns of W) x width, and `result` is rows x width, in the same unit. */
VECTORISED void sparse_product(int64_t rows, const int32_t *starts, const int32_t *indices, const float *weights,
                               int64_t width, const float *values, float *result) {
    for (int64_t row = 0; row < rows; row++, result += width) {
        int first = starts[row];
        int end = starts[row + 1];
        int64_t done = 0;
        for (; done + AT_ONCE * LANES <= width; done += AT_ONCE * LANES)
            sum_rows(AT_ONCE, first, end, indices, weights, width, values + done, result + done);
        for (; done + 2 * LANES <= width; done += 2 * LANES)
            sum_rows(2, first, end, indices, weights, width, values + done, result + done);
        for (; done + LANES <= width; done += LANES)
            sum_rows(1, first, end, indices, weights, width, values + done, result + done);
        if (done < width && width >= LANES) { /* the last columns overlap those before */
            sum_rows(1, first, end, indices, weights, width, values + width - LANES, result + width - LANES);
            continue;
        }
        for (; done < width; done++) {
            float sum = 0;
            for (int k = first; k < end; k++) sum += weights[k] * values[indices[k] * width + done];
            result[done] = sum;
        }
    }
}
