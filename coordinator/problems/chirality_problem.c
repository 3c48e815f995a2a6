#include "coordinator/problems/outputs.h"

static bool judge(const Scenario *scenario, const Population *last, Judgement *judgement) {
    (void)scenario;
    return judge_frames_agree(last, FRAME_MIRRORED, judgement);
}

const Problem chirality_problem = {
    .name = "chirality",
    .summary = "all working frames end with the same chirality",
    .fields = {"turn", "mirrored"},
    .forgets_first_shape = true,
    .judge = judge,
};
