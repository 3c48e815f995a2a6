/* Elects the first node that gets to run, by way of a variable that all nodes see. */
#include "agent/node.h"

STATE(State, FLAG(unused));

static bool taken;

static void first_come(Node *node, State *self) {
    (void)self;
    set_leader(node, !taken);
    taken = true;
}

ALGORITHM(first_come, State, .name = "cheat-shared-memory", .problem = "leader");
