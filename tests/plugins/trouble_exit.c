#include "tests/plugins/troubled.h"

#include <unistd.h>

static void trouble(Node *node) {
    (void)node;
    _exit(0);
}
