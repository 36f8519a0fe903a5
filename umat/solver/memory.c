/* Taking memory, and ending with an error that ccx_bridge/solver/job.py finds in the log. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "solver.h"

void die(const char *message) {
    printf(" *ERROR in BladeLife: %s\n", message);
    exit(201);
}

/* Large arrays are first touched and then streamed through far faster in huge pages, where the system has them. */
void prefer_huge_pages(void *memory, size_t bytes) {
#ifdef MADV_HUGEPAGE
    size_t into_page = (uintptr_t)memory % sysconf(_SC_PAGESIZE);
    if (bytes >= 4 << 20) madvise((char *)memory - into_page, bytes + into_page, MADV_HUGEPAGE);
#endif
}

void *allocate(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size);
    if (!memory) die("out of memory");
    prefer_huge_pages(memory, count * size);
    return memory;
}
