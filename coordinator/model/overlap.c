#include "coordinator/model/overlap.h"

#include "coordinator/model/bars.h"
#include "coordinator/model/box_tree.h"
#include "coordinator/model/refusal.h"

#include <assert.h>

static bool starts_inside(Point point, const MovingBox *bar) {
    MovingBox square = box_of_square(point, point);
    for (unsigned direction = 0; direction < 4; direction++)
        if (box_depth(&square, bar, 0, direction) <= 0) return false;
    return true;
}

/* The body of `bar` that is the first to overlap `obstacle`. */
static Body first_to_meet(const Plan *plan, const MovingBox *bar, const MovingBox *obstacle) {
    Body first = {NO_NODE, false};
    Instant time = ROUND_END;
    for (NodeIndex node = 0; node < plan->shape->count; node++) {
        if (!starts_inside(plan->shape->at[node], bar)) continue;
        int bodies = part_role(plan->part[node]) == ROLE_GROWS ? 2 : 1;
        for (int i = 0; i < bodies; i++) {
            Body body = {node, i == 1};
            MovingBox box = body_box(plan, body);
            if (box_meets_before(&box, obstacle, &time)) first = body;
        }
    }
    assert(first.node != NO_NODE);
    return first;
}

bool overlap_check(const Plan *plan, bool *scratch, OverlapWork *work, Refusal *refusal) {
    BoxList bars = {0};
    bars_collect(plan, scratch, &bars);
    Meeting meeting = box_tree_first_meeting(bars.items, (uint32_t)bars.count);
    *work = (OverlapWork){bars.count, meeting.tests};
    free(bars.items);
    if (!meeting.found) return true;

    Body a = first_to_meet(plan, &meeting.boxes[0], &meeting.boxes[1]);
    MovingBox a_box = body_box(plan, a);
    Body b = first_to_meet(plan, &meeting.boxes[1], &a_box);
    double time = (double)meeting.time.numerator / (double)meeting.time.denominator;
    return a.node < b.node ? refuse_overlap(plan, a, b, time, refusal)
                           : refuse_overlap(plan, b, a, time, refusal);
}
