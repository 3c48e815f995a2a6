#include "coordinator/cluster/sabotage.h"

#include "coordinator/cluster/placement.h"
#include "coordinator/support/clock.h"

static void kill_agent(Agent *agent) {
    if (agent->pid)
        kill(agent->pid, SIGKILL);
    else
        agent->kill_due = true;
}

static void pause_agent(Cluster *cluster, Agent *agent, uint32_t milliseconds) {
    if (!agent->pid) {
        agent->pause_due_ms = milliseconds;
        return;
    }
    kill(agent->pid, SIGSTOP);
    agent->resume_at = clock_seconds() + milliseconds / 1000.0;
    cluster->some_paused = true;
}

/* However many of a group's nodes a fault names, it has one message to hit. */
static void add_mishap(NodeGroup *group, Disturbance fault) {
    for (size_t i = 0; i < group->mishaps.count; i++)
        if (group->mishaps.items[i].kind == fault.kind &&
            group->mishaps.items[i].reply == fault.reply)
            return;
    LIST_PUSH(group->mishaps, fault);
}

void sabotage_round(Cluster *cluster) {
    const World *world = cluster->world;
    for (size_t i = 0; i < world->disturbances.count; i++) {
        Disturbance fault = world->disturbances.items[i];
        uint32_t slot = 0;
        NodeGroup *group = placement_find(cluster, fault.node, &slot);
        if (!group) continue;
        switch (fault.kind) {
        case DISTURB_KILL_NODE: LIST_PUSH(group->killed, slot); break;
        case DISTURB_KILL_AGENT: kill_agent(group->agent); break;
        case DISTURB_PAUSE_AGENT: pause_agent(cluster, group->agent, fault.milliseconds); break;
        default: add_mishap(group, fault); break;
        }
    }
}

bool sabotage_lets_through(Cluster *cluster, NodeGroup *group, bool inbound, zframe_t *body) {
    for (size_t i = 0; i < group->mishaps.count; i++) {
        Disturbance fault = group->mishaps.items[i];
        if (fault.reply != inbound) continue;
        group->mishaps.items[i] = group->mishaps.items[--group->mishaps.count];
        if (fault.kind != DISTURB_DROP_MESSAGE)
            LIST_PUSH(cluster->held,
                      (HeldMessage){clock_seconds() + fault.milliseconds / 1000.0, inbound,
                                    zframe_dup(group->agent->peer), zframe_dup(body)});
        return fault.kind == DISTURB_DUPLICATE_MESSAGE;
    }
    return true;
}

static void resume_agents(Cluster *cluster) {
    cluster->some_paused = false;
    for (size_t i = 0; i < cluster->agents.count; i++) {
        Agent *agent = cluster->agents.items[i];
        if (agent->resume_at > 0 && agent->resume_at <= clock_seconds()) {
            kill(agent->pid, SIGCONT);
            agent->resume_at = 0;
        }
        cluster->some_paused |= agent->resume_at > 0;
    }
}

bool sabotage_release(Cluster *cluster, HeldMessage *message) {
    if (cluster->some_paused) resume_agents(cluster);
    for (size_t i = 0; i < cluster->held.count; i++) {
        if (cluster->held.items[i].until > clock_seconds()) continue;
        *message = cluster->held.items[i];
        cluster->held.items[i] = cluster->held.items[--cluster->held.count];
        return true;
    }
    return false;
}
