#include "agent/primitives/incompressible.h"

/* A turning point whose line has been found would only find it again. */
static bool has_new_line(const Node *node, uint8_t flags, Side heading) {
    return is_compressible(node, flags, heading) && is_turning_point(node);
}

void find_incompressible(Node *node, IncompressibleSearch *self, uint8_t *flags, bool counts) {
    COROUTINE {
        *flags = 0;
        for (self->heading = EAST; self->heading <= NORTH; self->heading = turn_left(self->heading))
            for (;;) {
                AWAIT(visit_next(node, &self->visit, has_new_line(node, *flags, self->heading)));
                if (self->visit.over) break;
                AWAIT(spatial_pasc(node, &self->pasc, self->visit.current, self->heading, counts));
                if (self->pasc.sign == SIGN_ZERO)
                    *flags |= incompressible_flag(node, self->heading);
            }
    }
}

/* All stretches across one gap are equally long and halve in step, so columns and rows move as
 * wholes and nothing collides. */
void compress_tree(Node *node, Compression *self, uint8_t flags) {
    COROUTINE {
        for (self->heading = EAST; self->heading <= NORTH; self->heading = turn_left(self->heading))
            do {
                AWAIT(halve_stretches(node, &self->halving,
                                      is_compressible(node, flags, self->heading), self->heading));
            } while (self->halving.departure.any_left);
    }
}
