/* Counts in a field that no run can fill. */
#include "agent/primitives/preprocessing.h"

STATE(State, RESUME(2), FIELD(distance, 32), PART(preprocessing, Preprocessing));

static void count(State *self) {
    self->distance++;
}

#include "tests/plugins/cheat_distance.h"

ALGORITHM(measure_distance, State, .name = "cheat-wide-counter", .problem = "leader");
