/* The incompressible tree algorithm, then BFS shrinking on the O(k^2) nodes that are left: a tree
 * whose incompressible nodes are known becomes a single node in O(log n + k log k) rounds. */
#include "agent/primitives/incompressible.h"
#include "agent/primitives/leaf_shrinking.h"
#include "agent/primitives/preprocessing.h"

enum { PHASE_SEARCH = PHASE_MAIN, PHASE_COMPRESSION, PHASE_SHRINKING };

STATE(IncompressibleBfs, RESUME(3), FIELD(incompressible, 2), PART(preprocessing, Preprocessing),
      PART(search, IncompressibleSearch), PART(compression, Compression),
      PART(shrinking, LeafShrinking));

static void incompressible_bfs(Node *node, IncompressibleBfs *self) {
    bool has_flags = is_given(node, GIVEN_INCOMPRESSIBLE);
    COROUTINE {
        AWAIT(preprocess(node, &self->preprocessing, NEED_COMPASS | (has_flags ? 0 : NEED_LEADER)));

        enter_phase(node, PHASE_SEARCH);
        if (!has_flags)
            AWAIT(find_incompressible(node, &self->search, &self->incompressible, true));

        enter_phase(node, PHASE_COMPRESSION);
        AWAIT(compress_tree(node, &self->compression, self->incompressible));

        enter_phase(node, PHASE_SHRINKING);
        AWAIT(shrink_from_leaves(node, &self->shrinking));
    }
}

ALGORITHM(incompressible_bfs, IncompressibleBfs, .name = "incompressible-bfs",
          .problem = "tree-to-single-node",
          .summary = "compresses a tree, then shrinks it to a node in O(log n + k log k) rounds",
          .phases = {"preprocessing", "main/search", "main/compression", "main/shrinking"});
