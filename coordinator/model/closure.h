/* The adjacency model's step after the operations. */
#ifndef BEEPGRID_COORDINATOR_MODEL_CLOSURE_H
#define BEEPGRID_COORDINATOR_MODEL_CLOSURE_H

#include "coordinator/model/shape.h"

/* Does what shape_join_adjacent does, but is quick where most of the edges are there already:
 * it sorts the straight stretches of the outline and looks no point up. */
void closure_join_touching(Shape *shape);

#endif
