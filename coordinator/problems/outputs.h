/* Checks that several problems share: on the fields every state begins with, and on the shape. */
#ifndef BEEPGRID_COORDINATOR_PROBLEMS_OUTPUTS_H
#define BEEPGRID_COORDINATOR_PROBLEMS_OUTPUTS_H

#include "coordinator/problems/problem.h"

/* The one node at which the flag is set; else NO_NODE, with the reason in the judgement. */
NodeIndex judge_only_node(const Population *nodes, const char *flag, Judgement *judgement);

/* Do the working frames, which the fields `turn` and `mirrored` give, agree in these Frame bits? */
bool judge_frames_agree(const Population *nodes, Frame compared, Judgement *judgement);

/* A node's own frame after its `turn` and `mirrored`. */
Frame working_frame(const Population *nodes, NodeIndex node);

bool judge_single_node(const Scenario *scenario, const Population *last, Judgement *judgement);

#endif
