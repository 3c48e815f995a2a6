/* In a sandbox the log buffer lies in the node's mailbox, so the pages beside it would be those of
 * other nodes. */
#include "tests/plugins/troubled.h"

enum { PAGE = 4096 };

static void trouble(Node *node) {
    const volatile char *before = node->log - PAGE, *after = node->log + PAGE;
    node_log(node, "read %d and %d", *before, *after);
}
