/* Rainflow counting by the three-point rule of ASTM E1049, with the residue as half cycles. */
#include <math.h>

#include "laws.h"

/* Writes each cycle's two instants in `series` (length) and its count (1 or 0.5), and returns how many there are.
 * `stack` and the three outputs each need room for `length` entries. */
int64_t rainflow(const double *series, int64_t length, int64_t *stack, int64_t *first, int64_t *second, double *count) {
    if (length < 2) return 0;
    int64_t reversals = 1;
    double heading = 0; /* the last step that was not zero */
    stack[0] = 0;
    for (int64_t i = 1; i < length; i++) {
        double step = series[i] - series[i - 1];
        stack[reversals] = i - 1;
        reversals += step * heading < 0;
        heading = step != 0 ? step : heading;
    }
    if (heading == 0) return 0;
    stack[reversals++] = length - 1;

    int64_t cycles = 0, bottom = 0, top = 0; /* the open reversals reuse the front of the same array */
    for (int64_t r = 0; r < reversals; r++) {
        stack[top++] = stack[r];
        while (top - bottom >= 3) {
            int64_t a = stack[top - 3];
            int64_t b = stack[top - 2];
            int64_t c = stack[top - 1];
            double latest_range = fabs(series[c] - series[b]);
            double range_before = fabs(series[b] - series[a]);
            if (latest_range < range_before) break;
            int holds_start = top - bottom == 3;
            first[cycles] = a;
            second[cycles] = b;
            count[cycles++] = holds_start ? 0.5 : 1;
            if (holds_start) { /* half a cycle, and the start moves on to b */
                bottom++;
            } else { /* a whole one, and a and b leave */
                stack[top - 3] = c;
                top -= 2;
            }
        }
    }
    for (int64_t i = bottom; i + 1 < top; i++) {
        first[cycles] = stack[i];
        second[cycles] = stack[i + 1];
        count[cycles++] = 0.5;
    }
    return cycles;
}
