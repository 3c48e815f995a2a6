/* All that the coordinator knows of an algorithm: what its agent said about it. */
#ifndef BEEPGRID_COORDINATOR_PROBLEMS_DESCRIPTOR_H
#define BEEPGRID_COORDINATOR_PROBLEMS_DESCRIPTOR_H

#include "coordinator/support/error.h"
#include "proto/wire.pb-c.h"

typedef struct {
    const char *name;
    uint32_t offset, bits;
} Field;

typedef struct {
    Beepgrid__Algorithm *wire; /* name, summary, problem, phases and build, all valid UTF-8 */
    Field *fields;
    size_t field_count;
    uint32_t state_bits, state_bytes;
} Descriptor;

/* Checks and copies the message, which may come from anywhere. */
Descriptor *descriptor_new(const Beepgrid__Algorithm *wire, Error *error);
/* For `script`: no state, and one phase. */
Descriptor *descriptor_for_script(void);
/* The same algorithm with the fields that its agents add in order to repeat beeps. */
Descriptor *descriptor_with_repeater(const Descriptor *plain, Error *error);
void descriptor_destroy(Descriptor **descriptor);

/* NULL if the algorithm declares no such field. */
const Field *descriptor_field(const Descriptor *descriptor, const char *name);

uint32_t field_get(const Field *field, const uint8_t *state);
void field_set(const Field *field, uint8_t *state, uint32_t value);

#endif
