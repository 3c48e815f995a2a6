/* A harness feeds bytes to one of the parsers, and aborts if that breaks a promise.
 * Each NAME_harness.c defines `const Harness NAME_harness`, whose inputs are in inputs/NAME. */
#ifndef BEEPGRID_TESTS_FUZZ_HARNESS_H
#define BEEPGRID_TESTS_FUZZ_HARNESS_H

#include "tests/fuzz/mutator.h"

typedef struct {
    const char *name;
    /* Whether the parser accepted the input. */
    bool (*run)(Span input);
    /* Appends a variation of the input to `out`. NULL, or false, leaves that to libFuzzer. */
    bool (*mutate)(Mutator *mutator, Span input, Bytes *out);
} Harness;

/* Ends with NULL. */
extern const Harness *const harnesses[];

#endif
