/* Starts the agents of a local run, as children of the coordinator. */
#ifndef BEEPGRID_COORDINATOR_CLUSTER_LAUNCHER_H
#define BEEPGRID_COORDINATOR_CLUSTER_LAUNCHER_H

#include "coordinator/cluster/state.h"

/* The process id, or 0. */
pid_t launcher_start(Cluster *cluster, const Agent *agent, Error *error);

/* Ends the launcher's own process, if it has one. */
void launcher_stop(Cluster *cluster);

#endif
