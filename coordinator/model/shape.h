/* Nodes on the grid and the edges between them, as flat arrays in the order of the nodes' ids.
 * A node's index changes when earlier nodes are absorbed; its id never does. */
#ifndef BEEPGRID_COORDINATOR_MODEL_SHAPE_H
#define BEEPGRID_COORDINATOR_MODEL_SHAPE_H

#include <stdbool.h>
#include <stdint.h>

typedef uint32_t NodeIndex;
#define NO_NODE UINT32_MAX

typedef enum { DIRECTION_EAST, DIRECTION_NORTH, DIRECTION_WEST, DIRECTION_SOUTH } Direction;
typedef enum { MODEL_CONNECTIVITY, MODEL_ADJACENCY } GraphModel;

typedef struct {
    int32_t x, y;
} Point;

/* Bits 0-1: the compass. FRAME_MIRRORED: the chirality is -1. */
typedef uint8_t Frame;
enum { FRAME_COMPASS = 3, FRAME_MIRRORED = 4 };

/* {0} is the empty shape. */
typedef struct {
    uint32_t count, capacity;
    uint32_t next_id;
    uint32_t *id;
    Point *at;
    Frame *frame;
    NodeIndex (*link)[4]; /* by Direction; NO_NODE where there is no edge */
} Shape;

static inline unsigned direction_opposite(unsigned direction) {
    return direction ^ 2;
}

static inline bool point_equal(Point a, Point b) {
    return a.x == b.x && a.y == b.y;
}

static inline Point point_add(Point a, Point b) {
    return (Point){a.x + b.x, a.y + b.y};
}

static inline Point point_subtract(Point a, Point b) {
    return (Point){a.x - b.x, a.y - b.y};
}

static inline Point point_min(Point a, Point b) {
    return (Point){a.x < b.x ? a.x : b.x, a.y < b.y ? a.y : b.y};
}

static inline Point point_max(Point a, Point b) {
    return (Point){a.x > b.x ? a.x : b.x, a.y > b.y ? a.y : b.y};
}

static inline Point point_step(Point from, unsigned direction) {
    return (Point){from.x + (direction == DIRECTION_EAST) - (direction == DIRECTION_WEST),
                   from.y + (direction == DIRECTION_NORTH) - (direction == DIRECTION_SOUTH)};
}

static inline unsigned frame_direction(Frame frame, unsigned side) {
    return (frame & FRAME_MIRRORED ? frame - side : frame + side) & 3;
}

static inline unsigned frame_side(Frame frame, unsigned direction) {
    return (frame & FRAME_MIRRORED ? frame - direction : direction - frame) & 3;
}

static inline int frame_chirality(Frame frame) {
    return frame & FRAME_MIRRORED ? -1 : 1;
}

static inline const char *graph_model_name(GraphModel model) {
    return model == MODEL_ADJACENCY ? "adjacency" : "connectivity";
}

/* Bit d: the node has an edge in direction d. */
static inline unsigned shape_edge_directions(const Shape *shape, NodeIndex node) {
    const NodeIndex *link = shape->link[node];
    return (unsigned)((link[0] != NO_NODE) | (link[1] != NO_NODE) << 1 | (link[2] != NO_NODE) << 2 |
                      (link[3] != NO_NODE) << 3);
}

void shape_reserve(Shape *shape, uint32_t count);
Shape shape_copy(const Shape *shape);
/* Leaves the empty shape. */
void shape_free(Shape *shape);

/* Appends a node with the next id and no edges. */
NodeIndex shape_add(Shape *shape, Point at, Frame frame);

/* Makes an edge between two nodes that the caller knows to be adjacent in this direction. */
static inline void shape_link(Shape *shape, NodeIndex from, unsigned direction, NodeIndex to) {
    shape->link[from][direction] = to;
    shape->link[to][direction_opposite(direction)] = from;
}

/* False, and no edge, if the two are not adjacent. */
bool shape_join(Shape *shape, NodeIndex a, NodeIndex b);
void shape_join_adjacent(Shape *shape);

/* NO_NODE if no node has this id. */
NodeIndex shape_find_id(const Shape *shape, uint32_t id);
/* Bit s: the node's own side s has an edge. */
uint8_t shape_edge_sides(const Shape *shape, NodeIndex node);
/* Anything but a node with exactly two, opposite edges; so a lone node is one. */
bool shape_is_turning_point(const Shape *shape, NodeIndex node);
uint32_t shape_count_turning_points(const Shape *shape);
uint64_t shape_count_edges(const Shape *shape);
/* The shape must not be empty. */
void shape_bounds(const Shape *shape, Point *low, Point *high);

/* The first node that repeats a point, with the `earlier` node on it; NO_NODE if none does. */
NodeIndex shape_find_repeat(const Shape *shape, NodeIndex *earlier);
/* The first node with no path to node 0; NO_NODE if the shape is connected. */
NodeIndex shape_find_unreachable(const Shape *shape);
/* A node on a cycle; NO_NODE if there is none. */
NodeIndex shape_find_cycle(const Shape *shape);
/* Same points and edges up to a translation, whatever the ids and frames. Both are connected. */
bool shape_equal(const Shape *a, const Shape *b);

#endif
