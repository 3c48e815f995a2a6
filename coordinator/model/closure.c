#include "coordinator/model/closure.h"

#include "coordinator/support/memory.h"

/* A face is a straight chain of nodes that all lack an edge in one direction. It runs north or
 * east, and is held as the first node of it that has not been passed yet. */
typedef struct {
    int64_t place; /* orders the missing edges; the same from both ends of one */
    NodeIndex node;
} Face;

typedef struct {
    unsigned open, along; /* directions */
    LIST(Face) faces;
    size_t passed;
} Outline;

static bool is_open(const Shape *shape, const Outline *outline, NodeIndex node) {
    return node != NO_NODE && shape->link[node][outline->open] == NO_NODE;
}

static void note_if_face_starts(const Shape *shape, Outline *outline, NodeIndex node) {
    if (!is_open(shape, outline, node)) return;
    if (is_open(shape, outline, shape->link[node][direction_opposite(outline->along)])) return;
    Point edge = point_min(shape->at[node], point_step(shape->at[node], outline->open));
    int64_t line = outline->along == DIRECTION_NORTH ? edge.x : edge.y;
    int64_t offset = outline->along == DIRECTION_NORTH ? edge.y : edge.x;
    LIST_PUSH(outline->faces, (Face){line * ((int64_t)1 << 32) + offset, node});
}

static int by_place(const void *a, const void *b) {
    int64_t first = ((const Face *)a)->place, second = ((const Face *)b)->place;
    return (first > second) - (first < second);
}

static void pass_node(const Shape *shape, Outline *outline) {
    Face *face = &outline->faces.items[outline->passed];
    *face = (Face){face->place + 1, shape->link[face->node][outline->along]};
    if (!is_open(shape, outline, face->node)) outline->passed++;
}

/* Merges the nodes that lack an edge in `direction` with those that lack the opposite one. */
static void join_across(Shape *shape, unsigned direction, unsigned along) {
    Outline near = {.open = direction, .along = along};
    Outline far = {.open = direction_opposite(direction), .along = along};
    for (NodeIndex node = 0; node < shape->count; node++) {
        note_if_face_starts(shape, &near, node);
        note_if_face_starts(shape, &far, node);
    }
    if (near.faces.count && far.faces.count) {
        qsort(near.faces.items, near.faces.count, sizeof(Face), by_place);
        qsort(far.faces.items, far.faces.count, sizeof(Face), by_place);
    }
    while (near.passed < near.faces.count && far.passed < far.faces.count) {
        Face a = near.faces.items[near.passed], b = far.faces.items[far.passed];
        if (a.place == b.place) shape_join(shape, a.node, b.node);
        if (a.place <= b.place) pass_node(shape, &near);
        if (b.place <= a.place) pass_node(shape, &far);
    }
    free(near.faces.items);
    free(far.faces.items);
}

void closure_join_touching(Shape *shape) {
    join_across(shape, DIRECTION_EAST, DIRECTION_NORTH);
    join_across(shape, DIRECTION_NORTH, DIRECTION_EAST);
}
