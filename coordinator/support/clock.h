#ifndef BEEPGRID_COORDINATOR_SUPPORT_CLOCK_H
#define BEEPGRID_COORDINATOR_SUPPORT_CLOCK_H

#include <time.h>

/* For differences only. */
static inline double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

#endif
