/* What both ends of the protocol need from czmq. */
#ifndef BEEPGRID_PROTO_TRANSPORT_H
#define BEEPGRID_PROTO_TRANSPORT_H

#include "proto/wire.pb-c.h"

#include <czmq.h>

enum {
    MAX_MESSAGE_BYTES = 16 << 20,
    MAX_GROUP_NODES = 16384, /* a group's arrays fit a core's cache, and its logs one message */
    DEFAULT_MAX_PROCESSES = 1024,
};

/* Call before the first socket: keeps czmq away from our signals and from stdout. */
void transport_init(void);

zframe_t *transport_pack(const ProtobufCMessage *message);

/* Waits for a message, but no longer than `milliseconds` or the next signal. */
bool transport_wait(zsock_t *socket, int milliseconds);

#endif
