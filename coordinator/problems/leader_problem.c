#include "coordinator/problems/outputs.h"

static bool judge(const Scenario *scenario, const Population *last, Judgement *judgement) {
    (void)scenario;
    return judge_only_node(last, "leader", judgement) != NO_NODE;
}

const Problem leader_problem = {
    .name = "leader",
    .summary = "exactly one node ends as the leader",
    .fields = {"leader"},
    .forgets_first_shape = true,
    .judge = judge,
};
