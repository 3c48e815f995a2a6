#include "tests/support/bounds.h"

Trial *trial_solve(const char *algorithm, const char *shape, const char *given, unsigned seed) {
    Trial *trial = trial_new(NULL, "algorithm: %s\nseed: %u\ngiven: %s\nshape: %s\n", algorithm,
                             seed, given, shape);
    trial_expect_ok(trial);
    return trial;
}

void trial_expect_rounds(const Trial *trial, const char *phase, double most) {
    double rounds = (double)trial_phase_rounds(trial, phase);
    if (rounds > most)
        ck_abort_msg("%s takes %.0f rounds, over %.1f, in\n%.3000s", phase, rounds, most,
                     trial->text);
}
