/* The life of one sandboxed node. */
#ifndef BEEPGRID_AGENT_RUNNERS_NODE_PROCESS_H
#define BEEPGRID_AGENT_RUNNERS_NODE_PROCESS_H

#include "agent/runners/mailbox.h"

#include <linux/filter.h>

/* Compiles the seccomp filter and sets up what all nodes inherit. Returns 0 or an errno. */
int node_process_prepare(struct sock_fprog *filter);

/* In a fresh child of the zygote: gives up all it does not need, then steps when it is asked. */
_Noreturn void node_process_run(const Machine *machine, const MailboxPool *pool, uint32_t index,
                                const struct sock_fprog *filter, pid_t agent);

#endif
