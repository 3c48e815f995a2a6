/* Large rounds that the model must accept, for tests and benchmarks. They need no Check. */
#ifndef BEEPGRID_TESTS_SUPPORT_STRETCHING_H
#define BEEPGRID_TESTS_SUPPORT_STRETCHING_H

#include "coordinator/model/motion.h"

/* The operation of a node that grows or absorbs in a direction of the grid. */
Operation operation_towards(const Shape *shape, NodeIndex node, OperationKind kind,
                            unsigned direction);

/* Appends a straight path of `length` new nodes to `from`, and returns its last node. */
NodeIndex add_path(Shape *shape, NodeIndex from, unsigned direction, uint32_t length);

/* Doubles every edge that starts in an even column or row, so that any shape widens by half along
 * both axes. Nodes grow in all four directions. */
void plan_stretch(const Shape *shape, Action *actions);

/* After a round of growth without handover: every parent absorbs its child again. */
void plan_undo(const Shape *shape, const Renumbering *growth, Action *actions);

/* Two combs of `teeth` teeth each, joined at the west end, whose tips touch. Returns how many nodes
 * the lower spine has: they come first. */
uint32_t build_facing_combs(Shape *shape, uint32_t teeth);

/* Two staircases side by side, of 8 * `arm` nodes in all. `actions` gets the round in which
 * one slides along the other by `arm` steps west and south. */
void build_sliding_staircases(Shape *shape, uint32_t arm, Action *actions);

/* Each of the first `count` nodes grows east. */
void plan_eastward_growth(const Shape *shape, uint32_t count, Action *actions);

#endif
