/* `algorithm: script`: the coordinator fills in the actions from the scenario's schedule. */
#ifndef BEEPGRID_COORDINATOR_ENGINE_PLAYBACK_H
#define BEEPGRID_COORDINATOR_ENGINE_PLAYBACK_H

#include "coordinator/engine/world.h"

bool playback_wanted(const Scenario *scenario);

/* Takes the place of the nodes' step. Fails if the round names a node that does not exist. */
bool playback_step(World *world, Error *error);

/* Ends the run if the schedule is used up. Call before the first round and after each. */
void playback_check_end(World *world);

#endif
