#include "agent/primitives/subsegments.h"

#include "agent/primitives/incompressible.h"
#include "agent/primitives/simulation.h"

void measure_subsegments(Node *node, Survey *self, Subsegments *found, Side heading, bool in_target,
                         uint8_t initial_flags, uint8_t target_flags) {
    Side back = opposite(heading);
    COROUTINE {
        *found = (Subsegments){0};
        if (has_edge(node, back)) found->part_of = INITIAL_TREE | (in_target ? TARGET_TREE : 0);
        if (!is_compressible(node, initial_flags, heading)) found->ends |= INITIAL_TREE;
        if (!is_compressible(node, target_flags, heading)) found->ends |= TARGET_TREE;
        AWAIT(
            form_chain_until(node, &found->segment, found->part_of, back, is_turning_point(node)));

        AWAIT(form_chain_until(node, &self->subsegment, found->part_of & INITIAL_TREE, back,
                               found->ends & INITIAL_TREE));
        AWAIT(measure_chain(node, &self->pasc, &self->subsegment));
        if (self->pasc.result) found->lengths |= INITIAL_TREE;

        AWAIT_WITHOUT(!in_target,
                      form_chain_until(node, &self->subsegment, found->part_of & TARGET_TREE, back,
                                       found->ends & TARGET_TREE));
        AWAIT_WITHOUT(!in_target, measure_chain(node, &self->pasc, &self->subsegment));
        if (self->pasc.result) found->lengths |= TARGET_TREE;
    }
}
