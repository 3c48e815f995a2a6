#include "coordinator/problems/problem.h"

#include "coordinator/model/random.h"
#include "coordinator/support/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const Problem *problem_of(const Descriptor *algorithm, Error *error) {
    const char *name = *algorithm->wire->problem ? algorithm->wire->problem : "none";
    const Problem *const *problem = problems;
    while (*problem && strcmp((*problem)->name, name) != 0) problem++;
    if (!*problem) {
        error_set(error, EXIT_BAD_INPUT, "%s: no problem is called '%s'; `beepgrid list` has them",
                  algorithm->wire->name, name);
        return NULL;
    }
    for (size_t i = 0; i < MAX_PROBLEM_FIELDS && (*problem)->fields[i]; i++)
        if (!descriptor_field(algorithm, (*problem)->fields[i])) {
            error_set(error, EXIT_BAD_INPUT, "%s: the problem '%s' needs a state field '%s'",
                      algorithm->wire->name, name, (*problem)->fields[i]);
            return NULL;
        }
    return *problem;
}

static void give_incompressible(const Population *first, const Field *field) {
    const Shape *shape = first->shape;
    Point low, high;
    shape_bounds(shape, &low, &high);
    bool *column = allocate((size_t)(high.x - low.x) + 1, sizeof *column);
    bool *row = allocate((size_t)(high.y - low.y) + 1, sizeof *row);
    for (NodeIndex u = 0; u < shape->count; u++)
        if (shape_is_turning_point(shape, u))
            column[shape->at[u].x - low.x] = row[shape->at[u].y - low.y] = true;
    for (NodeIndex u = 0; u < shape->count; u++) {
        unsigned horizontal = frame_side(shape->frame[u], DIRECTION_EAST) & 1;
        field_set(field, population_state(first, u),
                  (unsigned)column[shape->at[u].x - low.x] << horizontal |
                      (unsigned)row[shape->at[u].y - low.y] << !horizontal);
    }
    free(column);
    free(row);
}

void problem_give(const Problem *problem, const Scenario *scenario, const Population *first) {
    const Field *given = descriptor_field(first->algorithm, "given");
    const Field *leader = descriptor_field(first->algorithm, "leader");
    const Field *incompressible = descriptor_field(first->algorithm, "incompressible");
    if (given && scenario->given)
        for (NodeIndex u = 0; u < first->shape->count; u++)
            field_set(given, population_state(first, u), scenario->given);
    if (leader && scenario->given & GIVEN_LEADER) {
        Random random = {random_key(scenario->seed, RANDOM_LEADER), 0};
        field_set(leader, population_state(first, random_below(&random, first->shape->count)), 1);
    }
    if (incompressible && scenario->given & GIVEN_INCOMPRESSIBLE)
        give_incompressible(first, incompressible);
    if (problem->give) problem->give(scenario, first);
}

bool judge_wrong(Judgement *judgement, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(judgement->reason, sizeof judgement->reason, format, arguments);
    va_end(arguments);
    return false;
}
