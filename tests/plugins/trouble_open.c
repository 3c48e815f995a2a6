#include "tests/plugins/troubled.h"

#include <fcntl.h>

static void trouble(Node *node) {
    if (open("/dev/null", O_RDONLY) >= 0) node_log(node, "opened a file");
}
