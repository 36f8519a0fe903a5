/* CalculiX looks for each ply's orientation by going through all names from the first. Every element of a blade has its
 * own, so that time grows as the square of the mesh. An index tells its search where to start. */
#include <search.h>
#include <string.h>

#include "solver.h"

enum { NAME_LENGTH = 80 };

typedef struct {
    char name[NAME_LENGTH];
    int number; /* from 1 on */
} Orientation;

static int by_name(const void *one, const void *other) { return memcmp(one, other, NAME_LENGTH); }

/* The number of the first orientation with the wanted name. 1 if the index does not know it, as after a renaming. */
int bladelife_orientation_(const char names[][NAME_LENGTH], const int *count, const char *wanted) {
    static void *index;
    static int indexed;
    for (; indexed < *count; indexed++) {
        Orientation *entry = allocate(1, sizeof *entry);
        memcpy(entry->name, names[indexed], NAME_LENGTH);
        entry->number = indexed + 1;
        tsearch(entry, &index, by_name); /* keeps an earlier entry of that name */
    }
    Orientation **found = tfind(wanted, &index, by_name);
    if (!found || (*found)->number > *count) return 1;
    return by_name(names[(*found)->number - 1], wanted) ? 1 : (*found)->number;
}
