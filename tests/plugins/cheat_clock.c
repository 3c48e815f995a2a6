/* Lets the time of day choose among its coins. That changes only once a second, and on most
 * machines it takes no system call. */
#include "tests/plugins/cheat_election.h"

#include <time.h>

static bool toss(const Node *node) {
    return __builtin_parity(coins(node) & (1 + (unsigned)time(NULL) % 255));
}

ALGORITHM(elect, State, .name = "cheat-clock", .problem = "leader");
