/* The entry points that libFuzzer calls. `--harness=NAME` says what to fuzz. */
#include "tests/fuzz/harness.h"

#include <stdio.h>
#include <string.h>

/* Weak, so that this file links without libFuzzer too. */
__attribute__((weak)) size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);

static const Harness *chosen;

int LLVMFuzzerInitialize(const int *argc, char ***argv) {
    static const char option[] = "--harness=";
    for (int i = 1; i < *argc; i++)
        for (const Harness *const *each = harnesses; *each; each++)
            if (!strncmp((*argv)[i], option, strlen(option)) &&
                !strcmp((*argv)[i] + strlen(option), (*each)->name))
                chosen = *each;
    if (chosen) return 0;
    fprintf(stderr, "give %sNAME, for a folder NAME in %s\n", option, FUZZ_INPUTS);
    exit(2);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    chosen->run((Span){data, size});
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed) {
    enum { RAW_ODDS = 16 }; /* the framing is to be tested too */
    Mutator mutator = {{seed, 0}, LLVMFuzzerMutate};
    Bytes out = {0};
    bool mutated = chosen->mutate && random_below(&mutator.random, RAW_ODDS) &&
                   chosen->mutate(&mutator, (Span){data, size}, &out) && out.count &&
                   out.count <= max_size;
    if (mutated) memcpy(data, out.items, out.count);
    free(out.items);
    return mutated ? out.count : LLVMFuzzerMutate(data, size, max_size);
}
