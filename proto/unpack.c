#include "proto/unpack.h"

#include <stdlib.h>

enum { MALLOC_OVERHEAD = 32 };

typedef struct {
    size_t left;
    bool exceeded;
} Budget;

static void *spend(void *self, size_t size) {
    Budget *budget = self;
    size_t cost = size + MALLOC_OVERHEAD;
    void *memory = cost <= budget->left ? malloc(size) : NULL;
    if (memory)
        budget->left -= cost;
    else
        budget->exceeded = true;
    return memory;
}

/* Nothing is refunded, which bounds the time too: a field that is given over and over is merged,
 * and so copied, each time. */
static void release(void *self, void *memory) {
    (void)self;
    free(memory);
}

void *unpack_within(const ProtobufCMessageDescriptor *type, const uint8_t *bytes, size_t size,
                    size_t budget, bool *too_large) {
    Budget account = {.left = budget};
    ProtobufCAllocator allocator = {spend, release, &account};
    ProtobufCMessage *message = protobuf_c_message_unpack(type, &allocator, size, bytes);
    *too_large = account.exceeded;
    return message;
}
