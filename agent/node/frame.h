/* Conversions between a node's own frame and its working frame (see agent/node.h).
 * Working side s is own side `turn + s`, or `turn - s` when mirrored; a mirror also swaps the
 * two pins of every side. */
#ifndef BEEPGRID_AGENT_NODE_FRAME_H
#define BEEPGRID_AGENT_NODE_FRAME_H

#include "proto/records.h"

static inline uint8_t bg_own_side(unsigned turn, bool mirrored, unsigned side) {
    return (mirrored ? turn - side : turn + side) & 3;
}

/* Nodes differ in `mirrored` at random, so these choose by arithmetic: a branch would be
 * mispredicted half of the time. */
static inline uint8_t bg_mirror_sides(unsigned sides, bool mirrored) {
    unsigned swap = (sides >> 2 ^ sides) & (unsigned)mirrored << 1;
    return (uint8_t)(sides ^ swap * 5);
}

static inline uint8_t bg_turn_sides(unsigned sides, unsigned turn) {
    return (sides & 15) * 0x11 >> (-turn & 3) & 15;
}

static inline Partition bg_turn_partition(Partition sets, unsigned turn) {
    return sets << (8 * turn & 31) | sets >> (8 * -turn & 31);
}

static inline Partition bg_mirror_partition(Partition sets, bool mirrored) {
    Partition image = bg_turn_partition(__builtin_bswap32(sets), 1);
    image = (image & 0x0f0f0f0f) << 4 | (image >> 4 & 0x0f0f0f0f);
    return sets ^ ((sets ^ image) & -(Partition)mirrored);
}

#endif
