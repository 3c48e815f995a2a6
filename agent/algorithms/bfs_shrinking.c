/* BFS shrinking: any tree becomes a single node in O(k log n) rounds. The paper's three subroutines
 * are in agent/primitives/leaf_shrinking.c, which incompressible-bfs shares. */
#include "agent/primitives/leaf_shrinking.h"
#include "agent/primitives/preprocessing.h"

STATE(BfsShrinking, RESUME(2), PART(preprocessing, Preprocessing), PART(shrinking, LeafShrinking));

static void bfs_shrinking(Node *node, BfsShrinking *self) {
    COROUTINE {
        AWAIT(preprocess(node, &self->preprocessing, NEED_CHIRALITY));
        enter_phase(node, PHASE_MAIN);
        AWAIT(shrink_from_leaves(node, &self->shrinking));
    }
}

ALGORITHM(bfs_shrinking, BfsShrinking, .name = "bfs-shrinking", .problem = "tree-to-single-node",
          .summary = "shrinks any tree to a single node in O(k log n) rounds",
          .phases = {"preprocessing", "main"});
