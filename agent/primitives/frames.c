/* Both primitives rest on one fact. If two circuits run through all nodes and the leader beeps on
 * set 0, a node hears set 1 just if the circuits cross an odd number of times on the way to it. The
 * grid is bipartite, so circuits that cross on every edge give the parity of the node's distance.
 * Circuits that cross on every edge but those whose ends disagree about something give the same
 * parity, flipped at the nodes that disagree with the leader. */
#include "agent/primitives/frames.h"

#include "agent/primitives/synchronisation.h"

enum { TOSSES_PER_CHECK = 4 };

static void send_from_leader(Node *node, Sides swapped) {
    wire_alternating(node, swapped);
    if (is_leader(node)) beep(node, 0);
}

/* Between opposite chiralities, equal pins meet. Each end beeps on the pin that its coin names, so
 * both links sound just if the coins differ. */
static void toss_for_heads(Node *node, ChiralityAgreement *self) {
    self->heads = (Sides)((self->heads & ~self->tied) | (coins(node) & self->tied));
    beep_on_sides(node, self->tied & self->heads, 1);
    beep_on_sides(node, (Sides)(self->tied & ~self->heads), 0);
}

void agree_on_chirality(Node *node, ChiralityAgreement *self) {
    COROUTINE {
        /* Find the edges whose ends disagree: there, nothing arrives on pin 1. */
        wire_to_neighbours(node);
        beep_on_sides(node, edges(node), 0);
        NEXT_ROUND();
        self->tied = edges(node) ^ sides_heard(node, 1);
        self->heads = 0;

        /* The circuits cross on such an edge if just one end swaps its pins. Coins pick the end. */
        do {
            wire_to_neighbours(node);
            self->tosses_left = TOSSES_PER_CHECK;
            while (self->tosses_left) {
                self->tosses_left--;
                if (self->tied) toss_for_heads(node, self);
                NEXT_ROUND();
                if (self->tied)
                    self->tied &= (Sides) ~(sides_heard(node, 0) & sides_heard(node, 1));
            }
            call_out(node, self->tied);
            NEXT_ROUND();
        } while (anyone_called(node));

        send_from_leader(node, self->heads);
        NEXT_ROUND();
        self->odd = heard(node, 1);

        send_from_leader(node, 0);
        NEXT_ROUND();
        if (heard(node, 1) != self->odd) mirror_frame(node);
    }
}

void align_compass(Node *node, CompassAlignment *self) {
    COROUTINE {
        send_from_leader(node, 0);
        NEXT_ROUND();
        self->odd = heard(node, 1);

        /* These circuits fail to cross where just one end takes the edge for vertical. */
        send_from_leader(node, VERTICAL_SIDES);
        NEXT_ROUND();
        turn_frame(node, heard(node, 1) != self->odd ? NORTH : EAST);

        /* The axes agree now, and these circuits cross where both ends give the edge one name. */
        send_from_leader(node, side_bit(WEST) | side_bit(SOUTH));
        NEXT_ROUND();
        turn_frame(node, heard(node, 1) ? WEST : EAST);
    }
}
