/* The algorithms that this agent offers: the shipped ones, or one plugin. */
#ifndef BEEPGRID_AGENT_HOST_REPERTOIRE_H
#define BEEPGRID_AGENT_HOST_REPERTOIRE_H

#include "agent/runners/machine.h"

typedef struct {
    size_t count;
    const Algorithm **algorithms;
    Machine **machines;
    Beepgrid__Algorithm **descriptions;
    char plugin_build[17];
} Repertoire;

/* `choice` is NULL for all shipped algorithms, one's name, or a path that ends in .so.
 * On failure it says why on stderr. */
bool repertoire_open(Repertoire *repertoire, const char *choice);
void repertoire_close(Repertoire *repertoire);

/* NULL if there is none of that name. */
const Algorithm *repertoire_find(const Repertoire *repertoire, const char *name);

#endif
