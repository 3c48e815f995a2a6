#include "agent/primitives/simulation.h"

void mark_target_nodes(Node *node, Simulation *self, bool target_bit, Side target_low_side) {
    COROUTINE {
        AWAIT(form_chain(node, &self->interior, !is_turning_point(node),
                         working_side(node, target_low_side)));
        AWAIT(mark_first_nodes(node, &self->pasc, &self->interior, target_bit));
        self->in_target = !self->interior.member || self->pasc.result;
    }
}
