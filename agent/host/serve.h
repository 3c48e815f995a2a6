/* An agent's side of one run, from Hello to Farewell. */
#ifndef BEEPGRID_AGENT_HOST_SERVE_H
#define BEEPGRID_AGENT_HOST_SERVE_H

#include "agent/host/host.h"
#include "agent/host/uplink.h"

typedef struct {
    const Repertoire *repertoire;
    const Zygote *zygote; /* or NULL */
    Beepgrid__Hello *hello;
    const char *endpoint;
    unsigned patience_seconds; /* with a coordinator that has gone silent; 0 is without end */
    unsigned wait_seconds;     /* for the first Welcome; 0 is without end */
    bool quiet;
} Service;

/* Returns the process's exit code. */
int serve(const Service *service, Uplink *uplink);

#endif
