/* A hash map from grid points to nodes. It grows as needed; {0} is the empty map. */
#ifndef BEEPGRID_COORDINATOR_MODEL_POINT_MAP_H
#define BEEPGRID_COORDINATOR_MODEL_POINT_MAP_H

#include "coordinator/model/shape.h"

#include <stddef.h>

typedef struct {
    Point point;
    NodeIndex node; /* NO_NODE in a free slot */
} PointSlot;

typedef struct {
    PointSlot *slots;
    size_t count, capacity;
} PointMap;

/* Every node of the shape by its point; the first one where points repeat. */
PointMap point_map_of(const Shape *shape);
/* Makes room for `count` points in all, which saves growing step by step. */
void point_map_reserve(PointMap *map, size_t count);
/* Leaves the empty map. */
void point_map_free(PointMap *map);

/* NO_NODE if the point is free. */
NodeIndex point_map_get(const PointMap *map, Point point);
/* Takes a free point and returns NO_NODE, or returns the node that is there and changes nothing. */
NodeIndex point_map_put(PointMap *map, Point point, NodeIndex node);

#endif
