/* What the nodes are told of a target tree. */
#ifndef BEEPGRID_COORDINATOR_PROBLEMS_TARGET_INPUT_H
#define BEEPGRID_COORDINATOR_PROBLEMS_TARGET_INPUT_H

#include "coordinator/problems/problem.h"

/* The interior of each segment gets the number of interior nodes that the segment has in the
 * target, in binary: one bit a node in `target_bit`, and in `target_low_side` the node's own side
 * towards the lowest bit. The seed picks that end. Turning points get nothing. */
void give_target(const Scenario *scenario, const Population *first);

#endif
