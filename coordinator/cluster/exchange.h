/* The barrier of a round: a Step to every due group and a Reply from each, whatever goes wrong. */
#ifndef BEEPGRID_COORDINATOR_CLUSTER_EXCHANGE_H
#define BEEPGRID_COORDINATOR_CLUSTER_EXCHANGE_H

#include "coordinator/cluster/state.h"

/* With --listen: returns when enough agents have joined. Both set cluster->failed on failure. */
void exchange_gather_agents(Cluster *cluster);
void exchange_run(Cluster *cluster);

/* Acts on one message, from anyone and with any content. */
void exchange_receive(Cluster *cluster, zframe_t *peer, zframe_t *body);

#endif
