#include "coordinator/problems/target_input.h"
#include "coordinator/support/memory.h"

/* One coordinate of a turning point, in each of the two trees. */
typedef struct {
    int32_t initial, target;
} Coordinate;

static int order(int32_t a, int32_t b) {
    return (a > b) - (a < b);
}

static int by_initial(const void *a, const void *b) {
    return order(((const Coordinate *)a)->initial, ((const Coordinate *)b)->initial);
}

static bool keeps_order(const Scenario *scenario, bool vertical) {
    LIST(Coordinate) points = {0};
    for (NodeIndex u = 0; u < scenario->shape.count; u++) {
        if (scenario->counterpart[u] == NO_NODE) continue;
        Point here = scenario->shape.at[u], there = scenario->target.at[scenario->counterpart[u]];
        LIST_PUSH(points, vertical ? (Coordinate){here.y, there.y} : (Coordinate){here.x, there.x});
    }
    if (points.count) qsort(points.items, points.count, sizeof *points.items, by_initial);
    bool kept = true;
    for (size_t i = 1; kept && i < points.count; i++) {
        Coordinate a = points.items[i - 1], b = points.items[i];
        kept = order(a.initial, b.initial) == order(a.target, b.target);
    }
    free(points.items);
    return kept;
}

static bool judge(const Scenario *scenario, const Population *last, Judgement *judgement) {
    const Field *equivalent = descriptor_field(last->algorithm, "equivalent");
    bool answer = field_get(equivalent, population_state(last, 0));
    for (NodeIndex u = 1; u < last->shape->count; u++)
        if ((bool)field_get(equivalent, population_state(last, u)) != answer)
            return judge_wrong(judgement, "nodes %u and %u give different answers",
                               last->shape->id[0], last->shape->id[u]);
    judgement->answer = answer ? ANSWER_TRUE : ANSWER_FALSE;

    if (!shape_equal(last->shape, &scenario->shape))
        return judge_wrong(judgement, "the test has changed the shape");
    bool truth = keeps_order(scenario, false) && keeps_order(scenario, true);
    return answer == truth ||
           judge_wrong(judgement,
                       "the nodes answer %s, but the target is %stopologically equivalent",
                       answer ? "true" : "false", truth ? "" : "not ");
}

const Problem topological_equivalence_problem = {
    .name = "topological-equivalence",
    .summary = "every node of a tree learns whether the target is topologically equivalent to it",
    .requirements = {.tree = true, .target = TARGET_GEOMETRIC},
    .fields = {"target_bit", "target_low_side", "equivalent"},
    .give = give_target,
    .judge = judge,
};
