/* Honest: a count that stops at a constant, in a field with room to spare. */
#include "agent/primitives/preprocessing.h"

STATE(State, RESUME(2), FIELD(distance, 16), PART(preprocessing, Preprocessing));

static void count(State *self) {
    if (self->distance < 20) self->distance++;
}

#include "tests/plugins/cheat_distance.h"

ALGORITHM(measure_distance, State, .name = "capped-counter", .problem = "leader");
