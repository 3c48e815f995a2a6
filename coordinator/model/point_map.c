#include "coordinator/model/point_map.h"

#include "coordinator/model/random.h"
#include "coordinator/support/memory.h"

#include <string.h>

/* The slot that holds the point, or the free one where it belongs. */
static PointSlot *slot_for(const PointMap *map, Point point) {
    uint64_t hash = random_at((uint64_t)(uint32_t)point.x << 32 | (uint32_t)point.y, 0);
    size_t index = (size_t)((__uint128_t)hash * map->capacity >> 64);
    while (map->slots[index].node != NO_NODE && !point_equal(map->slots[index].point, point))
        if (++index == map->capacity) index = 0;
    return &map->slots[index];
}

PointMap point_map_of(const Shape *shape) {
    PointMap map = {0};
    point_map_reserve(&map, shape->count);
    for (NodeIndex node = 0; node < shape->count; node++)
        point_map_put(&map, shape->at[node], node);
    return map;
}

void point_map_reserve(PointMap *map, size_t count) {
    size_t capacity = 2 * count + 8;
    if (capacity <= map->capacity) return;
    PointMap grown = {reallocate(NULL, capacity, sizeof(PointSlot)), map->count, capacity};
    memset(grown.slots, 0xff, capacity * sizeof(PointSlot));
    for (size_t i = 0; i < map->capacity; i++)
        if (map->slots[i].node != NO_NODE) *slot_for(&grown, map->slots[i].point) = map->slots[i];
    free(map->slots);
    *map = grown;
}

void point_map_free(PointMap *map) {
    free(map->slots);
    *map = (PointMap){0};
}

NodeIndex point_map_get(const PointMap *map, Point point) {
    return map->count ? slot_for(map, point)->node : NO_NODE;
}

NodeIndex point_map_put(PointMap *map, Point point, NodeIndex node) {
    if (2 * map->count >= map->capacity) point_map_reserve(map, 2 * map->count);
    PointSlot *slot = slot_for(map, point);
    if (slot->node != NO_NODE) return slot->node;
    *slot = (PointSlot){point, node};
    map->count++;
    return NO_NODE;
}
