#include "coordinator/model/box_tree.h"

#include "coordinator/support/memory.h"

/* Past MAX_CUT_DEPTH, groups are simply halved, which bounds the recursion. */
enum { LEAF_SIZE = 8, SAMPLE_SIZE = 16, MAX_CUT_DEPTH = 64, LONG_SLIDE = 32 };

/* A range of the boxes. Unless it is a leaf, its first half is the next group in the list. */
typedef struct {
    MovingBox bound;
    uint32_t first, count, second_half;
} Group;

typedef struct {
    MovingBox *boxes;
    LIST(Group) groups;
    Meeting meeting;
} Tree;

/* Parts the boxes whose reach[t][direction] is at most `threshold` from the others. */
typedef struct {
    unsigned t, direction;
    int32_t threshold;
} Cut;

static bool is_leaf(const Group *group) {
    return group->count <= LEAF_SIZE;
}

/* Through the middle of the most widely spread of the eight coordinates. Cutting by sides instead
 * of centres keeps long boxes from short ones, and at either time, those that part company. */
static Cut choose_cut(const MovingBox *boxes, uint32_t count) {
    MovingBox least = boxes[0], most = boxes[0];
    for (uint32_t sample = 1; sample < SAMPLE_SIZE; sample++) {
        /* Steps of the golden ratio spread evenly, and fall in with no period of the shape. */
        uint64_t i = (uint64_t)(sample * 0x9e3779b9) * count >> 32;
        most = box_around(most, &boxes[i]);
        for (unsigned t = 0; t < 2; t++)
            for (unsigned d = 0; d < 4; d++) {
                int32_t reach = boxes[i].reach[t][d];
                least.reach[t][d] = reach < least.reach[t][d] ? reach : least.reach[t][d];
            }
    }
    Cut cut = {0};
    int32_t widest = -1;
    for (unsigned t = 0; t < 2; t++)
        for (unsigned d = 0; d < 4; d++) {
            int32_t spread = most.reach[t][d] - least.reach[t][d];
            if (spread <= widest) continue;
            widest = spread;
            cut = (Cut){t, d, least.reach[t][d] + spread / 2};
        }
    return cut;
}

/* Returns how many boxes are now in front. It swaps always, so as not to branch. */
static uint32_t partition(MovingBox *boxes, uint32_t count, Cut cut) {
    uint32_t front = 0;
    for (uint32_t i = 0; i < count; i++) {
        bool in_front = boxes[i].reach[cut.t][cut.direction] <= cut.threshold;
        MovingBox box = boxes[i];
        boxes[i] = boxes[front];
        boxes[front] = box;
        front += in_front;
    }
    return front;
}

static uint32_t build(Tree *tree, uint32_t first, uint32_t count, unsigned depth) {
    MovingBox *boxes = tree->boxes + first;
    uint32_t index = (uint32_t)tree->groups.count;
    Group group = {boxes[0], first, count, 0};
    LIST_PUSH(tree->groups, group);
    if (is_leaf(&group)) {
        for (uint32_t i = 1; i < count; i++) group.bound = box_around(group.bound, &boxes[i]);
    } else {
        uint32_t front = count;
        if (depth < MAX_CUT_DEPTH) front = partition(boxes, count, choose_cut(boxes, count));
        if (front == count) front = count / 2;
        build(tree, first, front, depth + 1);
        group.second_half = build(tree, first + front, count - front, depth + 1);
        group.bound = box_around(tree->groups.items[index + 1].bound,
                                 &tree->groups.items[group.second_half].bound);
    }
    tree->groups.items[index] = group;
    return index;
}

/* Whether the two overlap before the earliest meeting known. */
static bool may_meet(Tree *tree, const MovingBox *a, const MovingBox *b) {
    Instant limit = tree->meeting.time;
    tree->meeting.tests++;
    return box_meets_before(a, b, &limit);
}

static void compare_with_range(Tree *tree, const MovingBox *box, uint32_t first, uint32_t end) {
    Meeting *meeting = &tree->meeting;
    meeting->tests += end - first;
    for (uint32_t i = first; i < end; i++) {
        if (!box_meets_before(box, &tree->boxes[i], &meeting->time)) continue;
        meeting->found = true;
        meeting->boxes[0] = *box;
        meeting->boxes[1] = tree->boxes[i];
    }
}

/* Box i of the group, or its first if it has no such box. */
static uint32_t member(const Group *group, uint32_t i) {
    return group->first + (i < group->count ? i : 0);
}

/* Whether all of `a` is behind all of `b` along the axis, at both ends of the round and so
 * throughout. It takes the two in step, to give up early where they are not. */
static bool stays_behind(Tree *tree, const Group *a, const Group *b, Point axis) {
    Point back = {-axis.x, -axis.y};
    for (unsigned t = 0; t < 2; t++) {
        int64_t front_of_a = INT64_MIN, rear_of_b = INT64_MAX;
        for (uint32_t i = 0; i < a->count || i < b->count; i++) {
            int64_t front = box_reach_along(&tree->boxes[member(a, i)], t, axis);
            int64_t rear = -box_reach_along(&tree->boxes[member(b, i)], t, back);
            if (front > front_of_a) front_of_a = front;
            if (rear < rear_of_b) rear_of_b = rear;
            tree->meeting.tests++;
            if (front_of_a > rear_of_b) return false;
        }
    }
    return true;
}

/* Upright boxes cannot part two slanted branches that slide along each other, and every piece of
 * one would be tested against all that it passes. A line along their relative motion can. */
static bool slide_past(Tree *tree, const Group *a, const Group *b) {
    if (is_leaf(a) || is_leaf(b)) return false;
    Point travel = point_subtract(box_travel(&a->bound), box_travel(&b->bound));
    if (!travel.x || !travel.y || abs(travel.x) + abs(travel.y) < LONG_SLIDE) return false;
    Point across = {-travel.y, travel.x};
    return stays_behind(tree, a, b, across) || stays_behind(tree, b, a, across);
}

static void search_between(Tree *tree, const Group *a, const Group *b) {
    if (!may_meet(tree, &a->bound, &b->bound) || slide_past(tree, a, b)) return;
    const Group *larger = a->count > b->count ? a : b, *smaller = larger == a ? b : a;
    if (is_leaf(larger)) {
        for (uint32_t i = a->first; i < a->first + a->count; i++)
            if (may_meet(tree, &tree->boxes[i], &b->bound))
                compare_with_range(tree, &tree->boxes[i], b->first, b->first + b->count);
    } else {
        search_between(tree, larger + 1, smaller);
        search_between(tree, &tree->groups.items[larger->second_half], smaller);
    }
}

static void search_within(Tree *tree, const Group *group) {
    if (is_leaf(group)) {
        for (uint32_t i = group->first, end = i + group->count; i < end; i++)
            compare_with_range(tree, &tree->boxes[i], i + 1, end);
    } else {
        const Group *second_half = &tree->groups.items[group->second_half];
        search_within(tree, group + 1);
        search_within(tree, second_half);
        search_between(tree, group + 1, second_half);
    }
}

Meeting box_tree_first_meeting(MovingBox *boxes, uint32_t count) {
    Tree tree = {.boxes = boxes, .meeting.time = ROUND_END};
    build(&tree, 0, count, 0);
    search_within(&tree, tree.groups.items);
    free(tree.groups.items);
    return tree.meeting;
}
