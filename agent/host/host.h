/* The groups that an agent holds under one Welcome, and what a Step does to them. */
#ifndef BEEPGRID_AGENT_HOST_HOST_H
#define BEEPGRID_AGENT_HOST_HOST_H

#include "agent/host/repertoire.h"
#include "agent/runners/sandbox.h"

typedef struct {
    uint64_t epoch;
    Machine *machine;
    Runner *runner; /* NULL until a Welcome has come */
    Group *groups;
    Group *emptied; /* set aside, newest first: a late Step must not bring one back to life */
    uint32_t highest_emptied;
    const char *trouble; /* after a failure; empty if a fresh agent would do better */
} Host;

/* `zygote` is NULL if the agent was started without one. */
bool host_open(Host *host, const Beepgrid__Welcome *welcome, const Repertoire *repertoire,
               const Zygote *zygote);
/* Ends the nodes' processes and leaves {0}. */
void host_close(Host *host);

/* Carries the Step out, unless that was done before. The reply points into the group, and has
 * sequence 0 if none is due. */
bool host_step(Host *host, const Beepgrid__Step *step, Beepgrid__Reply *reply);

#endif
