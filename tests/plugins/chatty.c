/* Prints as it is loaded, and logs more than a step has room for. */
#include "agent/node.h"

STATE(State, RESUME(1));

__attribute__((constructor)) static void greet(void) {
    puts("hello from a constructor");
}

static void chat(Node *node, State *self) {
    COROUTINE {
        node_log(node, "first of %u", degree(node));
        node_log(node, "second \033[31m\xff");
        NEXT_ROUND();
        for (unsigned i = 0; i < 3; i++) node_log(node, "%0400u", i);
    }
}

ALGORITHM(chat, State, .name = "chatty");
