/* PASC across a whole shape: where each node lies, along one axis, as seen from a reference node.
 * Needs a common compass and chirality, and exactly one reference.
 *
 * A node owns the edge behind it, on the side opposite to `heading`. If it passes false for
 * `counts`, that edge has length 0 and only forwards. In a tree any choice will do, so a tree can
 * simulate one with shorter segments: the nodes that stand for a node of the other tree count. A
 * shape with cycles needs the same choice all along each column or row. */
#ifndef BEEPGRID_AGENT_PRIMITIVES_SPATIAL_PASC_H
#define BEEPGRID_AGENT_PRIMITIVES_SPATIAL_PASC_H

#include "agent/primitives/wiring.h"

/* One round, after which heard_odd tells the parity of the distance from the reference. */
static inline void send_parity(Node *node, bool reference, Side heading, bool counts) {
    wire_crossed(node, (Sides)(counts << opposite(heading)));
    if (reference) beep(node, 0);
}

static inline bool heard_odd(const Node *node) {
    return heard(node, 1);
}

typedef enum { SIGN_ZERO, SIGN_POSITIVE, SIGN_NEGATIVE } Sign;

STATE(SpatialPasc, RESUME(2), FIELD(sign, 2));

/* Leaves in `sign` the Sign of the distance from the reference towards `heading`. Takes 2 rounds
 * more than twice the number of bits of the largest distance, and all nodes finish together. */
void spatial_pasc(Node *node, SpatialPasc *self, bool reference, Side heading, bool counts);

#endif
