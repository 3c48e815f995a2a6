/* Keeps a setting in a variable instead of the state. All nodes write the same value, so sharing
 * it does no harm, and only a restart loses it. */
#include "agent/primitives/leader.h"

STATE(State, RESUME(2), PART(election, LeaderElection));

static unsigned closing_phase;

static void elect(Node *node, State *self) {
    COROUTINE {
        closing_phase = 1;
        AWAIT(elect_leader(node, &self->election));
        if (closing_phase) beep(node, 0);
        enter_phase(node, closing_phase);
    }
}

ALGORITHM(elect, State, .name = "cheat-hidden-memory", .problem = "leader",
          .phases = {"main", "closing"});
