#include "coordinator/problems/outputs.h"

static bool judge(const Scenario *scenario, const Population *last, Judgement *judgement) {
    (void)scenario;
    return judge_frames_agree(last, FRAME_COMPASS | FRAME_MIRRORED, judgement);
}

const Problem compass_problem = {
    .name = "compass",
    .summary = "all working frames end with the same compass and chirality",
    .fields = {"turn", "mirrored"},
    .forgets_first_shape = true,
    .judge = judge,
};
