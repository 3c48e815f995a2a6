/* What a run shows on stderr as it goes: the nodes' log lines, warnings, and on a terminal a
 * progress line. */
#ifndef BEEPGRID_COORDINATOR_RUN_CONSOLE_H
#define BEEPGRID_COORDINATOR_RUN_CONSOLE_H

#include "coordinator/engine/observer.h"

typedef struct {
    bool progress;
    double last_drawn;
    bool overflow_shown;
} Console;

Observer console_observer(Console *console, bool progress);

/* Shows the events of a round that was cut short, and erases the progress line. */
void console_finish(Console *console, const World *world, bool mid_round);

#endif
