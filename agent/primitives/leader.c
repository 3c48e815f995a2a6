/* Every node starts as a candidate. In each toss the candidates with heads beep, and those with
 * tails withdraw if they hear it. No node can count log n tosses, so the nodes run a clock: each
 * keeps ticking with probability 1/4, which lasts about log4 n ticks. Small systems may stop the
 * clock at once, and the closing tosses cover that. */
#include "agent/primitives/leader.h"

#include "agent/primitives/wiring.h"

enum { TOSSES_PER_TICK = 4, CLOSING_TOSSES = 32 };

void elect_leader(Node *node, LeaderElection *self) {
    COROUTINE {
        set_leader(node, true);
        if (degree(node) == 0) return;
        wire_global(node);
        self->ticking = true;
        do {
            self->ticking = self->ticking && coin(node, 0) && coin(node, 1);
            if (self->ticking) beep(node, 0);
            NEXT_ROUND();
            self->clock_stopped = !heard(node, 0);

            self->tosses_left = self->clock_stopped ? CLOSING_TOSSES : TOSSES_PER_TICK;
            while (self->tosses_left) {
                self->tosses_left--;
                self->heads = is_leader(node) && coin(node, 0);
                if (self->heads) beep(node, 0);
                NEXT_ROUND();
                if (heard(node, 0)) set_leader(node, self->heads);
            }
        } while (!self->clock_stopped);
    }
}
