#include "coordinator/cluster/endpoint.h"

#include "coordinator/support/memory.h"

enum { OPTION_LISTEN = 'l', BACKLOG = 4096, FAREWELL_LINGER_MS = 1000 };

struct Endpoint {
    zsock_t *socket;
    char *address;
    int descriptor;
};

static error_t parse_option(int key, char *value, struct argp_state *state) {
    EndpointOptions *options = state->input;
    if (key != OPTION_LISTEN) return ARGP_ERR_UNKNOWN;
    options->listen = value;
    return 0;
}

static const struct argp_option option_list[] = {
    {"listen", OPTION_LISTEN, "ENDPOINT", 0, "Start no agents; wait for them at this address", 0},
    {0},
};

const struct argp endpoint_argp = {.options = option_list, .parser = parse_option};

/* The socket's file and its private folder are removed as soon as it is bound, and our agents reach
 * it through an inherited descriptor. So nothing is left behind even after a SIGKILL, nobody else
 * can connect, and the length of TMPDIR does not matter. */
static bool bind_private(Endpoint *endpoint, Error *error) {
    const char *parent = getenv("TMPDIR");
    if (!parent || !*parent) parent = "/tmp";
    char *path = format_text("%s/beepgrid-XXXXXX", parent);
    int folder = mkdtemp(path) ? open(path, O_DIRECTORY | O_CLOEXEC) : -1;
    if (folder >= 0 && zsock_bind(endpoint->socket, "ipc:///proc/self/fd/%d/socket", folder) == 0)
        endpoint->descriptor = openat(folder, "socket", O_PATH | O_CLOEXEC);
    int cause = errno;
    if (folder >= 0) {
        unlinkat(folder, "socket", 0);
        close(folder);
    }
    rmdir(path);
    free(path);
    endpoint->address = format_text("ipc:///proc/self/fd/%d", endpoint->descriptor);
    return endpoint->descriptor >= 0 ||
           machinery_failed(error, "cannot make a socket in %s (%s); set TMPDIR to another folder",
                            parent, strerror(cause));
}

static bool bind_listener(Endpoint *endpoint, const EndpointOptions *options, Error *error) {
    zsock_set_linger(endpoint->socket, FAREWELL_LINGER_MS);
    if (zsock_bind(endpoint->socket, "%s", options->listen) < 0) {
        error_set(error, errno == EADDRINUSE ? EXIT_MACHINERY : EXIT_BAD_INPUT,
                  "cannot listen at %s: %s", options->listen, zmq_strerror(errno));
        return false;
    }
    endpoint->address = format_text("%s", zsock_endpoint(endpoint->socket));
    return true;
}

Endpoint *endpoint_open(const EndpointOptions *options, Error *error) {
    transport_init();
    Endpoint *endpoint = allocate(1, sizeof *endpoint);
    *endpoint = (Endpoint){.socket = zsock_new(ZMQ_ROUTER), .descriptor = -1};
    if (endpoint->socket) {
        zsock_set_router_mandatory(endpoint->socket, 1);
        zsock_set_router_handover(endpoint->socket, 1);
        zsock_set_backlog(endpoint->socket, BACKLOG);
        zsock_set_maxmsgsize(endpoint->socket, MAX_MESSAGE_BYTES);
        zsock_set_sndhwm(endpoint->socket, 0);
        if (options->listen ? bind_listener(endpoint, options, error)
                            : bind_private(endpoint, error))
            return endpoint;
    } else {
        error_set(error, EXIT_MACHINERY, "cannot make a socket: %s", zmq_strerror(errno));
    }
    endpoint_close(&endpoint);
    return NULL;
}

void endpoint_close(Endpoint **endpoint) {
    if (!*endpoint) return;
    zsock_destroy(&(*endpoint)->socket);
    if ((*endpoint)->descriptor >= 0) close((*endpoint)->descriptor);
    free((*endpoint)->address);
    free(*endpoint);
    *endpoint = NULL;
}

const char *endpoint_address(const Endpoint *endpoint) {
    return endpoint->address;
}

int endpoint_descriptor(const Endpoint *endpoint) {
    return endpoint->descriptor;
}

static bool send_frame(Endpoint *endpoint, zframe_t *frame, int flags) {
    flags |= ZFRAME_REUSE | ZFRAME_DONTWAIT;
    return TEMP_FAILURE_RETRY(zframe_send(&frame, endpoint->socket, flags)) == 0;
}

bool endpoint_send(Endpoint *endpoint, zframe_t *peer, zframe_t *body) {
    return send_frame(endpoint, peer, ZFRAME_MORE) && send_frame(endpoint, body, 0);
}

bool endpoint_receive(Endpoint *endpoint, int milliseconds, zframe_t **peer, zframe_t **body) {
    if (!transport_wait(endpoint->socket, milliseconds)) return false;
    zmsg_t *message = zmsg_recv(endpoint->socket);
    if (!message) return false;
    *peer = zmsg_pop(message);
    *body = zmsg_size(message) == 1 ? zmsg_pop(message) : zframe_new_empty();
    zmsg_destroy(&message);
    return true;
}
