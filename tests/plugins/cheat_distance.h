/* A wave spreads from the leader, and each node counts the rounds until it arrives: its distance.
 * The file that includes this one has declared the State, and `count` to add one. */
#ifndef BEEPGRID_TESTS_PLUGINS_CHEAT_DISTANCE_H
#define BEEPGRID_TESTS_PLUGINS_CHEAT_DISTANCE_H

#include "agent/primitives/wiring.h"

static void measure_distance(Node *node, State *self) {
    COROUTINE {
        AWAIT(preprocess(node, &self->preprocessing, NEED_LEADER));
        wire_to_neighbours(node);
        if (!is_leader(node)) {
            do {
                count(self);
                NEXT_ROUND();
            } while (!sides_heard(node, 0));
        }
        beep_on_sides(node, edges(node), 0);
        beep_on_sides(node, edges(node), 1);
    }
}

#endif
