/* A shape as a few lines of text, north up. */
#ifndef BEEPGRID_COORDINATOR_RUN_PICTURE_H
#define BEEPGRID_COORDINATOR_RUN_PICTURE_H

#include "coordinator/model/shape.h"

/* A small shape is drawn with its edges and a large one scaled down. The caller frees the text. */
char *picture_of(const Shape *shape, bool unicode);

#endif
