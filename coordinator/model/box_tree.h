/* Finds the first overlap among moving boxes, with a hierarchy of boxes that move along with what
 * they hold. Groups that travel far but keep apart are thus told apart in one test. */
#ifndef BEEPGRID_COORDINATOR_MODEL_BOX_TREE_H
#define BEEPGRID_COORDINATOR_MODEL_BOX_TREE_H

#include "coordinator/model/moving_box.h"

typedef struct {
    bool found;
    Instant time;
    MovingBox boxes[2];
    uint64_t tests; /* the work done: how many pairs of boxes were compared */
} Meeting;

/* Reorders the boxes, of which there is at least one. */
Meeting box_tree_first_meeting(MovingBox *boxes, uint32_t count);

#endif
