/* Notices a run that goes round in circles: one whose nodes keep coming back to the very same
 * states and actions. Faults often leave a run so, and the round limit may be minutes away. */
#ifndef BEEPGRID_COORDINATOR_ENGINE_RUT_H
#define BEEPGRID_COORDINATOR_ENGINE_RUT_H

#include <stdbool.h>
#include <stdint.h>

/* In steps of the algorithm: a rut lasts this long, and its returns are at most this far apart. */
enum { RUT_LENGTH = 2000, RUT_LONGEST_GAP = 128 };

/* Starts as {0}. */
typedef struct {
    uint64_t landmark; /* a hash of all nodes in one round */
    uint64_t first_seen, last_seen;
} Rut;

static inline void rut_observe(Rut *rut, uint64_t hash, uint64_t round, unsigned repeat) {
    if (hash == rut->landmark)
        rut->last_seen = round;
    else if (!rut->first_seen || round - rut->last_seen > (uint64_t)RUT_LONGEST_GAP * repeat)
        *rut = (Rut){hash, round, round};
}

static inline bool rut_is_deep(const Rut *rut, unsigned repeat) {
    return rut->last_seen - rut->first_seen >= (uint64_t)RUT_LENGTH * repeat;
}

#endif
