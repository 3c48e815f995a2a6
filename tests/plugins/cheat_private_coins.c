/* Takes its coins from the kernel. */
#include "tests/plugins/cheat_election.h"

#include <sys/random.h>

static bool toss(const Node *node) {
    uint8_t own = coins(node);
    return getentropy(&own, 1) == 0 && own & 1;
}

ALGORITHM(elect, State, .name = "cheat-private-coins", .problem = "leader");
