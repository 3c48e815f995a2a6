/* Counts the passes of a halving, of which there are only log n. */
#include "agent/primitives/leaf_shrinking.h"
#include "agent/primitives/preprocessing.h"

STATE(State, RESUME(2), FIELD(absorptions, 12), PART(preprocessing, Preprocessing),
      PART(shrinking, LeafShrinking));

static void shrink(Node *node, State *self) {
    if (last_outcome(node) == OUTCOME_DONE) self->absorptions++;
    COROUTINE {
        AWAIT(preprocess(node, &self->preprocessing, NEED_CHIRALITY));
        AWAIT(shrink_from_leaves(node, &self->shrinking));
    }
}

ALGORITHM(shrink, State, .name = "cheat-log-counter", .problem = "tree-to-single-node");
