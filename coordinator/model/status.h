/* How a round, or a whole run, came out. */
#ifndef BEEPGRID_COORDINATOR_MODEL_STATUS_H
#define BEEPGRID_COORDINATOR_MODEL_STATUS_H

typedef enum {
    STATUS_OK,
    STATUS_WRONG,
    STATUS_NODE_COLLISION,
    STATUS_CYCLE_COLLISION,
    STATUS_ILLEGAL_OPERATION,
    STATUS_ROUND_LIMIT,
    STATUS_NODE_LIMIT,
    STATUS_NODE_FAILURE,
} Status;

static inline const char *status_name(Status status) {
    static const char *const names[] = {
        "ok",          "wrong",      "node-collision", "cycle-collision", "illegal-operation",
        "round-limit", "node-limit", "node-failure"};
    return names[status];
}

#endif
