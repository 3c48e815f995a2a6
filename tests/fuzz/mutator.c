#include "tests/fuzz/mutator.h"

enum { MOST_FIELDS = 15, MOST_GROWTH = 64 };

static bool one_in(Mutator *mutator, uint32_t odds) {
    return random_below(&mutator->random, odds) == 0;
}

/* Arrays must often keep their length in order to be looked at. */
static void mutate_array(Mutator *mutator, Span array, Bytes *out) {
    size_t start = out->count;
    bool same_size = array.size && one_in(mutator, 2);
    size_t most = array.size + (same_size ? 0 : MOST_GROWTH);
    bytes_append(out, array);
    LIST_RESERVE(*out, start + most);
    size_t size = mutator->mutate_bytes(out->items + start, array.size, most);
    if (!same_size) out->count = start + size;
}

static uint64_t mutate_number(Mutator *mutator, uint64_t value) {
    if (one_in(mutator, 3)) return value + random_below(&mutator->random, 9) - 4;
    if (one_in(mutator, 2))
        return (UINT64_C(1) << random_below(&mutator->random, 64)) - one_in(mutator, 2);
    mutator->mutate_bytes((uint8_t *)&value, sizeof value, sizeof value);
    return value;
}

static void append_mutated(Mutator *mutator, RawField field, Bytes *out) {
    Bytes payload = {0};
    if (has_payload(field))
        mutate_message(mutator, field.payload, &payload);
    else
        field.value = mutate_number(mutator, field.value);
    field.payload = span_of(payload);
    raw_field_append(out, field);
    free(payload.items);
}

static void append_new(Mutator *mutator, Bytes *out) {
    RawField field = {.number = 1 + random_below(&mutator->random, MOST_FIELDS),
                      .type = (ProtobufCWireType)random_below(&mutator->random, 3)};
    append_mutated(mutator, field, out);
}

bool mutate_message(Mutator *mutator, Span message, Bytes *out) {
    RawField field;
    uint32_t count = 0;
    Span rest = message;
    while (raw_field_take(&rest, &field)) count++;
    if (rest.size || one_in(mutator, count ? 16 : 2)) {
        mutate_array(mutator, message, out);
        return true;
    }
    if (!count) append_new(mutator, out);
    uint32_t chosen = count ? random_below(&mutator->random, count) : 0;
    rest = message;
    for (uint32_t i = 0; raw_field_take(&rest, &field); i++) {
        if (i != chosen) {
            raw_field_append(out, field);
        } else if (!one_in(mutator, 5)) {
            append_mutated(mutator, field, out);
        } else if (!one_in(mutator, 3)) { /* else it is dropped */
            raw_field_append(out, field);
            if (one_in(mutator, 2))
                raw_field_append(out, field);
            else
                append_new(mutator, out);
        }
    }
    return true;
}
