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

/* False if the two were in one set already. This is Rem's algorithm: it climbs from both at once,
 * hangs what it passes on the lesser side, and stops where the paths meet. */
static inline bool sets_unite(uint32_t *parent, uint32_t a, uint32_t b) {
    uint32_t above_a = parent[a], above_b = parent[b];
    while (above_a != above_b) {
        if (above_a > above_b) {
            parent[a] = above_b;
            if (above_a == a) return true;
            a = above_a;
            above_a = parent[a];
        } else {
            parent[b] = above_a;
            if (above_b == b) return true;
            b = above_b;
            above_b = parent[b];
        }
    }
    return false;
}

#endif
