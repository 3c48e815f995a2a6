/* Elects the western end of a line, as if all nodes knew where west is. */
#include "agent/node.h"

STATE(State, RESUME(1));

static void elect_western_end(Node *node, State *self) {
    COROUTINE {
        set_leader(node, !has_edge(node, WEST));
    }
}

ALGORITHM(elect_western_end, State, .name = "cheat-compass", .problem = "leader");
