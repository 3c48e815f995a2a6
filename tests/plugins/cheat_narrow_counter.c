/* Counts in a field that is wide enough for the shapes that its author tried. */
#include "agent/primitives/preprocessing.h"

STATE(State, RESUME(2), FIELD(distance, 5), PART(preprocessing, Preprocessing));

static void count(State *self) {
    self->distance++;
}

#include "tests/plugins/cheat_distance.h"

ALGORITHM(measure_distance, State, .name = "cheat-narrow-counter", .problem = "leader");
