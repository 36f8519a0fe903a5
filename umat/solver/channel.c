/* The socket between a session and Python. */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "solver.h"

void transfer(int channel, void *data, size_t size, int sending) {
    for (char *at = data; size > 0;) {
        ssize_t done = sending ? write(channel, at, size) : read(channel, at, size);
        if (done < 0 && errno == EINTR) continue;
        if (done <= 0) exit(0); /* Python has closed the session */
        at += done;
        size -= done;
    }
}

void *received(int channel, size_t count, size_t size) {
    void *data = allocate(count, size);
    transfer(channel, data, count * size, 0);
    return data;
}
