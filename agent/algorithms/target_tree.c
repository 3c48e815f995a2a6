/* The target tree algorithm: a tree becomes a topologically equivalent target in O(k log n +
 * log^2 n) rounds. The columns that hold a turning point keep their order, and each gap between two
 * of them is brought to its width in the target as a whole: first the gaps that widen, then those
 * that narrow. Then the same is done with the rows. */
#include "agent/primitives/incompressible.h"
#include "agent/primitives/preprocessing.h"
#include "agent/primitives/simulation.h"
#include "agent/primitives/transformation.h"

enum { PHASE_SUBSEGMENTS = PHASE_MAIN, PHASE_GROWTH, PHASE_SHRINKING };

STATE(TargetTree, RESUME(4), FLAG(target_bit), FIELD(target_low_side, 2), FIELD(incompressible, 2),
      FIELD(target_incompressible, 2), FIELD(heading, 2), PART(subsegments, Subsegments),
      PART(workspace, Workspace), PART(preprocessing, Preprocessing), PART(simulation, Simulation),
      PART(search, IncompressibleSearch), PART(survey, Survey), PART(segmentation, Segmentation),
      PART(transformation, Transformation));

static void target_tree(Node *node, TargetTree *self) {
    Subsegments *subsegments = &self->subsegments;
    Workspace *workspace = &self->workspace;
    COROUTINE {
        AWAIT(preprocess(node, &self->preprocessing, NEED_COMPASS | NEED_LEADER));

        enter_phase(node, PHASE_SUBSEGMENTS);
        AWAIT(mark_target_nodes(node, &self->simulation, self->target_bit, self->target_low_side));
        if (!is_given(node, GIVEN_INCOMPRESSIBLE))
            AWAIT(find_incompressible(node, &self->search, &self->incompressible, true));
        AWAIT(find_incompressible(node, &self->search, &self->target_incompressible,
                                  self->simulation.in_target));

        for (self->heading = EAST; self->heading <= NORTH;
             self->heading = turn_left(self->heading)) {
            enter_phase(node, PHASE_SUBSEGMENTS);
            AWAIT(measure_subsegments(node, &self->survey, subsegments, self->heading,
                                      self->simulation.in_target, self->incompressible,
                                      self->target_incompressible));

            enter_phase(node, PHASE_GROWTH);
            AWAIT(allot_workspaces(node, &self->segmentation, subsegments, workspace, ORDER_LESS));
            AWAIT(grow_subsegments(node, &self->transformation, subsegments, workspace));

            enter_phase(node, PHASE_SHRINKING);
            AWAIT_WITHOUT(
                subsegments->grown,
                allot_workspaces(node, &self->segmentation, subsegments, workspace, ORDER_GREATER));
            AWAIT(shrink_subsegments(node, &self->transformation, subsegments, workspace));
        }
    }
}

ALGORITHM(target_tree, TargetTree, .name = "target-tree", .problem = "topological-reduction",
          .summary = "grows and shrinks a tree into a topologically equivalent target",
          .phases = {"preprocessing", "main/subsegments", "main/growth", "main/shrinking"});
