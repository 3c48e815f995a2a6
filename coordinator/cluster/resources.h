/* Finds out, before any process is started, whether this machine will allow them all. */
#ifndef BEEPGRID_COORDINATOR_CLUSTER_RESOURCES_H
#define BEEPGRID_COORDINATOR_CLUSTER_RESOURCES_H

#include "coordinator/cluster/cluster.h"

/* For a local run with this many nodes. Raises the soft limits where that is enough. */
bool resources_suffice(const ClusterOptions *options, uint32_t nodes, Error *error);

#endif
