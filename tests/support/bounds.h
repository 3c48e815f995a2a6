/* Checks on a finished trial that name the scenario when they fail. */
#ifndef BEEPGRID_TESTS_SUPPORT_BOUNDS_H
#define BEEPGRID_TESTS_SUPPORT_BOUNDS_H

#include "tests/support/trial.h"

#include <check.h>
#include <math.h>

/* Unlike ck_assert it costs nothing while it holds, so it can stand in a loop over nodes. */
#define TRIAL_EXPECT(trial, condition)                                                             \
    do {                                                                                           \
        if (!(condition)) ck_abort_msg("%s fails in\n%.3000s", #condition, (trial)->text);         \
    } while (0)

/* Plays a shipped algorithm and expects the verdict ok. */
Trial *trial_solve(const char *algorithm, const char *shape, const char *given, unsigned seed);

void trial_expect_rounds(const Trial *trial, const char *phase, double most);

#endif
