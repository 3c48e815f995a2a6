/* On aligned frames, a line that doubles and later halves. After each change it logs more than a
 * pipe holds, so that a test can keep the run there by not reading. */
#include "agent/node.h"

STATE(Tide, RESUME(3), FLAG(child), FIELD(rounds, 7));

static void chatter(Node *node, Tide *self) {
    node_log(node, "%s %400s", self->rounds < 50 ? "high" : "low", "");
    self->rounds++;
}

static void tide(Node *node, Tide *self) {
    COROUTINE {
        grow(node, EAST);
        NEXT_ROUND();
        self->child = just_born(node);
        while (self->rounds < 50) {
            chatter(node, self);
            NEXT_ROUND();
        }
        if (!self->child) absorb(node, EAST);
        while (self->rounds < 100) {
            NEXT_ROUND();
            chatter(node, self);
        }
    }
}

ALGORITHM(tide, Tide, .name = "tide");
