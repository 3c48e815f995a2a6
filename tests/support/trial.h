/* A whole run inside the test's own process: the real engine, problems and algorithms, with no
 * agents between them. That makes thousands of runs a matter of seconds. */
#ifndef BEEPGRID_TESTS_SUPPORT_TRIAL_H
#define BEEPGRID_TESTS_SUPPORT_TRIAL_H

#include "agent/runners/machine.h"
#include "coordinator/engine/observer.h"

typedef struct {
    char *text; /* the scenario, to print on failure: `beepgrid run` replays it */
    Scenario *scenario;
    Machine *machine;
    Descriptor *descriptor;
    World *world;
} Trial;

/* Sets up the scenario that the format gives. With a NULL `algorithm` the scenario names a shipped
 * one. The test fails on bad input. */
__attribute__((format(printf, 2, 3))) Trial *trial_new(const Algorithm *algorithm,
                                                       const char *format, ...);
/* Plays to the end; `observer` may be NULL. The test fails if a value overflows its field. */
void trial_play(Trial *trial, const Observer *observer);
/* Plays, and fails the test with the reason and the scenario unless the verdict is ok. */
void trial_expect_ok(Trial *trial);
void trial_destroy(Trial **trial);

/* Counts the parts of a phase too: "main" includes "main/growth". */
uint64_t trial_phase_rounds(const Trial *trial, const char *phase);
uint32_t trial_get(const Trial *trial, NodeIndex node, const char *field);
void trial_set(Trial *trial, NodeIndex node, const char *field, uint32_t value);

#endif
