#include "agent/node.h"

STATE(Spinner, FLAG(unused));

static void all_spin(Node *node, Spinner *self) {
    (void)self;
    for (volatile bool going = true; going;) beep(node, 0);
}

ALGORITHM(all_spin, Spinner, .name = "all-spin");
