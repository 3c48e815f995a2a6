/* A problem: the input bits that nodes start with, and a central check of the result that shares
 * no logic with any algorithm. Each NAME_problem.c defines `const Problem NAME_problem`. */
#ifndef BEEPGRID_COORDINATOR_PROBLEMS_PROBLEM_H
#define BEEPGRID_COORDINATOR_PROBLEMS_PROBLEM_H

#include "coordinator/problems/descriptor.h"
#include "coordinator/scenario/scenario.h"

/* A shape with its nodes' states, by index. */
typedef struct {
    const Shape *shape;
    const Descriptor *algorithm;
    uint8_t *states;
} Population;

static inline uint8_t *population_state(const Population *nodes, NodeIndex node) {
    return nodes->states + (size_t)node * nodes->algorithm->state_bytes;
}

typedef enum { ANSWER_NONE, ANSWER_FALSE, ANSWER_TRUE } Answer;

typedef struct {
    Answer answer; /* the nodes' own, for a problem that asks a question */
    char reason[512];
} Judgement;

enum { MAX_PROBLEM_FIELDS = 8 };

typedef struct {
    const char *name;
    const char *summary;
    Requirements requirements;
    /* The inputs and outputs that an algorithm must declare, at the top level of its state. */
    const char *fields[MAX_PROBLEM_FIELDS];
    /* The judge reads nothing of scenario->shape, so a run need not keep it. */
    bool forgets_first_shape;
    /* Writes the problem's own inputs, after those of `given`. May be NULL. */
    void (*give)(const Scenario *scenario, const Population *first);
    /* Called when all nodes have halted. */
    bool (*judge)(const Scenario *scenario, const Population *last, Judgement *judgement);
} Problem;

/* Ends with NULL. */
extern const Problem *const problems[];

/* The problem that the algorithm names, once its fields are found to suit it. */
const Problem *problem_of(const Descriptor *algorithm, Error *error);

/* Writes all inputs into zeroed states. One that the algorithm has no field for goes unused. */
void problem_give(const Problem *problem, const Scenario *scenario, const Population *first);

/* For judges: states the reason and returns false. */
__attribute__((format(printf, 2, 3))) bool judge_wrong(Judgement *judgement, const char *format,
                                                       ...);

#endif
