/* Each node logs how many steps its process has seen. */
#include "agent/node.h"

STATE(Tally, RESUME(1));

static void tally(Node *node, Tally *self) {
    static unsigned steps;
    (void)self;
    node_log(node, "steps: %u", ++steps);
}

ALGORITHM(tally, Tally, .name = "tally");
