#include "agent/primitives/tree_election.h"

#include "agent/primitives/synchronisation.h"

void elect_in_tree(Node *node, TreeElection *self, bool candidate) {
    COROUTINE {
        wire_around_tree(node, candidate || is_leader(node));
        if (is_leader(node) && !candidate) beep(node, TOUR_DEPARTURE);
        NEXT_ROUND();
        self->elected = candidate && (is_leader(node) || heard(node, TOUR_ARRIVAL));
    }
}

void visit_next(Node *node, Visit *self, bool candidate) {
    COROUTINE {
        call_out(node, candidate && !self->visited);
        NEXT_ROUND();
        self->over = !anyone_called(node);
        if (self->over) {
            self->visited = self->current = false;
            return;
        }
        AWAIT(elect_in_tree(node, &self->election, candidate && !self->visited));
        self->current = self->election.elected;
        if (self->current) self->visited = true;
    }
}
