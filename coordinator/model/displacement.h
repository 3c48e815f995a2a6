/* The second stage of a round: where every node ends. */
#ifndef BEEPGRID_COORDINATOR_MODEL_DISPLACEMENT_H
#define BEEPGRID_COORDINATOR_MODEL_DISPLACEMENT_H

#include "coordinator/model/plan.h"

/* Fills the plan's shifts, with node 0 at rest, or returns false and fills `refusal` if a cycle
 * cannot close. `scratch` has room for an index per node. */
bool displacement_solve(Plan *plan, NodeIndex *scratch, Refusal *refusal);

#endif
