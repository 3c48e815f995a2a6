/* An honest election, but for the coins: the file that includes this one supplies `toss`. */
#ifndef BEEPGRID_TESTS_PLUGINS_CHEAT_ELECTION_H
#define BEEPGRID_TESTS_PLUGINS_CHEAT_ELECTION_H

#include "agent/primitives/wiring.h"

STATE(State, RESUME(1), FLAG(heads), FIELD(tosses, 6));

static bool toss(const Node *node);

static void elect(Node *node, State *self) {
    COROUTINE {
        wire_global(node);
        set_leader(node, true);
        for (; self->tosses < 48; self->tosses++) {
            self->heads = is_leader(node) && toss(node);
            if (self->heads) beep(node, 0);
            NEXT_ROUND();
            if (heard(node, 0)) set_leader(node, self->heads);
        }
    }
}

#endif
