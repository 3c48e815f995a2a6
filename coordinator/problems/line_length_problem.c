#include "coordinator/problems/outputs.h"

#include <stdlib.h>

static bool judge(const Scenario *scenario, const Population *last, Judgement *judgement) {
    const Shape *line = last->shape;
    if (!shape_equal(line, &scenario->shape)) return judge_wrong(judgement, "the line has changed");
    NodeIndex first = judge_only_node(last, "first", judgement);
    if (first == NO_NODE) return false;
    if (!shape_is_turning_point(line, first))
        return judge_wrong(judgement, "node %u is `first` but not an end", line->id[first]);

    const Field *length_bit = descriptor_field(last->algorithm, "length_bit");
    const Field *in_first_half = descriptor_field(last->algorithm, "in_first_half");
    for (NodeIndex u = 0; u < line->count; u++) {
        const uint8_t *state = population_state(last, u);
        uint32_t place = (uint32_t)(abs(line->at[u].x - line->at[first].x) +
                                    abs(line->at[u].y - line->at[first].y));
        if (field_get(length_bit, state) != (place < 32 ? line->count >> place & 1 : 0))
            return judge_wrong(judgement, "node %u does not hold bit %u of the length %u",
                               line->id[u], place, line->count);
        if (field_get(in_first_half, state) != (place < line->count / 2))
            return judge_wrong(judgement, "node %u, number %u of %u, has the wrong `in_first_half`",
                               line->id[u], place + 1, line->count);
    }
    return true;
}

const Problem line_length_problem = {
    .name = "line-length",
    .summary = "a line stores its length in binary from one end, and marks its first half",
    .requirements = {.tree = true, .line = true},
    .fields = {"first", "length_bit", "in_first_half"},
    .judge = judge,
};
