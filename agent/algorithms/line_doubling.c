/* An example of growth: a line doubles its length five times, since every node grows a child in the
 * same direction along it. That takes a common compass, or two nodes would grow into one edge. A
 * child copies its parent, count and all, so all nodes stop together. */
#include "agent/primitives/preprocessing.h"

enum { DOUBLINGS = 5 };

STATE(LineDoubling, RESUME(2), FIELD(doublings, 3), PART(preprocessing, Preprocessing));

static void line_doubling(Node *node, LineDoubling *self) {
    COROUTINE {
        AWAIT(preprocess(node, &self->preprocessing, NEED_COMPASS));
        enter_phase(node, PHASE_MAIN);
        while (self->doublings < DOUBLINGS) {
            self->doublings++;
            grow(node, has_edge(node, NORTH) || has_edge(node, SOUTH) ? NORTH : EAST);
            NEXT_ROUND();
        }
    }
}

ALGORITHM(line_doubling, LineDoubling, .name = "line-doubling", .problem = "line-doubling",
          .summary = "an example of growth: a line doubles its length five times",
          .phases = {"preprocessing", "main"});
