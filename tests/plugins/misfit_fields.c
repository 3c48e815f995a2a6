/* Names a problem without declaring the fields that it is judged by. */
#include "agent/node.h"

STATE(State, RESUME(1));

static void nothing(Node *node, State *self) {
    (void)node, (void)self;
}

ALGORITHM(nothing, State, .name = "misfit-fields", .problem = "line-length");
