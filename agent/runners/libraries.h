/* The time to start and to end a process grows with the number of its mappings, and an agent has
 * some thirty libraries that a shipped algorithm has no use for. */
#ifndef BEEPGRID_AGENT_RUNNERS_LIBRARIES_H
#define BEEPGRID_AGENT_RUNNERS_LIBRARIES_H

#include "agent/node.h"

/* If the algorithm is part of the program itself, children forked from now on inherit no library
 * but libc and the loader, and nothing that was mapped in between the others. A plugin may depend
 * on any of them, so for one nothing changes. */
void withhold_libraries(const Algorithm *algorithm);

/* Lets children have this memory, even if it lies between the libraries. */
void bequeath(const void *memory, size_t size);

#endif
