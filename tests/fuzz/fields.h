/* Protocol buffers without a schema. */
#ifndef BEEPGRID_TESTS_FUZZ_FIELDS_H
#define BEEPGRID_TESTS_FUZZ_FIELDS_H

#include "coordinator/support/memory.h"

#include <protobuf-c/protobuf-c.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const uint8_t *data;
    size_t size;
} Span;

typedef LIST(uint8_t) Bytes;

static inline Span span_of(Bytes bytes) {
    return (Span){bytes.items, bytes.count};
}

void bytes_append(Bytes *bytes, Span more);
void bytes_append_message(Bytes *bytes, const ProtobufCMessage *message);

typedef struct {
    uint64_t number;
    ProtobufCWireType type;
    uint64_t value; /* of a varint or a fixed64 */
    Span payload;   /* of a length-prefixed field */
} RawField;

static inline bool has_payload(RawField field) {
    return field.type == PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED;
}

/* Takes the first field off `rest`. False, and `rest` stays, if that is no whole field. */
bool raw_field_take(Span *rest, RawField *field);
void raw_field_append(Bytes *bytes, RawField field);

/* Cuts or pads with zeros an array of an unpacked message. */
void resize_array(ProtobufCBinaryData *array, size_t size);

#endif
