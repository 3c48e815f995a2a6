/* The process that nodes are forked from. It is made before the agent has a socket, a thread or
 * anyone's view, so a node inherits none of them. The nodes become the agent's own children. */
#ifndef BEEPGRID_AGENT_RUNNERS_ZYGOTE_H
#define BEEPGRID_AGENT_RUNNERS_ZYGOTE_H

#include "agent/runners/mailbox.h"

typedef struct {
    MailboxPool pool;
    pid_t pid;
    int socket;
} Zygote;

/* False, with errno, on failure. */
bool zygote_start(Zygote *zygote, uint32_t capacity);
void zygote_stop(Zygote *zygote);

/* The algorithm must have been in memory when the zygote started.
 * Returns the node's process id, or minus an errno: -EPIPE if the zygote is gone. */
pid_t zygote_spawn(const Zygote *zygote, const Algorithm *algorithm, unsigned repeat,
                   uint32_t mailbox);

#endif
