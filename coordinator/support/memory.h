/* Allocation that never returns NULL: without memory the program ends with EXIT_MACHINERY. */
#ifndef BEEPGRID_COORDINATOR_SUPPORT_MEMORY_H
#define BEEPGRID_COORDINATOR_SUPPORT_MEMORY_H

#include <stdint.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Zeroed. */
__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size);
__attribute__((returns_nonnull)) void *reallocate(void *old, size_t count, size_t size);
__attribute__((returns_nonnull)) void *duplicate(const void *old, size_t count, size_t size);
__attribute__((returns_nonnull, format(printf, 1, 2))) char *format_text(const char *format, ...);

/* Returns `items` with room for `needed` of them, grown geometrically. New room is not zeroed. */
void *reserve(void *items, size_t *capacity, size_t needed, size_t size);

/* A growing array. Starts as {0}; its owner frees `items`. */
#define LIST(type)                                                                                 \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

#define LIST_RESERVE(list, needed)                                                                 \
    ((list).items = reserve((list).items, &(list).capacity, needed, sizeof *(list).items))

#define LIST_PUSH(list, ...)                                                                       \
    do {                                                                                           \
        if ((list).count == (list).capacity) LIST_RESERVE(list, (list).count + 1);                 \
        (list).items[(list).count] = (__VA_ARGS__);                                                \
        (list).count++;                                                                            \
    } while (0)

/* For qsort and bsearch. */
static inline int compare_uint32(const void *a, const void *b) {
    uint32_t left = *(const uint32_t *)a, right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

#endif
