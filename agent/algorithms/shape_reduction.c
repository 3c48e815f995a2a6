/* Shape reduction: in the adjacency model, any connected shape becomes a single node in O(log n)
 * rounds. The columns at an even distance from the leader absorb their neighbours on one side, then
 * the rows do, and so on. The side keeps turning: with a fixed one, the last column beyond the
 * leader's would stay for ever. */
#include "agent/primitives/preprocessing.h"
#include "agent/primitives/spatial_pasc.h"

STATE(ShapeReduction, RESUME(2), FIELD(heading, 2), PART(preprocessing, Preprocessing));

static void shape_reduction(Node *node, ShapeReduction *self) {
    COROUTINE {
        AWAIT(preprocess(node, &self->preprocessing, NEED_COMPASS | NEED_LEADER));
        enter_phase(node, PHASE_MAIN);
        for (self->heading = EAST; degree(node) > 0; self->heading = turn_left(self->heading)) {
            send_parity(node, is_leader(node), self->heading, true);
            NEXT_ROUND();
            if (!heard_odd(node) && has_edge(node, self->heading)) absorb(node, self->heading);
            NEXT_ROUND();
        }
    }
}

ALGORITHM(shape_reduction, ShapeReduction, .name = "shape-reduction",
          .problem = "shape-to-single-node",
          .summary = "shrinks any shape to a single node in O(log n) rounds (adjacency model)",
          .phases = {"preprocessing", "main"});
