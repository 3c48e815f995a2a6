#include "coordinator/support/memory.h"

#include "coordinator/support/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void *or_exit(void *block) {
    if (block) return block;
    notice("out of memory");
    exit(EXIT_MACHINERY);
}

void *allocate(size_t count, size_t size) {
    return or_exit(count && size ? calloc(count, size) : calloc(1, 1));
}

void *reallocate(void *old, size_t count, size_t size) {
    return or_exit(count && size ? reallocarray(old, count, size) : realloc(old, 1));
}

void *duplicate(const void *old, size_t count, size_t size) {
    void *copy = reallocate(NULL, count, size);
    return count && size ? memcpy(copy, old, count * size) : copy;
}

char *format_text(const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return or_exit(length < 0 ? NULL : text);
}

void *reserve(void *items, size_t *capacity, size_t needed, size_t size) {
    if (items && needed <= *capacity) return items;
    size_t grown = *capacity + *capacity / 2 + 8;
    *capacity = needed > grown ? needed : grown;
    return reallocate(items, *capacity, size);
}
