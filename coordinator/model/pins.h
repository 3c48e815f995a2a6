/* Pins and partition sets, turned from a node's own frame to the grid's.
 *
 * Grid pins are numbered anticlockwise: 2d and 2d + 1 face direction d. They are the node's own
 * pins if its frame is the grid's, and grid pin 2d + i always meets 2(d + 2) + 1 - i. */
#ifndef BEEPGRID_COORDINATOR_MODEL_PINS_H
#define BEEPGRID_COORDINATOR_MODEL_PINS_H

#include "coordinator/model/shape.h"
#include "proto/records.h"

/* The node's own number for a grid pin. */
static inline unsigned pin_in_frame(Frame frame, unsigned grid_pin) {
    return 2 * frame_side(frame, grid_pin / 2) + ((grid_pin & 1) ^ (frame_chirality(frame) < 0));
}

static inline unsigned pin_facing(unsigned grid_pin) {
    return grid_pin ^ 5;
}

/* pin_facing for each pin of a mask. */
static inline uint8_t pins_facing(unsigned grid_pins) {
    unsigned swapped = (grid_pins & 0x55) << 1 | (grid_pins >> 1 & 0x55);
    return (uint8_t)(swapped << 4 | swapped >> 4);
}

/* Bit s: set s has a pin. */
static inline uint8_t partition_sets_in_use(Partition sets) {
    unsigned in_use = 0;
    for (unsigned pin = 0; pin < PIN_COUNT; pin++) in_use |= 1U << partition_set(sets, pin);
    return (uint8_t)in_use;
}

#endif
