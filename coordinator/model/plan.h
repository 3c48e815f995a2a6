/* What the stages of motion_apply share. Only this directory includes it. */
#ifndef BEEPGRID_COORDINATOR_MODEL_PLAN_H
#define BEEPGRID_COORDINATOR_MODEL_PLAN_H

#include "coordinator/model/motion.h"
#include "coordinator/support/memory.h"

typedef enum { ROLE_IDLE, ROLE_GROWS, ROLE_ABSORBS, ROLE_ABSORBED } Role;

/* A node's part in the round, in the grid's directions. Bits 0-1: a Role. Bits 2-3: where its
 * child, its prey or its absorber is. Bit 4 + d: its child takes the edge in direction d.
 * An idle node has 0. */
typedef uint8_t Part;

typedef LIST(NodeIndex) NodeList;

typedef struct {
    const Shape *shape;
    Part *part;
    NodeList operators; /* the nodes with an operation, in order */
    Point *shift;       /* how far each node moves */
} Plan;

/* One square in motion: a node, or the child that it grows. */
typedef struct {
    NodeIndex node;
    bool child;
} Body;

static inline Part part_of(Role role, unsigned direction, unsigned child_edges) {
    return (Part)(role | direction << 2 | child_edges << 4);
}

static inline Role part_role(Part part) {
    return (Role)(part & 3);
}

static inline unsigned part_direction(Part part) {
    return part >> 2 & 3;
}

static inline bool part_gives_edge(Part part, unsigned direction) {
    return part >> (4 + direction) & 1;
}

/* How far a node's own operation moves its neighbour in `direction`, as the node sees it. */
static inline Point part_push(Part part, unsigned direction) {
    Point still = {0, 0};
    if (part_gives_edge(part, direction)) return point_step(still, part_direction(part));
    if (part == part_of(ROLE_ABSORBS, direction, 0))
        return point_step(still, direction_opposite(direction));
    return still;
}

static inline Point body_end(const Plan *plan, Body body) {
    Point end = point_add(plan->shape->at[body.node], plan->shift[body.node]);
    return body.child ? point_step(end, part_direction(plan->part[body.node])) : end;
}

#endif
