/* CalculiX lists an entry of the matrix each time that an element and its constraints reach it, and sorts out the
 * repeats afterwards. For layered shells that list is twenty times the matrix. Most repeats are dropped here at
 * once. */
#include <string.h>

#include "solver.h"

enum { SLOT_BITS = 18 };

void __real_insert(int *column_starts, int **rows, int **next, int *first, int *second, int *listed, int *room);
void __wrap_insert(int *column_starts, int **rows, int **next, int *first, int *second, int *listed, int *room) {
    static uint64_t recent[1 << SLOT_BITS];
    if (*first == *second) return;
    if (*listed == 0) memset(recent, 0, sizeof recent); /* a new matrix */
    uint64_t low = *first < *second ? *first : *second;
    uint64_t high = *first + *second - low;
    uint64_t entry = low << 32 | high;
    uint64_t hash = entry * 0x9e3779b97f4a7c15u;
    uint64_t *slot = &recent[hash >> (64 - SLOT_BITS)];
    if (*slot == entry) return;
    *slot = entry;
    __real_insert(column_starts, rows, next, first, second, listed, room);
}
