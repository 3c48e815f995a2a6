/* The rules that a Reply must keep, whoever wrote the agent. */
#ifndef BEEPGRID_COORDINATOR_CLUSTER_RULES_H
#define BEEPGRID_COORDINATOR_CLUSTER_RULES_H

#include "coordinator/engine/world.h"

/* `stepped` are the nodes whose views were sent, by slot. Returns NULL, or the first rule that is
 * broken, for the caller to free. */
char *reply_breaks_rule(const Beepgrid__Reply *reply, const World *world, const NodeIndex *stepped,
                        size_t count);

#endif
