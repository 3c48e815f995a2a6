/* Uses all of node.h, as the coins say. twin.py is the same in Python. */
#include "agent/node.h"

STATE(Twin, RESUME(1), FIELD(steps, 5), FLAG(echo), FIELDS(history, 3, 9), FIELD(sum, 32));

enum { STEPS = 24 };

static void improvise(Node *node, Twin *self) {
    Side side = coins(node) & 3;
    unsigned pin = coins(node) >> 2 & 7;
    self->echo = heard_on_pin(node, pin) || (heard(node, 3) && is_given(node, GIVEN_LEADER));
    self->sum = (self->sum * 31 + 4U * edges(node) + last_outcome(node)) & UINT32_MAX;
    self->history[self->steps % 3] = (uint16_t)(coins(node) << 1 | just_born(node));
    if (coin(node, 5)) turn_frame(node, working_side(node, side));
    if (coin(node, 6)) mirror_frame(node);
    if (self->echo) set_leader(node, !is_leader(node));
    if (self->steps % 8 == 0) set_partition(node, 0x01120330);
    put_pin(node, pin, set_of_pin(node, pin_of(turn_left(side), 1)));
    if (coin(node, 7)) beep_on_pin(node, pin);
    if (just_born(node)) node_log(node, "born with %u edges", degree(node));
    if (pin == 0 && coin(node, 7)) grow_with_handover(node, side, side_bit(turn_right(side)));
    if (pin == 1 && has_edge(node, opposite(side))) absorb(node, opposite(side));
    enter_phase(node, self->steps > 10);
    if (self->steps == 20) self->history[1] = 600; /* does not fit */
}

static void twin(Node *node, Twin *self) {
    improvise(node, self);
    if (++self->steps >= STEPS + (unsigned)coin(node, 0)) halt(node);
    COROUTINE {
        for (;;) NEXT_ROUND();
    }
}

ALGORITHM(twin, Twin, .name = "twin", .phases = {"early", "late"});
