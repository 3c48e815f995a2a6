#include "tests/fuzz/fields.h"

#include <string.h>

void bytes_append(Bytes *bytes, Span more) {
    LIST_RESERVE(*bytes, bytes->count + more.size);
    if (more.size) memcpy(bytes->items + bytes->count, more.data, more.size);
    bytes->count += more.size;
}

void bytes_append_message(Bytes *bytes, const ProtobufCMessage *message) {
    LIST_RESERVE(*bytes, bytes->count + protobuf_c_message_get_packed_size(message));
    bytes->count += protobuf_c_message_pack(message, bytes->items + bytes->count);
}

static bool take_varint(Span *rest, uint64_t *value) {
    *value = 0;
    for (unsigned shift = 0; rest->size && shift < 64; shift += 7) {
        uint8_t byte = *rest->data++;
        rest->size--;
        *value |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80) return true;
    }
    return false;
}

static void append_varint(Bytes *bytes, uint64_t value) {
    for (; value >= 0x80; value >>= 7) LIST_PUSH(*bytes, (uint8_t)(value | 0x80));
    LIST_PUSH(*bytes, (uint8_t)value);
}

static bool take_value(Span *rest, RawField *field) {
    size_t size = sizeof field->value;
    if (field->type == PROTOBUF_C_WIRE_TYPE_VARINT) return take_varint(rest, &field->value);
    if (has_payload(*field)) {
        if (!take_varint(rest, &size) || size > rest->size) return false;
        field->payload.data = rest->data;
        field->payload.size = size;
    } else {
        if (field->type != PROTOBUF_C_WIRE_TYPE_64BIT || size > rest->size) return false;
        memcpy(&field->value, rest->data, size);
    }
    *rest = (Span){rest->data + size, rest->size - size};
    return true;
}

bool raw_field_take(Span *rest, RawField *field) {
    Span after = *rest;
    uint64_t tag = 0;
    if (!take_varint(&after, &tag) || tag < 8) return false;
    *field = (RawField){tag >> 3, (ProtobufCWireType)(tag & 7), 0, {after.data, 0}};
    if (!take_value(&after, field)) return false;
    *rest = after;
    return true;
}

void raw_field_append(Bytes *bytes, RawField field) {
    append_varint(bytes, field.number << 3 | field.type);
    if (field.type == PROTOBUF_C_WIRE_TYPE_64BIT)
        bytes_append(bytes, (Span){(const uint8_t *)&field.value, sizeof field.value});
    else
        append_varint(bytes, has_payload(field) ? field.payload.size : field.value);
    if (has_payload(field)) bytes_append(bytes, field.payload);
}

void resize_array(ProtobufCBinaryData *array, size_t size) {
    array->data = reallocate(array->data, size, 1);
    if (size > array->len) memset(array->data + array->len, 0, size - array->len);
    array->len = size;
}
