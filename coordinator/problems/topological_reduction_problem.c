#include "coordinator/problems/target_input.h"

static bool judge(const Scenario *scenario, const Population *last, Judgement *judgement) {
    return shape_equal(last->shape, &scenario->target) ||
           judge_wrong(judgement, "the final shape, of %u nodes, is not the target, of %u",
                       last->shape->count, scenario->target.count);
}

const Problem topological_reduction_problem = {
    .name = "topological-reduction",
    .summary = "a tree becomes its target, which is topologically equivalent and nowhere longer",
    .requirements = {.tree = true, .target = TARGET_TOPOLOGICAL},
    .fields = {"target_bit", "target_low_side"},
    .give = give_target,
    .judge = judge,
};
