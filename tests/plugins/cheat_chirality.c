/* BFS shrinking without the agreement on a chirality that it needs. */
#include "agent/primitives/leaf_shrinking.h"

ALGORITHM(shrink_from_leaves, LeafShrinking, .name = "cheat-chirality",
          .problem = "tree-to-single-node");
