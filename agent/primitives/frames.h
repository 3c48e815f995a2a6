/* Agreement on the leader's frame. Both primitives turn or mirror the working frame, so that later
 * code names sides and pins with no conversion. All nodes finish together. */
#ifndef BEEPGRID_AGENT_PRIMITIVES_FRAMES_H
#define BEEPGRID_AGENT_PRIMITIVES_FRAMES_H

#include "agent/node.h"

STATE(ChiralityAgreement, RESUME(3), FIELD(tied, 4), FIELD(heads, 4), FIELD(tosses_left, 3),
      FLAG(odd));

/* Needs a leader. Never errs, and takes about 1.25 log2 n + 5 rounds. Side 0 stays where it is. */
void agree_on_chirality(Node *node, ChiralityAgreement *self);

STATE(CompassAlignment, RESUME(2), FLAG(odd));

/* Needs a leader and a common chirality. Takes 3 rounds. */
void align_compass(Node *node, CompassAlignment *self);

#endif
