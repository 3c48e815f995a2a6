#include "coordinator/faults/fault.h"

#include "coordinator/model/random.h"
#include "proto/records.h"

#include <string.h>

const FaultKindInfo fault_kinds[FAULT_KIND_COUNT] = {
    [FAULT_BEEP_LOSS] = {"beep-loss", "a partition set misses the beep on its circuit", true, "set",
                         SET_COUNT},
    [FAULT_SPURIOUS_BEEP] = {"spurious-beep", "a partition set hears a beep that nobody sent", true,
                             "set", SET_COUNT},
    [FAULT_STUCK_PIN] = {"stuck-pin", "a pin beeps, is silent or stays in its set, for good", true,
                         "pin", PIN_COUNT},
    [FAULT_LINK_CUT] = {"link-cut", "an edge still holds, but carries no beep any more", true,
                        "side", SIDE_COUNT},
    [FAULT_BIT_FLIP] = {"bit-flip", "one bit of a node's declared state is inverted", true, "bit",
                        MAX_STATE_BITS},
    [FAULT_NODE_CRASH] = {"node-crash", "a node keeps its partition and is silent from then on",
                          true},
    [FAULT_OPERATION_FAILURE] = {"operation-failure",
                                 "a growth or absorption does not happen, and the node is told",
                                 true},
    [FAULT_KILL_NODE] = {"kill-node", "the process that runs a node is killed"},
    [FAULT_KILL_AGENT] = {"kill-agent", "an agent is killed, with all its nodes"},
    [FAULT_PAUSE_AGENT] = {"pause-agent", "an agent is stopped for a while"},
    [FAULT_DROP_MESSAGE] = {"drop-message", "a message to or from an agent is lost"},
    [FAULT_DELAY_MESSAGE] = {"delay-message", "a message to or from an agent is held back"},
    [FAULT_DUPLICATE_MESSAGE] = {"duplicate-message", "a message to or from an agent comes twice"},
};

const char *const stuck_names[STUCK_COUNT] = {"beeping", "silent", "in-set"};

static uint64_t point_word(Point point) {
    return (uint64_t)(uint32_t)point.x << 32 | (uint32_t)point.y;
}

uint64_t fault_identity(const Fault *fault) {
    uint64_t rate = UINT64_MAX, hash = 0;
    if (fault->has_rate) memcpy(&rate, &fault->rate, sizeof rate);
    const uint64_t words[] = {
        fault->kind,       fault->first_round,     fault->last_round,       rate,
        fault->has_region, point_word(fault->low), point_word(fault->high), (uint32_t)fault->part,
        fault->stuck,      fault->message,         fault->milliseconds,     fault->node_count};
    for (size_t i = 0; i < COUNT_OF(words); i++) hash = random_at(hash, words[i]);
    for (size_t i = 0; i < fault->node_count; i++) hash = random_at(hash, fault->nodes[i]);
    for (const char *c = fault->field; c && *c; c++) hash = random_at(hash, (uint8_t)*c);
    return hash;
}

void faults_free(Faults *faults) {
    for (size_t i = 0; i < faults->count; i++) {
        free(faults->items[i].nodes);
        free(faults->items[i].field);
    }
    free(faults->items);
    *faults = (Faults){0};
}
