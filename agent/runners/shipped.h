/* The algorithms in agent/algorithms, as listed by the build. */
#ifndef BEEPGRID_AGENT_RUNNERS_SHIPPED_H
#define BEEPGRID_AGENT_RUNNERS_SHIPPED_H

#include "agent/node.h"

/* Ends with NULL. */
extern const Algorithm *const shipped_algorithms[];

/* A hash of their sources, so that agents built apart can tell whether they are alike. */
extern const char shipped_build[];

#endif
