/* Verdicts in words. Each of the first two ends the run. */
#ifndef BEEPGRID_COORDINATOR_ENGINE_EXPLAIN_H
#define BEEPGRID_COORDINATOR_ENGINE_EXPLAIN_H

#include "coordinator/engine/world.h"

void explain_refusal(World *world);
void explain_round_limit(World *world);

/* Counts the nodes that have not halted, by phase. */
void count_running(const World *world, uint32_t by_phase[MAX_PHASES]);

#endif
