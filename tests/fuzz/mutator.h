/* Changes one field deep in a message, and keeps the lengths around it right. */
#ifndef BEEPGRID_TESTS_FUZZ_MUTATOR_H
#define BEEPGRID_TESTS_FUZZ_MUTATOR_H

#include "coordinator/model/random.h"
#include "tests/fuzz/fields.h"

typedef struct {
    Random random;
    size_t (*mutate_bytes)(uint8_t *data, size_t size, size_t max_size); /* libFuzzer's own */
} Mutator;

/* Appends the result to `out`, and is always true. */
bool mutate_message(Mutator *mutator, Span message, Bytes *out);

#endif
