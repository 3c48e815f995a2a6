/* Times whole rounds of operations at three sizes, and prints how the cost of a node grows from
 * each size to the next, ten times larger. Linear work gives 1, n log n about 1.2, all pairs 10.
 *
 *   collision-benchmark [CASE]    runs the cases whose names contain CASE */
#include "coordinator/model/random.h"
#include "coordinator/scenario/families.h"
#include "coordinator/support/memory.h"
#include "tests/support/stretching.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum { SIZES = 3, SMALLEST = 10000, REPEATS = 5 };

typedef enum {
    ROUND_STRETCH, /* growth in all four directions, by half along both axes */
    ROUND_SHRINK,  /* the absorptions that undo it */
    ROUND_RANDOM,  /* growth in a random direction at one node in 50, which collides */
    ROUND_SLIDE,   /* one of two facing combs doubles its spine, and its teeth pass the other's */
    ROUND_SLANT,   /* one of two staircases slides along the other */
} RoundKind;

typedef struct {
    const char *name, *family;
    uint32_t nodes_per_turn; /* n / k, or 0 for a k of sqrt(n) */
    RoundKind round;
} Case;

static const Case cases[] = {
    {"tree, stretch", "random-tree", 100, ROUND_STRETCH},
    {"tree, shrink", "random-tree", 100, ROUND_SHRINK},
    {"tree, refused", "random-tree", 100, ROUND_RANDOM},
    {"dense tree, stretch", "random-tree", 4, ROUND_STRETCH},
    {"spiral, stretch", "spiral", 0, ROUND_STRETCH},
    {"spiral, shrink", "spiral", 0, ROUND_SHRINK},
    {"comb, stretch", "comb", 100, ROUND_STRETCH},
    {"comb, shrink", "comb", 100, ROUND_SHRINK},
    {"facing combs, slide", NULL, 0, ROUND_SLIDE},
    {"staircases, slide", NULL, 0, ROUND_SLANT},
};

typedef struct {
    double nanoseconds, tests; /* for each node */
    uint64_t bars;
} Cost;

static double cpu_nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

static void fail(const Case *item, const char *why) {
    fprintf(stderr, "%s: %s\n", item->name, why);
    exit(EXIT_FAILURE);
}

static void plan_random_growth(const Shape *shape, Action *actions) {
    Random random = {.key = 1};
    memset(actions, 0, shape->count * sizeof *actions);
    for (NodeIndex node = 0; node < shape->count; node += 50)
        actions[node].operation = operation_of(OPERATION_GROW, random_below(&random, 4), 0);
}

/* Builds the shape and the round to be timed. */
static void prepare(const Case *item, uint32_t n, Motion *motion, Shape *shape, Action *actions) {
    if (item->round == ROUND_SLIDE) {
        uint32_t spine = build_facing_combs(shape, n / 6);
        plan_eastward_growth(shape, spine, actions);
        return;
    }
    if (item->round == ROUND_SLANT) {
        build_sliding_staircases(shape, n / 8, actions);
        return;
    }
    uint32_t k = item->nodes_per_turn ? n / item->nodes_per_turn : (uint32_t)sqrt(n);
    FamilyRequest request = {.n = n, .k = k, .seed = 1, .max_nodes = n};
    Shape no_target = {0};
    Error error = {0};
    if (!family_generate(family_find(item->family), &request, shape, &no_target, &error))
        fail(item, error.message);
    (item->round == ROUND_RANDOM ? plan_random_growth : plan_stretch)(shape, actions);
    if (item->round != ROUND_SHRINK) return;
    Renumbering growth;
    Refusal refusal;
    if (!motion_apply(motion, shape, actions, MODEL_CONNECTIVITY, &growth, &refusal))
        fail(item, refusal.reason);
    plan_undo(shape, &growth, actions);
}

static Cost measure(const Case *item, uint32_t n) {
    Motion *motion = motion_new();
    Shape start = {0};
    Action *actions = allocate(2 * (size_t)n, sizeof *actions);
    prepare(item, n, motion, &start, actions);

    double least = INFINITY;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        Shape shape = shape_copy(&start);
        /* Getting fresh pages for the newborns is not the model's work. */
        for (uint32_t i = 0; i < start.count; i++) shape_add(&shape, (Point){0, 0}, 0);
        shape.count = start.count;
        Renumbering renumbering;
        Refusal refusal;
        double began = cpu_nanoseconds();
        bool moved =
            motion_apply(motion, &shape, actions, MODEL_CONNECTIVITY, &renumbering, &refusal);
        least = fmin(least, cpu_nanoseconds() - began);
        if (moved == (item->round == ROUND_RANDOM))
            fail(item, moved ? "the round was accepted" : refusal.reason);
        shape_free(&shape);
    }
    OverlapWork work = motion_overlap_work(motion);
    Cost cost = {least / start.count, (double)work.tests / start.count, work.bars};
    free(actions);
    shape_free(&start);
    motion_destroy(&motion);
    return cost;
}

int main(int argc, char **argv) {
    printf("%-20s %8s %8s %8s %6s %11s %6s\n", "case", "n", "bars", "ns/node", "ratio",
           "tests/node", "ratio");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        if (argc > 1 && !strstr(cases[i].name, argv[1])) continue;
        Cost last = {0};
        for (uint32_t size = 0, n = SMALLEST; size < SIZES; size++, n *= 10) {
            Cost cost = measure(&cases[i], n);
            printf("%-20s %8u %8llu %8.1f ", cases[i].name, n, (unsigned long long)cost.bars,
                   cost.nanoseconds);
            if (size == 0)
                printf("%6s %11.3f\n", "", cost.tests);
            else
                printf("%6.2f %11.3f %6.2f\n", cost.nanoseconds / last.nanoseconds, cost.tests,
                       cost.tests / last.tests);
            last = cost;
        }
    }
    return EXIT_SUCCESS;
}
