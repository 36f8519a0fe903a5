/* Taking memory, and ending with an error that ccx_bridge/solver/job.py finds in the log. */
#include <stdio.h>
#include <stdlib.h>

#include "solver.h"

void die(const char *message) {
    printf(" *ERROR in BladeLife: %s\n", message);
    exit(201);
}

void *allocate(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size);
    if (!memory) die("out of memory");
    return memory;
}
