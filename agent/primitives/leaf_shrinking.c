/* Every pass finds the segments that end in a leaf, colours them by parity and halves them. A
 * segment only draws back along itself, so nothing collides. No pass remembers anything of the
 * last one: a turning point that has lost a branch simply is a leaf, a corner or a straight node
 * the next time. */
#include "agent/primitives/leaf_shrinking.h"

#include "agent/primitives/wiring.h"

/* The anchor is the end of the final segment that stays, and acts as an inner turning point. */
static bool is_free_leaf(const Node *node, const LeafShrinking *self) {
    return degree(node) == 1 && !self->anchor;
}

/* After beeps along the segments: did both ends of this node's segment send? */
static bool heard_both_ends(const Node *node) {
    return sides_heard(node, 0) & sides_heard(node, 1);
}

void shrink_from_leaves(Node *node, LeafShrinking *self) {
    COROUTINE {
        while (degree(node) > 0) {
            /* Segment detection. */
            wire_along_segment(node);
            if (is_free_leaf(node, self)) beep_on_sides(node, edges(node), 1);
            NEXT_ROUND();
            self->towards_leaf = sides_heard(node, 0);

            /* The final segment: its two leaves toss until one beeps alone. The other stays. */
            if (self->towards_leaf && heard_both_ends(node)) {
                do {
                    if (degree(node) == 1 && coin(node, 0)) beep_on_sides(node, edges(node), 1);
                    NEXT_ROUND();
                    self->towards_leaf = sides_heard(node, 0);
                } while (self->towards_leaf == sides_heard(node, 1));
                self->anchor = degree(node) == 1 && self->towards_leaf;
            }

            /* Segment colouring, counted from the leaf. */
            wire_crossed_along_segment(node);
            if (is_free_leaf(node, self)) beep_on_sides(node, edges(node), 0);
            NEXT_ROUND();

            /* Odd nodes absorb. A turning point that is odd in several segments serves one. */
            Sides odd = self->towards_leaf ? self->towards_leaf & sides_heard(node, 1) : 0;
            if (odd) absorb(node, first_side(odd));
            NEXT_ROUND();
        }
    }
}
