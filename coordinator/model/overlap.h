/* The third stage of a round: whether any two nodes overlap on their way. */
#ifndef BEEPGRID_COORDINATOR_MODEL_OVERLAP_H
#define BEEPGRID_COORDINATOR_MODEL_OVERLAP_H

#include "coordinator/model/plan.h"

/* Returns false and fills `refusal` with the earliest collision, if there is one.
 * `scratch` has room for a flag per node. */
bool overlap_check(const Plan *plan, bool *scratch, OverlapWork *work, Refusal *refusal);

#endif
