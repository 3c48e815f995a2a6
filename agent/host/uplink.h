/* The agent's socket to its coordinator. */
#ifndef BEEPGRID_AGENT_HOST_UPLINK_H
#define BEEPGRID_AGENT_HOST_UPLINK_H

#include "proto/transport.h"

#include <argp.h>

typedef struct {
    const char *endpoint;
} UplinkOptions;

/* Its input is an UplinkOptions. */
extern const struct argp uplink_argp;

typedef struct Uplink Uplink;

/* On failure it says why on stderr. The coordinator need not be there yet. */
Uplink *uplink_open(const UplinkOptions *options);
void uplink_close(Uplink **uplink);

/* Never blocks. A message that cannot be sent is dropped; the protocol repeats what is lost. */
void uplink_send(Uplink *uplink, const Beepgrid__FromAgent *message);

/* NULL if nothing readable comes within `milliseconds`, or a signal does. */
Beepgrid__ToAgent *uplink_receive(Uplink *uplink, int milliseconds);

#endif
