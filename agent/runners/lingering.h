/* Putting a process to sleep and waking it costs as much again as running it. So a node that has
 * answered can yield instead, and go to sleep only if it gets the core back before the next round
 * has begun. Whether that pays depends on the kernel, on the number of nodes and on how long the
 * barrier takes, so the agent tries it, and after each failure waits twice as long to try again. */
#ifndef BEEPGRID_AGENT_RUNNERS_LINGERING_H
#define BEEPGRID_AGENT_RUNNERS_LINGERING_H

#include <stdbool.h>
#include <stdint.h>

enum { LONGEST_LINGERING_PAUSE = 255 };

/* Starts as {0}. */
typedef struct {
    bool tried; /* after the last step */
    unsigned pause, pause_left;
} Lingering;

/* Whether the nodes are to linger after the step that they are about to be asked for. */
static inline bool lingering_is_due(const Lingering *self) {
    return !self->pause_left;
}

/* Once for each step: `woken` of the agent's `nodes` were asleep when it began. */
static inline void lingering_observe(Lingering *self, uint32_t woken, uint32_t nodes) {
    bool tried = self->tried;
    self->tried = lingering_is_due(self);
    if (self->pause_left) {
        self->pause_left--;
    } else if (tried && 4 * (uint64_t)woken < 3 * (uint64_t)nodes) {
        self->pause = 0;
    } else if (tried) {
        self->pause_left = self->pause;
        if (self->pause < LONGEST_LINGERING_PAUSE) self->pause = 2 * self->pause + 1;
    }
}

#endif
