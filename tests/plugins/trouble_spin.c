#include "tests/plugins/troubled.h"

static void trouble(Node *node) {
    for (volatile bool going = true; going;) beep(node, 0);
}
