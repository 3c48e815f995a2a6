#include "coordinator/problems/problem.h"

static bool judge(const Scenario *scenario, const Population *last, Judgement *judgement) {
    return !scenario->target.count || shape_equal(last->shape, &scenario->target) ||
           judge_wrong(judgement, "the final shape is not the target");
}

const Problem none_problem = {
    .name = "none",
    .summary = "any run that ends is ok; if the scenario has a target, it must end in it",
    .requirements = {.target = TARGET_OPTIONAL},
    .forgets_first_shape = true,
    .judge = judge,
};
