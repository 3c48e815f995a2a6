/* The incompressible tree algorithm: a tree loses every column and row that holds no turning point.
 * O(log n) rounds if the nodes know which those are, O(k log n) if they have to find out. */
#include "agent/primitives/incompressible.h"
#include "agent/primitives/preprocessing.h"

enum { PHASE_SEARCH = PHASE_MAIN, PHASE_COMPRESSION };

STATE(IncompressibleTree, RESUME(2), FIELD(incompressible, 2), PART(preprocessing, Preprocessing),
      PART(search, IncompressibleSearch), PART(compression, Compression));

static void incompressible_tree(Node *node, IncompressibleTree *self) {
    bool has_flags = is_given(node, GIVEN_INCOMPRESSIBLE);
    COROUTINE {
        AWAIT(preprocess(node, &self->preprocessing, NEED_COMPASS | (has_flags ? 0 : NEED_LEADER)));

        enter_phase(node, PHASE_SEARCH);
        if (!has_flags)
            AWAIT(find_incompressible(node, &self->search, &self->incompressible, true));

        enter_phase(node, PHASE_COMPRESSION);
        AWAIT(compress_tree(node, &self->compression, self->incompressible));
    }
}

ALGORITHM(incompressible_tree, IncompressibleTree, .name = "incompressible-tree",
          .problem = "incompressible-form",
          .summary = "removes the columns and rows of a tree that hold no turning point",
          .phases = {"preprocessing", "main/search", "main/compression"});
