/* Counts in binary, over many fields of one bit. */
#include "agent/primitives/preprocessing.h"

STATE(State, RESUME(2), FIELDS(distance, 24, 1), PART(preprocessing, Preprocessing));

static void count(State *self) {
    for (unsigned i = 0; i < 24 && !(self->distance[i] ^= 1); i++) continue;
}

#include "tests/plugins/cheat_distance.h"

ALGORITHM(measure_distance, State, .name = "cheat-bit-counter", .problem = "leader");
