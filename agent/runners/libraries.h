/* The time to start and to end a process grows with the number of its mappings, and an agent has
 * some thirty libraries that a shipped algorithm has no use for. */
#ifndef BEEPGRID_AGENT_RUNNERS_LIBRARIES_H
#define BEEPGRID_AGENT_RUNNERS_LIBRARIES_H

#include "agent/node.h"

/* If the algorithm is part of the program itself, children forked from now on inherit no library
 * but the C runtime. A plugin may depend on any of them, so for one nothing changes. */
void withhold_libraries(const Algorithm *algorithm);

#endif
