#include "tests/plugins/troubled.h"

static void trouble(Node *node) {
    (void)node;
    __builtin_trap();
}
