#include "agent/primitives/halving.h"

#include "agent/primitives/synchronisation.h"

void leave_into(Node *node, Departure *self, bool leaving, Side into, bool marked) {
    COROUTINE {
        /* The sender hears its own beeps too, but a node that leaves has nothing to do. */
        wire_to_neighbours(node);
        if (leaving) beep_on_pin(node, pin_of(into, 1));
        if (leaving && is_leader(node)) beep_on_pin(node, pin_of(into, 0));
        NEXT_ROUND();
        Sides asking = leaving ? 0 : sides_heard(node, 0);
        if (asking) {
            absorb(node, first_side(asking));
            if (sides_heard(node, 1)) set_leader(node, true);
        }
        call_out(node, marked && !leaving);
        NEXT_ROUND();
        self->any_left = anyone_called(node);
    }
}

void halve_stretches(Node *node, Halving *self, bool marked, Side heading) {
    COROUTINE {
        if (marked) {
            wire_alternating(node, 0);
        } else {
            wire_to_neighbours(node);
            beep_on_pin(node, pin_of(heading, 0));
        }
        NEXT_ROUND();
        self->odd = marked && heard(node, 1);
        AWAIT(leave_into(node, &self->departure, self->odd, opposite(heading), marked));
    }
}
