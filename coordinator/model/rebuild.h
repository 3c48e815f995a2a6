/* The last stage of a round: carrying out a plan that has passed every check, in place. */
#ifndef BEEPGRID_COORDINATOR_MODEL_REBUILD_H
#define BEEPGRID_COORDINATOR_MODEL_REBUILD_H

#include "coordinator/model/plan.h"

/* `shape` is the plan's. The result points into the two lists, which are overwritten. */
Renumbering rebuild_shape(Shape *shape, const Plan *plan, NodeList *indexes, NodeList *parents);

#endif
