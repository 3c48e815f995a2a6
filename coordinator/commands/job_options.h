/* The options of every command that runs a scenario. */
#ifndef BEEPGRID_COORDINATOR_COMMANDS_JOB_OPTIONS_H
#define BEEPGRID_COORDINATOR_COMMANDS_JOB_OPTIONS_H

#include "coordinator/run/job.h"

/* Its input is a JobOptions. Option keys from 0x1000 up are taken. */
extern const struct argp job_argp;

#endif
