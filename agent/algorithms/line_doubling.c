/* An example of growth: a line doubles its length five times, since every node grows a child
 * towards the east. A child copies its parent, count and all, so all nodes stop together. */
#include "agent/node.h"

enum { DOUBLINGS = 5 };

STATE(LineDoubling, RESUME(1), FIELD(doublings, 3));

static void line_doubling(Node *node, LineDoubling *self) {
    COROUTINE {
        for (self->doublings = 0; self->doublings < DOUBLINGS; self->doublings++) {
            grow(node, has_edge(node, NORTH) || has_edge(node, SOUTH) ? NORTH : EAST);
            NEXT_ROUND();
        }
    }
}

ALGORITHM(line_doubling, LineDoubling, .name = "line-doubling",
          .summary = "an example of growth: a line doubles its length five times");
