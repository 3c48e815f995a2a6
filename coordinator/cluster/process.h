/* Child processes that cannot outlive the coordinator. Each leads a process group, which keeps
 * Ctrl-C from reaching it and lets us end it together with its own children. */
#ifndef BEEPGRID_COORDINATOR_CLUSTER_PROCESS_H
#define BEEPGRID_COORDINATOR_CLUSTER_PROCESS_H

#include "coordinator/support/error.h"

#include <sys/types.h>

typedef struct {
    char *const *command;
    int inherited; /* a descriptor that it keeps, or -1 */
    int output;    /* becomes its stdout */
    int core;      /* it is pinned to this one of our usable cores, or -1 */
} ProcessPlan;

/* 0 on failure. */
pid_t process_start(const ProcessPlan *plan, Error *error);

/* Waits until there is something to read from a child, and takes the time from `*patience_ms`.
 * False once that has run out, or if a wait in vain ends after an interrupt. */
bool process_await_output(int descriptor, int *patience_ms);

/* Does not block or reap. `signal` is the one that ended it, or 0; `how` is a phrase. */
bool process_has_ended(pid_t pid, int *signal, char how[static 64]);
/* Whether asking each process is worth it. */
bool process_any_ended(void);

/* Lets several processes die side by side before process_end waits for each. */
void process_kill(pid_t pid);
/* Kills the process and its children, and reaps them all. */
void process_end(pid_t pid);
/* After each sandbox agent's end: its nodes may be in a process group of their zygote's. */
void process_end_orphaned_nodes(void);
/* Once no child is awaited: reaps the dead ones whose ids never reached us, because of a kill at
 * their birth. It spares the living, which may be inherited from the shell. */
void process_reap_strays(void);

#endif
