/* The agents' comings and goings. */
#ifndef BEEPGRID_COORDINATOR_CLUSTER_ROSTER_H
#define BEEPGRID_COORDINATOR_CLUSTER_ROSTER_H

#include "coordinator/cluster/state.h"

/* In a local run, starts the agents that the waiting nodes need. */
void roster_launch(Cluster *cluster);

/* NULL for a peer that is not, or no longer, one of the agents. */
Agent *roster_find(const Cluster *cluster, zframe_t *peer);
void roster_greet(Cluster *cluster, zframe_t *peer, Beepgrid__Hello *hello);

/* Tells the peer why it is sent away. That ends a local run, whose agents are all alike. */
__attribute__((format(printf, 3, 4))) void roster_banish(Cluster *cluster, zframe_t *peer,
                                                         const char *format, ...);
bool roster_is_banished(const Cluster *cluster, zframe_t *peer);

/* After `seconds` of waiting: gives up the agents that have died or stayed silent too long. */
void roster_check(Cluster *cluster, double seconds);

/* In a local direct run, ends the agents whose node is gone. */
void roster_retire_idle(Cluster *cluster);
/* `error` is empty after an ordinary run. */
void roster_disband(Cluster *cluster, const char *error);

#endif
