/* The agent's socket to its coordinator. */
#ifndef BEEPGRID_AGENT_HOST_UPLINK_H
#define BEEPGRID_AGENT_HOST_UPLINK_H

#include "proto/transport.h"

#include <argp.h>

typedef struct {
    const char *endpoint;
    const char *key, *coordinator_key, *key_folder;
    bool insecure;
} UplinkOptions;

/* Its input is an UplinkOptions. */
extern const struct argp uplink_argp;

typedef struct Uplink Uplink;

/* On failure it says why on stderr. The coordinator need not be there yet. */
Uplink *uplink_open(const UplinkOptions *options);
void uplink_close(Uplink **uplink);

typedef enum {
    LINK_DOWN,
    LINK_UP,
    LINK_REBUFFED, /* the other end hangs up during the handshake; it is tried again */
    LINK_REFUSED,  /* for good */
} LinkState;

/* Changes in uplink_receive, which gives the reason for a failed handshake on stderr. */
LinkState uplink_state(const Uplink *uplink);

/* Never blocks. A message that cannot be sent is dropped; the protocol repeats what is lost. */
void uplink_send(Uplink *uplink, const Beepgrid__FromAgent *message);

/* NULL if nothing readable comes within `milliseconds`, or a signal or news of the link does. */
Beepgrid__ToAgent *uplink_receive(Uplink *uplink, int milliseconds);

#endif
