#include "agent/primitives/transformation.h"

#include "agent/primitives/simulation.h"
#include "agent/primitives/synchronisation.h"

/* Chooses the first m = min(goal - length, length) nodes, and adds m to the length. The workspace
 * has `goal` nodes, so it needs none of those that it grows. */
static void plan_growth(Node *node, Step *self, Workspace *work) {
    Arithmetic *result = &self->arithmetic;
    COROUTINE {
        AWAIT(subtract_numbers(node, result, &work->chain, work->goal, work->length));
        AWAIT(compare_numbers(node, result, &work->chain, result->bit, work->length));
        self->change = result->order == ORDER_LESS ? result->bit : work->length;
        call_out(node, self->change);
        NEXT_ROUND();
        self->none_left = !anyone_called(node);
        if (self->none_left) return;

        AWAIT(add_numbers(node, result, &work->chain, work->length, self->change));
        work->length = result->bit;
        AWAIT(mark_first_nodes(node, &self->pasc, &work->chain, self->change));
        self->chosen = work->chain.member && self->pasc.result;
    }
}

void grow_subsegments(Node *node, Transformation *self, Subsegments *subsegments,
                      Workspace *workspace) {
    COROUTINE {
        for (;;) {
            AWAIT_WITHOUT(subsegments->grown, plan_growth(node, &self->step, workspace));
            if (self->step.none_left) break;
            if (self->step.chosen) grow(node, workspace->chain.back);
            NEXT_ROUND();
            if (just_born(node)) {
                set_leader(node, false);
                *subsegments = (Subsegments){.grown = true};
                *workspace = (Workspace){0};
            }
        }
    }
}

/* Chooses the odd ones among the first 2m nodes, for m = min(length - goal, length / 2), and takes
 * m from the length. The last node, which may be a turning point, is never among them. */
static void plan_shrinking(Node *node, Step *self, Workspace *work) {
    Arithmetic *result = &self->arithmetic;
    COROUTINE {
        AWAIT(form_chain_until(node, &work->chain, work->chain.member, work->chain.back,
                               work->chain.last));
        AWAIT(subtract_numbers(node, result, &work->chain, work->length, work->goal));
        self->change = result->bit;
        AWAIT(halve_number(node, result, &work->chain, work->length));
        AWAIT(compare_numbers(node, result, &work->chain, result->bit, self->change));
        if (result->order == ORDER_LESS) self->change = result->bit;
        call_out(node, self->change);
        NEXT_ROUND();
        self->none_left = !anyone_called(node);
        if (self->none_left) return;

        AWAIT(subtract_numbers(node, result, &work->chain, work->length, self->change));
        work->length = result->bit;
        AWAIT(double_number(node, result, &work->chain, self->change));
        AWAIT(mark_first_nodes(node, &self->pasc, &work->chain, result->bit));
        pasc_send(node, &work->chain, work->chain.member);
        NEXT_ROUND();
        self->chosen =
            work->chain.member && self->pasc.result && pasc_bit(node, &work->chain, true);

        /* An absorbed node's bits are lost, so both numbers move to the nodes that stay. */
        AWAIT(transfer_numbers(node, &self->transfer, &work->chain, true, !self->chosen,
                               work->length | (unsigned)work->goal << 1));
        work->length = self->transfer.bits & 1;
        work->goal = self->transfer.bits & 2;
    }
}

void shrink_subsegments(Node *node, Transformation *self, const Subsegments *subsegments,
                        Workspace *workspace) {
    COROUTINE {
        for (;;) {
            AWAIT_WITHOUT(subsegments->grown, plan_shrinking(node, &self->step, workspace));
            if (self->step.none_left) break;
            AWAIT(leave_into(node, &self->departure, self->step.chosen,
                             opposite(workspace->chain.back), false));
        }
    }
}
