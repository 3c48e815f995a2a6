/* Counts its steps in a variable, as one would if every node were a program of its own. */
#include "agent/node.h"

STATE(State, RESUME(1));

static unsigned steps;

static void pause_a_while(Node *node, State *self) {
    COROUTINE {
        while (++steps < 10) NEXT_ROUND();
    }
}

ALGORITHM(pause_a_while, State, .name = "cheat-hidden-steps");
