/* Finds a Python that can run the agent. */
#ifndef BEEPGRID_COORDINATOR_CLUSTER_INTERPRETER_H
#define BEEPGRID_COORDINATOR_CLUSTER_INTERPRETER_H

#include "coordinator/support/error.h"

/* $BEEPGRID_PYTHON if that is set; else the first python3, on the PATH or in /usr/bin, that has
 * the agent's libraries. It searches once. NULL on failure. */
const char *python_interpreter(Error *error);

#endif
