/* Each node's compass and chirality: stated in the file, agreed through `given`, or drawn. */
#ifndef BEEPGRID_COORDINATOR_SCENARIO_FRAMES_H
#define BEEPGRID_COORDINATOR_SCENARIO_FRAMES_H

#include "coordinator/scenario/source.h"

bool frames_settle(Scenario *scenario, Error *error);

#endif
