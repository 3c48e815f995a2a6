#include "agent/host/uplink.h"

#include "agent/host/say.h"
#include "agent/runners/group.h"

enum { OPTION_CONNECT = 'c', LINGER_MS = 500 };

struct Uplink {
    zsock_t *socket;
};

static error_t parse_option(int key, char *value, struct argp_state *state) {
    UplinkOptions *options = state->input;
    if (key != OPTION_CONNECT) return ARGP_ERR_UNKNOWN;
    options->endpoint = value;
    return 0;
}

static const struct argp_option option_list[] = {
    {"connect", OPTION_CONNECT, "ENDPOINT", 0, "The coordinator's --listen address", 0},
    {0},
};

const struct argp uplink_argp = {.options = option_list, .parser = parse_option};

Uplink *uplink_open(const UplinkOptions *options) {
    transport_init();
    Uplink *uplink = agent_reallocate(NULL, 1, sizeof *uplink);
    uplink->socket = zsock_new(ZMQ_DEALER);
    if (uplink->socket) {
        zuuid_t *identity = zuuid_new();
        zsock_set_identity(uplink->socket, zuuid_str(identity));
        zuuid_destroy(&identity);
        zsock_set_maxmsgsize(uplink->socket, MAX_MESSAGE_BYTES);
        zsock_set_sndhwm(uplink->socket, 0);
        zsock_set_linger(uplink->socket, LINGER_MS);
        if (zsock_connect(uplink->socket, "%s", options->endpoint) == 0) return uplink;
    }
    say("cannot connect to %s: %s", options->endpoint, zmq_strerror(errno));
    uplink_close(&uplink);
    return NULL;
}

void uplink_close(Uplink **uplink) {
    if (*uplink) zsock_destroy(&(*uplink)->socket);
    free(*uplink);
    *uplink = NULL;
}

void uplink_send(Uplink *uplink, const Beepgrid__FromAgent *message) {
    zframe_t *frame = transport_pack(&message->base);
    while (zframe_send(&frame, uplink->socket, ZFRAME_DONTWAIT) && errno == EINTR) continue;
    zframe_destroy(&frame);
}

Beepgrid__ToAgent *uplink_receive(Uplink *uplink, int milliseconds) {
    if (!transport_wait(uplink->socket, milliseconds)) return NULL;
    zframe_t *frame = zframe_recv(uplink->socket);
    if (!frame) return NULL;
    Beepgrid__ToAgent *message =
        beepgrid__to_agent__unpack(NULL, zframe_size(frame), zframe_data(frame));
    zframe_destroy(&frame);
    return message;
}
