/* An open rectangle whose four sides each move at a constant speed for t in [0, 1], and the exact
 * time at which two of them begin to overlap. */
#ifndef BEEPGRID_COORDINATOR_MODEL_MOVING_BOX_H
#define BEEPGRID_COORDINATOR_MODEL_MOVING_BOX_H

#include "coordinator/model/shape.h"

/* reach[t][d]: how far the box extends in direction d at time t, from the origin. So for west and
 * south it is a coordinate negated, and all four sides can be treated alike. */
typedef struct {
    int32_t reach[2][4];
} MovingBox;

/* A fraction with a positive denominator. */
typedef struct {
    int64_t numerator, denominator;
} Instant;

#define ROUND_START ((Instant){0, 1})
#define ROUND_END ((Instant){1, 1})

static inline bool instant_before(Instant a, Instant b) {
    return a.numerator * b.denominator < b.numerator * a.denominator;
}

/* The unit square whose lower left corner goes from `start` to `end`. */
static inline MovingBox box_of_square(Point start, Point end) {
    return (MovingBox){
        {{start.x + 1, start.y + 1, -start.x, -start.y}, {end.x + 1, end.y + 1, -end.x, -end.y}}};
}

/* The least box that holds both at t = 0 and at t = 1. It then holds them in between too. */
static inline MovingBox box_around(MovingBox a, const MovingBox *b) {
    for (unsigned t = 0; t < 2; t++)
        for (unsigned d = 0; d < 4; d++)
            a.reach[t][d] = a.reach[t][d] > b->reach[t][d] ? a.reach[t][d] : b->reach[t][d];
    return a;
}

/* The greatest dot product of `axis` with a point of the box. */
static inline int64_t box_reach_along(const MovingBox *box, unsigned t, Point axis) {
    const int32_t *reach = box->reach[t];
    int64_t x = axis.x > 0 ? reach[DIRECTION_EAST] : -reach[DIRECTION_WEST];
    int64_t y = axis.y > 0 ? reach[DIRECTION_NORTH] : -reach[DIRECTION_SOUTH];
    return x * axis.x + y * axis.y;
}

/* How far the lower left corner moves. */
static inline Point box_travel(const MovingBox *box) {
    return (Point){box->reach[0][DIRECTION_WEST] - box->reach[1][DIRECTION_WEST],
                   box->reach[0][DIRECTION_SOUTH] - box->reach[1][DIRECTION_SOUTH]};
}

/* How far `a` reaches past the facing side of `b`. They overlap while all four are positive. */
static inline int32_t box_depth(const MovingBox *a, const MovingBox *b, unsigned t,
                                unsigned direction) {
    return a->reach[t][direction] + b->reach[t][direction_opposite(direction)];
}

/* If the two begin to overlap before `*limit`, lowers it to that time and returns true. */
static inline bool box_meets_before(const MovingBox *a, const MovingBox *b, Instant *limit) {
    /* The sign bit ends up set if some depth is positive at neither time. */
    int32_t apart = 0;
    for (unsigned d = 0; d < 4; d++)
        apart |= (box_depth(a, b, 0, d) - 1) & (box_depth(a, b, 1, d) - 1);
    if (apart < 0) return false;
    Instant enter = ROUND_START, leave = *limit;
    for (unsigned d = 0; d < 4; d++) {
        int64_t first = box_depth(a, b, 0, d), last = box_depth(a, b, 1, d);
        Instant rises = {-first, last - first}, falls = {first, first - last};
        if (first <= 0 && instant_before(enter, rises)) enter = rises;
        if (last <= 0 && instant_before(falls, leave)) leave = falls;
    }
    if (!instant_before(enter, leave)) return false;
    *limit = enter;
    return true;
}

#endif
