/* Each node's compass and chirality: stated in the file, agreed through `given`, or drawn. */
#ifndef BEEPGRID_COORDINATOR_SCENARIO_FRAMES_H
#define BEEPGRID_COORDINATOR_SCENARIO_FRAMES_H

#include "coordinator/scenario/source.h"

typedef enum {
    FRAMES_RANDOM,
    FRAMES_ALIGNED,
    FRAMES_REDRAWN, /* random, even where the file states them */
} FrameRule;

bool frames_settle(Scenario *scenario, FrameRule rule, Error *error);

#endif
