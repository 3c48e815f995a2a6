/* Pass i gives bit i of each distance in two's complement, because the circuits then cross only at
 * the multiples of 2^i: the nodes that have read nothing but zeros. Once no such node reads a 1,
 * the distances have run out of bits and the last one read is the sign. */
#include "agent/primitives/spatial_pasc.h"

#include "agent/primitives/synchronisation.h"

void spatial_pasc(Node *node, SpatialPasc *self, bool reference, Side heading, bool counts) {
    COROUTINE {
        self->sign = SIGN_ZERO;
        do {
            send_parity(node, reference, heading, counts && self->sign == SIGN_ZERO);
            NEXT_ROUND();
            bool odd = heard_odd(node);
            call_out(node, odd && self->sign == SIGN_ZERO);
            if (odd || self->sign != SIGN_ZERO) self->sign = odd ? SIGN_NEGATIVE : SIGN_POSITIVE;
            NEXT_ROUND();
        } while (anyone_called(node));
    }
}
