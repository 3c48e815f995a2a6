/* A local run in direct mode needs an agent for each node. Forked from one that has already loaded
 * its libraries, they share those pages, and start, run and end faster. */
#ifndef BEEPGRID_AGENT_HOST_BROOD_H
#define BEEPGRID_AGENT_HOST_BROOD_H

#include <stddef.h>

/* Call before there is a thread, a socket or a plugin. Stdout must be a socket to the parent, which
 * must be a subreaper. For each name that comes in on it, makes a new child of that parent, which
 * leads a process group, answers with its process id and returns with the name in `name`.
 * The calling process never returns: it exits when the socket is closed or a fork fails. */
void brood_serve(char *name, size_t size);

#endif
