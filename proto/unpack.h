/* Unpacks a message, which may come from anywhere, within a budget: left to itself,
 * protobuf-c can turn two bytes into a hundred. */
#ifndef BEEPGRID_PROTO_UNPACK_H
#define BEEPGRID_PROTO_UNPACK_H

#include <protobuf-c/protobuf-c.h>
#include <stdbool.h>

/* NULL if the bytes are malformed or, with `*too_large` set, if they need more memory than `budget`
 * bytes or than there is. The message is freed as usual, with a NULL allocator. */
void *unpack_within(const ProtobufCMessageDescriptor *type, const uint8_t *bytes, size_t size,
                    size_t budget, bool *too_large);

#endif
