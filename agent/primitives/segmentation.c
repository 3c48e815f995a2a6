#include "agent/primitives/segmentation.h"

#include "agent/primitives/synchronisation.h"

/* The workspaces fit: those of growing subsegments add up to at most the segment's target length,
 * and those of shrinking ones to at most its initial length. */
void allot_workspaces(Node *node, Segmentation *self, const Subsegments *subsegments,
                      Workspace *workspace, Order wanted) {
    const Chain *segment = &subsegments->segment;
    unsigned larger = wanted == ORDER_LESS ? TARGET_TREE : INITIAL_TREE;
    COROUTINE {
        *workspace = (Workspace){0};
        self->waiting = subsegments->part_of;
        for (;;) {
            call_out(node, self->waiting);
            NEXT_ROUND();
            if (!anyone_called(node)) break;

            /* Each segment elects its first waiting subsegment in either tree: the same gap. */
            AWAIT(tell_later_nodes(node, &self->arithmetic, segment,
                                   self->waiting & subsegments->ends));
            self->current = self->waiting & (uint8_t)~self->arithmetic.news;
            self->waiting ^= self->current;

            /* Its two lengths meet at the start of the segment, to be compared. */
            AWAIT(transfer_numbers(node, &self->transfer, segment, self->current & INITIAL_TREE,
                                   true, subsegments->lengths & INITIAL_TREE));
            self->lengths = self->transfer.bits;
            AWAIT(transfer_numbers(node, &self->transfer, segment, self->current & TARGET_TREE,
                                   true, subsegments->lengths & TARGET_TREE));
            self->lengths |= self->transfer.bits;
            AWAIT(compare_numbers(node, &self->arithmetic, segment, self->lengths & INITIAL_TREE,
                                  self->lengths & TARGET_TREE));
            call_out(node, self->arithmetic.order == wanted);
            NEXT_ROUND();
            if (!anyone_called(node)) continue;

            /* They move on to the part that is still free, whose first nodes are the workspace. */
            AWAIT(form_chain_until(node, &self->room,
                                   self->arithmetic.order == wanted && !workspace->chain.member,
                                   segment->back, segment->last));
            AWAIT(transfer_numbers(node, &self->transfer, segment, self->arithmetic.order == wanted,
                                   self->room.member, self->lengths));
            AWAIT(mark_first_nodes(node, &self->pasc, &self->room, self->transfer.bits & larger));
            AWAIT(form_chain_until(node, &self->room, self->room.member && self->pasc.result,
                                   segment->back, segment->last));
            if (self->room.member)
                *workspace = (Workspace){.chain = self->room,
                                         .length = self->transfer.bits & INITIAL_TREE,
                                         .goal = self->transfer.bits & TARGET_TREE};
        }
    }
}
