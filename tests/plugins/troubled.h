/* An algorithm in which the leader alone runs `trouble` in round 3, during the phase "main". */
#include "agent/node.h"

static void trouble(Node *node);

STATE(Troubled, RESUME(2));

static void troubled(Node *node, Troubled *self) {
    COROUTINE {
        NEXT_ROUND();
        enter_phase(node, 1);
        NEXT_ROUND();
        if (is_leader(node)) trouble(node);
        NEXT_ROUND();
    }
}

ALGORITHM(troubled, Troubled, .name = "troubled", .phases = {"preprocessing", "main"});
