#include "coordinator/problems/problem.h"

#include <inttypes.h>

enum { FACTOR = 32 };

static bool judge(const Scenario *scenario, const Population *last, Judgement *judgement) {
    uint64_t wanted = (uint64_t)FACTOR * scenario->shape.count;
    if (last->shape->count != wanted)
        return judge_wrong(judgement, "there are %u nodes, not %" PRIu64, last->shape->count,
                           wanted);
    return shape_count_turning_points(last->shape) == 2 ||
           judge_wrong(judgement, "the final shape is not a straight line");
}

const Problem line_doubling_problem = {
    .name = "line-doubling",
    .summary = "a line grows into a line of 32 times as many nodes",
    .requirements = {.tree = true, .line = true},
    .judge = judge,
};
