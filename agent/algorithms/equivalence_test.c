/* The topological equivalence test: does every turning point lie, from every other, in the same
 * direction in the target as in this tree? The tree simulates the target to find out, and stays as
 * it is. O(k log n) rounds. */
#include "agent/primitives/preprocessing.h"
#include "agent/primitives/simulation.h"
#include "agent/primitives/spatial_pasc.h"
#include "agent/primitives/synchronisation.h"
#include "agent/primitives/tree_election.h"

STATE(EquivalenceTest, RESUME(3), FLAG(target_bit), FIELD(target_low_side, 2), FLAG(equivalent),
      FIELD(heading, 2), FIELD(initial_sign, 2), FLAG(violation),
      PART(preprocessing, Preprocessing), PART(simulation, Simulation), PART(visit, Visit),
      PART(pasc, SpatialPasc));

static void equivalence_test(Node *node, EquivalenceTest *self) {
    COROUTINE {
        AWAIT(preprocess(node, &self->preprocessing, NEED_COMPASS | NEED_LEADER));
        enter_phase(node, PHASE_MAIN);
        AWAIT(mark_target_nodes(node, &self->simulation, self->target_bit, self->target_low_side));

        for (;;) {
            AWAIT(visit_next(node, &self->visit, is_turning_point(node)));
            if (self->visit.over) break;
            for (self->heading = EAST; self->heading <= NORTH;
                 self->heading = turn_left(self->heading)) {
                AWAIT(spatial_pasc(node, &self->pasc, self->visit.current, self->heading, true));
                self->initial_sign = self->pasc.sign;
                AWAIT(spatial_pasc(node, &self->pasc, self->visit.current, self->heading,
                                   self->simulation.in_target));
                if (is_turning_point(node) && self->pasc.sign != self->initial_sign)
                    self->violation = true;
            }
        }

        call_out(node, self->violation);
        NEXT_ROUND();
        self->equivalent = !anyone_called(node);
    }
}

ALGORITHM(equivalence_test, EquivalenceTest, .name = "equivalence-test",
          .problem = "topological-equivalence",
          .summary = "a tree finds out whether its target is topologically equivalent to it",
          .phases = {"preprocessing", "main"});
