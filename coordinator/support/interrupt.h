/* Ctrl-C, SIGTERM and SIGHUP, put off until the program has cleaned up. */
#ifndef BEEPGRID_COORDINATOR_SUPPORT_INTERRUPT_H
#define BEEPGRID_COORDINATOR_SUPPORT_INTERRUPT_H

#include <stdbool.h>

/* This and the next also turn a write past the file size limit into an ordinary error. */
void interrupt_catch(void);
/* For work that cannot stop to look: a signal removes this file, if it is not NULL, and ends the
 * program at once. */
void interrupt_discard(const char *path);
bool interrupted(void);
/* If a signal came, dies of it now, as the shell expects. */
void interrupt_deliver(void);

#endif
