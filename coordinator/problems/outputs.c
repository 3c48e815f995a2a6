#include "coordinator/problems/outputs.h"

NodeIndex judge_only_node(const Population *nodes, const char *flag, Judgement *judgement) {
    const Field *field = descriptor_field(nodes->algorithm, flag);
    NodeIndex found = NO_NODE;
    for (NodeIndex u = 0; u < nodes->shape->count; u++) {
        if (!field_get(field, population_state(nodes, u))) continue;
        if (found != NO_NODE) {
            judge_wrong(judgement, "nodes %u and %u both have `%s` set", nodes->shape->id[found],
                        nodes->shape->id[u], flag);
            return NO_NODE;
        }
        found = u;
    }
    if (found == NO_NODE) judge_wrong(judgement, "no node has `%s` set", flag);
    return found;
}

static Frame frame_after(const Population *nodes, NodeIndex node, const Field *turn,
                         const Field *mirrored) {
    const uint8_t *state = population_state(nodes, node);
    Frame own = nodes->shape->frame[node];
    unsigned mirror = (own & FRAME_MIRRORED) ^ (field_get(mirrored, state) ? FRAME_MIRRORED : 0);
    return (Frame)(frame_direction(own, field_get(turn, state)) | mirror);
}

Frame working_frame(const Population *nodes, NodeIndex node) {
    return frame_after(nodes, node, descriptor_field(nodes->algorithm, "turn"),
                       descriptor_field(nodes->algorithm, "mirrored"));
}

bool judge_frames_agree(const Population *nodes, Frame compared, Judgement *judgement) {
    const Field *turn = descriptor_field(nodes->algorithm, "turn");
    const Field *mirrored = descriptor_field(nodes->algorithm, "mirrored");
    Frame first = frame_after(nodes, 0, turn, mirrored);
    for (NodeIndex u = 1; u < nodes->shape->count; u++) {
        unsigned difference = (frame_after(nodes, u, turn, mirrored) ^ first) & compared;
        if (difference)
            return judge_wrong(judgement, "nodes %u and %u differ in %s", nodes->shape->id[0],
                               nodes->shape->id[u],
                               difference & FRAME_MIRRORED ? "chirality" : "compass");
    }
    return true;
}

bool judge_single_node(const Scenario *scenario, const Population *last, Judgement *judgement) {
    (void)scenario;
    return last->shape->count == 1 ||
           judge_wrong(judgement, "%u nodes are left, not one", last->shape->count);
}
