#include "agent/primitives/number_transfer.h"

#include "agent/primitives/number_lanes.h"
#include "agent/primitives/synchronisation.h"

/* Two cursors walk the chain, a lane each, and stop only at the nodes that hold their number. */
enum { READING = 1, WRITING = 2 };

void transfer_numbers(Node *node, Transfer *self, const Chain *chain, bool from, bool to,
                      unsigned bits) {
    unsigned stops = chain->member ? (from ? READING : 0) | (to ? WRITING : 0) : 0;
    COROUTINE {
        *self = (Transfer){0};
        do {
            wire_lanes(node, chain, stops);
            send_ahead(node, chain->first && !self->started ? ~stops : self->cursors);
            NEXT_ROUND();
            unsigned arrived = chain->first && !self->started ? stops : heard_behind(node, stops);
            self->cursors = (uint8_t)(arrived & stops);
            self->started = true;

            wire_lanes(node, chain, 0);
            if (self->cursors & READING) send_ahead(node, bits);
            NEXT_ROUND();
            unsigned own = self->cursors & READING ? bits & BOTH_LANES : 0;
            if (self->cursors & WRITING) self->bits = (uint8_t)(heard_ahead(node) | own);
            if (self->cursors & READING) self->sent = true;

            call_out(node, stops & READING && bits && !self->sent);
            NEXT_ROUND();
        } while (anyone_called(node));
    }
}
