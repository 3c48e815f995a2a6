/* Explains why a round is refused. Each function fills `refusal` and returns false, for the stage
 * that calls it to return in turn. */
#ifndef BEEPGRID_COORDINATOR_MODEL_REFUSAL_H
#define BEEPGRID_COORDINATOR_MODEL_REFUSAL_H

#include "coordinator/model/plan.h"

/* `other` is the node whose operation clashes with that of `node`, or NO_NODE. */
bool refuse_operation(const Plan *plan, const char *reason, NodeIndex node, NodeIndex other,
                      Refusal *refusal);

/* The edge from `node` to an earlier node is the first that cannot be kept, when edges are taken
 * in the order of their later ends, and then of their directions from there. */
bool refuse_cycle(const Plan *plan, NodeIndex node, unsigned direction, Refusal *refusal);

bool refuse_overlap(const Plan *plan, Body a, Body b, double time, Refusal *refusal);

#endif
