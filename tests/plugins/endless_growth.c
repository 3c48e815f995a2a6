/* On aligned frames, a line that doubles every round. */
#include "agent/node.h"

STATE(Growth, RESUME(1));

static void endless_growth(Node *node, Growth *self) {
    COROUTINE {
        for (;;) {
            grow(node, EAST);
            NEXT_ROUND();
        }
    }
}

ALGORITHM(endless_growth, Growth, .name = "endless-growth");
