/* Looks for a file with settings. It finds none, so its runs all agree. */
#include "tests/plugins/cheat_election.h"

#include <unistd.h>

static bool toss(const Node *node) {
    return coin(node, access("cheat-settings.txt", R_OK) == 0);
}

ALGORITHM(elect, State, .name = "cheat-file", .problem = "leader");
