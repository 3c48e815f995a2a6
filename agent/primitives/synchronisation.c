#include "agent/primitives/synchronisation.h"

enum { BITS_PER_PIN = 3 };

void barrier_suspend(Node *node, Barrier *barrier) {
    Partition sets = partition(node);
    barrier->sets = 0;
    for (unsigned pin = 0; pin < PIN_COUNT; pin++)
        barrier->sets |= (uint32_t)partition_set(sets, pin) << BITS_PER_PIN * pin;
    barrier->heard = node->view.heard;
    barrier->flags = node->view.flags & (VIEW_OUTCOME | VIEW_BORN);
    call_out(node, !barrier->arrived);
}

bool barrier_restore(Node *node, const Barrier *barrier) {
    bool waiting_for_some = anyone_called(node);
    Partition sets = 0;
    for (unsigned pin = 0; pin < PIN_COUNT; pin++)
        sets = partition_with(sets, pin, barrier->sets >> BITS_PER_PIN * pin & 7);
    set_partition(node, sets);
    /* The step's own copy of the view: the coroutine reads it through the usual functions. */
    node->view.heard = (uint8_t)barrier->heard;
    node->view.flags = barrier->flags;
    return waiting_for_some;
}
