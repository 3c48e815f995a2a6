/* Something that follows a run: a trace, a progress line, an audit. Any function may be NULL.
 * One that returns false ends the run with its error. */
#ifndef BEEPGRID_COORDINATOR_ENGINE_OBSERVER_H
#define BEEPGRID_COORDINATOR_ENGINE_OBSERVER_H

#include "coordinator/engine/world.h"

typedef struct {
    void *self;
    /* Before the first round; or, when a run is resumed, before round tally.rounds + 1. */
    bool (*started)(void *self, const World *world, Error *error);
    /* In round tally.rounds + 1: the shape and views are those that the round began with, the
     * actions and states those after the step. Not called if a node failed to take the step. */
    bool (*acted)(void *self, const World *world, Error *error);
    /* After round tally.rounds, with its events and its outcome. */
    bool (*resolved)(void *self, const World *world, Error *error);
} Observer;

#endif
