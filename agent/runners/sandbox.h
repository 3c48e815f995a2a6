/* The runner that gives each node a seccomp-locked process. */
#ifndef BEEPGRID_AGENT_RUNNERS_SANDBOX_H
#define BEEPGRID_AGENT_RUNNERS_SANDBOX_H

#include "agent/runners/runner.h"
#include "agent/runners/zygote.h"

/* `machine` is `algorithm` with `repeat`. At most one runner at a time uses a zygote. */
Runner *sandbox_runner_new(const Zygote *zygote, const Algorithm *algorithm, unsigned repeat,
                           const Machine *machine, unsigned step_limit_ms);

#endif
