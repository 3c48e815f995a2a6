/* What holds for each algorithm that needs no target, and for its judge. */
#include "coordinator/model/random.h"
#include "tests/support/bounds.h"
#include "tests/support/suite.h"

#include <string.h>

/* `output` is a field that the judge must read; NULL if it judges the shape. */
static const struct {
    const char *algorithm, *output;
} cases[] = {
    {"leader-election", "leader"},
    {"chirality-agreement", "mirrored"},
    {"compass-alignment", "turn"},
    {"compass-alignment", "mirrored"},
    {"pasc", "first"},
    {"pasc", "length_bit"},
    {"pasc", "in_first_half"},
    {"spatial-pasc", "horizontal"},
    {"spatial-pasc", "vertical"},
    {"bfs-shrinking", NULL},
    {"incompressible-tree", NULL},
    {"incompressible-bfs", NULL},
    {"shape-reduction", NULL},
    {"line-doubling", NULL},
};

static Trial *unplayed(const char *algorithm) {
    return trial_new(NULL, "algorithm: %s\nshape: {path: E6}\n", algorithm);
}

static bool accepted(const Trial *trial) {
    World *world = trial->world;
    Population nodes = {&world->shape, world->algorithm, world->states};
    Judgement judgement = {0};
    bool right = world->problem->judge(trial->scenario, &nodes, &judgement);
    ck_assert(right || judgement.reason[0]);
    return right;
}

START_TEST(the_judge_refuses_the_first_state_and_any_wrong_output) {
    Trial *trial = unplayed(cases[_i].algorithm);
    ck_assert(!accepted(trial));
    trial_expect_ok(trial);
    const char *output = cases[_i].output;
    for (NodeIndex u = 0; output && u < trial->world->shape.count; u++) {
        uint32_t right = trial_get(trial, u, output);
        trial_set(trial, u, output, right ^ 1);
        ck_assert(!accepted(trial));
        trial_set(trial, u, output, right);
        ck_assert(accepted(trial));
    }
    trial_destroy(&trial);
}
END_TEST

/* Faults can leave a node in any state, with any view. */
START_TEST(the_state_is_small_and_every_step_returns_a_well_formed_action) {
    Trial *trial = unplayed(cases[_i].algorithm);
    ck_assert_uint_le(trial->descriptor->state_bits, 128);
    Random random = {random_key((uint64_t)_i, RANDOM_FAULTS), 0};
    for (unsigned left = scaled(20000); left; left--) {
        uint64_t state[2] = {random_next(&random), random_next(&random)};
        Action action = {.sets = (Partition)random_next(&random) & 0x77777777};
        for (unsigned step = 0; step < 4; step++) {
            uint32_t noise = (uint32_t)random_next(&random) & 0x07ffff0f;
            View view;
            memcpy(&view, &noise, sizeof view);
            Remarks remarks;
            machine_step(trial->machine, view, (uint8_t *)state, &action, &remarks);
            TRIAL_EXPECT(trial, !(action.sets & 0x88888888));
            TRIAL_EXPECT(trial, action.phase < trial->descriptor->wire->n_phases);
        }
    }
    trial_destroy(&trial);
}
END_TEST

void add_tests(TCase *tests) {
    int count = COUNT_OF(cases);
    tcase_add_loop_test(tests, the_judge_refuses_the_first_state_and_any_wrong_output, 0, count);
    tcase_add_loop_test(tests, the_state_is_small_and_every_step_returns_a_well_formed_action, 0,
                        count);
}
