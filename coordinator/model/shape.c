#include "coordinator/model/shape.h"

#include "coordinator/model/disjoint_sets.h"
#include "coordinator/model/point_map.h"
#include "coordinator/support/memory.h"

#include <assert.h>

void shape_reserve(Shape *shape, uint32_t count) {
    if (count <= shape->capacity) return;
    uint32_t grown = shape->capacity + shape->capacity / 2;
    shape->capacity = count > grown ? count : grown;
    shape->id = reallocate(shape->id, shape->capacity, sizeof *shape->id);
    shape->at = reallocate(shape->at, shape->capacity, sizeof *shape->at);
    shape->frame = reallocate(shape->frame, shape->capacity, sizeof *shape->frame);
    shape->link = reallocate(shape->link, shape->capacity, sizeof *shape->link);
}

Shape shape_copy(const Shape *shape) {
    return (Shape){.count = shape->count,
                   .capacity = shape->count,
                   .next_id = shape->next_id,
                   .id = duplicate(shape->id, shape->count, sizeof *shape->id),
                   .at = duplicate(shape->at, shape->count, sizeof *shape->at),
                   .frame = duplicate(shape->frame, shape->count, sizeof *shape->frame),
                   .link = duplicate(shape->link, shape->count, sizeof *shape->link)};
}

void shape_free(Shape *shape) {
    free(shape->id);
    free(shape->at);
    free(shape->frame);
    free(shape->link);
    *shape = (Shape){0};
}

NodeIndex shape_add(Shape *shape, Point at, Frame frame) {
    shape_reserve(shape, shape->count + 1);
    NodeIndex node = shape->count++;
    shape->id[node] = shape->next_id++;
    shape->at[node] = at;
    shape->frame[node] = frame;
    for (unsigned direction = 0; direction < 4; direction++) shape->link[node][direction] = NO_NODE;
    return node;
}

bool shape_join(Shape *shape, NodeIndex a, NodeIndex b) {
    for (unsigned direction = 0; direction < 4; direction++) {
        if (!point_equal(point_step(shape->at[a], direction), shape->at[b])) continue;
        shape_link(shape, a, direction, b);
        return true;
    }
    return false;
}

void shape_join_adjacent(Shape *shape) {
    PointMap map = point_map_of(shape);
    for (NodeIndex node = 0; node < shape->count; node++)
        for (unsigned direction = DIRECTION_EAST; direction <= DIRECTION_NORTH; direction++) {
            NodeIndex other = point_map_get(&map, point_step(shape->at[node], direction));
            if (other != NO_NODE) shape_join(shape, node, other);
        }
    point_map_free(&map);
}

NodeIndex shape_find_id(const Shape *shape, uint32_t id) {
    NodeIndex low = 0, high = shape->count;
    while (low < high) {
        NodeIndex middle = low + (high - low) / 2;
        if (shape->id[middle] < id)
            low = middle + 1;
        else
            high = middle;
    }
    return low < shape->count && shape->id[low] == id ? low : NO_NODE;
}

uint8_t shape_edge_sides(const Shape *shape, NodeIndex node) {
    /* Nibble d of an entry is the set of directions d as a set of sides, for that frame. A table,
     * because this runs for every node and frames are random. */
    static const uint64_t sides_by_frame[8] = {
        0xfedcba9876543210, 0xf7e6d5c4b3a29180, 0xfb73ea62d951c840, 0xfdb97531eca86420,
        0xfe76ba32dc549810, 0xfdec7564b9a83120, 0xfbd9eac873516240, 0xf7b3d591e6a2c480};
    return sides_by_frame[shape->frame[node]] >> 4 * shape_edge_directions(shape, node) & 15;
}

bool shape_is_turning_point(const Shape *shape, NodeIndex node) {
    unsigned edges = shape_edge_directions(shape, node);
    return edges != (1 << DIRECTION_EAST | 1 << DIRECTION_WEST) &&
           edges != (1 << DIRECTION_NORTH | 1 << DIRECTION_SOUTH);
}

uint32_t shape_count_turning_points(const Shape *shape) {
    uint32_t count = 0;
    for (NodeIndex node = 0; node < shape->count; node++)
        count += shape_is_turning_point(shape, node);
    return count;
}

uint64_t shape_count_edges(const Shape *shape) {
    uint64_t count = 0;
    for (NodeIndex node = 0; node < shape->count; node++) {
        count += shape->link[node][DIRECTION_EAST] != NO_NODE;
        count += shape->link[node][DIRECTION_NORTH] != NO_NODE;
    }
    return count;
}

void shape_bounds(const Shape *shape, Point *low, Point *high) {
    assert(shape->count > 0);
    Point least = shape->at[0], most = shape->at[0];
    for (NodeIndex node = 1; node < shape->count; node++) {
        least = point_min(least, shape->at[node]);
        most = point_max(most, shape->at[node]);
    }
    *low = least;
    *high = most;
}

NodeIndex shape_find_repeat(const Shape *shape, NodeIndex *earlier) {
    PointMap map = {0};
    point_map_reserve(&map, shape->count);
    NodeIndex node = 0;
    for (; node < shape->count; node++)
        if ((*earlier = point_map_put(&map, shape->at[node], node)) != NO_NODE) break;
    point_map_free(&map);
    return node < shape->count ? node : NO_NODE;
}

/* The caller frees the union-find parents. `on_cycle` is left alone if there is no cycle. */
static NodeIndex *components_of(const Shape *shape, NodeIndex *on_cycle) {
    NodeIndex *parent = allocate(shape->count, sizeof *parent);
    for (NodeIndex node = 0; node < shape->count; node++) {
        parent[node] = node;
        for (unsigned direction = 0; direction < 4; direction++) {
            NodeIndex other = shape->link[node][direction];
            if (other < node && !sets_unite(parent, node, other) && *on_cycle == NO_NODE)
                *on_cycle = node;
        }
    }
    return parent;
}

NodeIndex shape_find_unreachable(const Shape *shape) {
    NodeIndex on_cycle = NO_NODE, *parent = components_of(shape, &on_cycle), node = 0;
    while (node < shape->count && sets_find(parent, node) == 0) node++;
    free(parent);
    return node < shape->count ? node : NO_NODE;
}

NodeIndex shape_find_cycle(const Shape *shape) {
    NodeIndex on_cycle = NO_NODE;
    free(components_of(shape, &on_cycle));
    return on_cycle;
}

bool shape_equal(const Shape *a, const Shape *b) {
    if (a->count != b->count) return false;
    if (a->count == 0) return true;
    Point a_low, b_low, high;
    shape_bounds(a, &a_low, &high);
    shape_bounds(b, &b_low, &high);
    PointMap in_b = point_map_of(b);
    bool equal = true;
    for (NodeIndex node = 0; equal && node < a->count; node++) {
        NodeIndex twin = point_map_get(&in_b, point_add(point_subtract(a->at[node], a_low), b_low));
        equal = twin != NO_NODE && shape_edge_directions(a, node) == shape_edge_directions(b, twin);
    }
    point_map_free(&in_b);
    return equal;
}
