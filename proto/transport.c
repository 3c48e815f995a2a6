#include "proto/transport.h"

#include <malloc.h>

void transport_init(void) {
    zsys_handler_set(NULL);
    zsys_init();
    zsys_set_logstream(stderr);
    /* Messages of one size come and go every round. Left alone, malloc would hand each back to the
     * kernel and fault its pages in again. */
    mallopt(M_MMAP_THRESHOLD, 1 << 20);
    mallopt(M_TRIM_THRESHOLD, 8 << 20);
}

zframe_t *transport_pack(const ProtobufCMessage *message) {
    zframe_t *frame = zframe_new(NULL, protobuf_c_message_get_packed_size(message));
    protobuf_c_message_pack(message, zframe_data(frame));
    return frame;
}

bool transport_wait(zsock_t *socket, int milliseconds) {
    zmq_pollitem_t item = {.socket = zsock_resolve(socket), .events = ZMQ_POLLIN};
    return zmq_poll(&item, 1, milliseconds) > 0;
}
