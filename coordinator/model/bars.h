/* Covers the moving shape with few boxes, so that the overlap test need not look at each node. */
#ifndef BEEPGRID_COORDINATOR_MODEL_BARS_H
#define BEEPGRID_COORDINATOR_MODEL_BARS_H

#include "coordinator/model/moving_box.h"
#include "coordinator/model/plan.h"

typedef LIST(MovingBox) BoxList;

/* A bar is a straight run of nodes, with their children and prey, that fills a rectangle all
 * round long. Each body is in one bar, and two bodies collide exactly when their bars overlap.
 * `covered` is working memory with room for a flag per node. */
void bars_collect(const Plan *plan, bool *covered, BoxList *bars);

static inline MovingBox body_box(const Plan *plan, Body body) {
    return box_of_square(plan->shape->at[body.node], body_end(plan, body));
}

#endif
