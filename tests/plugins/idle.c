/* Never halts. */
#include "agent/node.h"

STATE(Idle, RESUME(1));

static void idle(Node *node, Idle *self) {
    COROUTINE {
        for (;;) NEXT_ROUND();
    }
}

ALGORITHM(idle, Idle, .name = "idle");
