/* Union-find over an array of parents. The root of a set is its least member, so no item's parent
 * comes after it, and one pass in order takes every item to its root. */
#ifndef BEEPGRID_COORDINATOR_MODEL_DISJOINT_SETS_H
#define BEEPGRID_COORDINATOR_MODEL_DISJOINT_SETS_H

#include <stdbool.h>
#include <stdint.h>

static inline uint32_t sets_find(uint32_t *parent, uint32_t item) {
    while (parent[item] != item) item = parent[item] = parent[parent[item]];
    return item;
}

/* False if the two were in one set already. */
static inline bool sets_unite(uint32_t *parent, uint32_t a, uint32_t b) {
    a = sets_find(parent, a);
    b = sets_find(parent, b);
    parent[a > b ? a : b] = a > b ? b : a;
    return a != b;
}

#endif
