/* Brings injected faults upon real processes and messages. Nothing here helps the recovery along:
 * the cluster has to notice each loss as it would notice any other. */
#ifndef BEEPGRID_COORDINATOR_CLUSTER_SABOTAGE_H
#define BEEPGRID_COORDINATOR_CLUSTER_SABOTAGE_H

#include "coordinator/cluster/state.h"

/* Acts on the world's disturbances, or leaves them with the group whose message they are to hit. */
void sabotage_round(Cluster *cluster);

/* Passes a Step or a Reply of the group through the faults that wait for it. Returns whether it
 * gets through now; a delayed or second copy comes out of sabotage_release. */
bool sabotage_lets_through(Cluster *cluster, NodeGroup *group, bool inbound, zframe_t *body);

/* Ends the pauses that are over, and hands over one held message whose time has come. */
bool sabotage_release(Cluster *cluster, HeldMessage *message);

#endif
