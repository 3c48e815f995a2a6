/* Puts markup in its name, its phase and its log lines, all of which must stay text. */
#include "agent/node.h"

STATE(Markup, RESUME(1), FIELD(steps, 2));

static void markup_everywhere(Node *node, Markup *self) {
    COROUTINE {
        for (;; self->steps++) {
            node_log(node, "</script><img src=x onerror=\"alert(1)\"> step %u", self->steps);
            if (self->steps == 2) break;
            NEXT_ROUND();
        }
    }
}

ALGORITHM(markup_everywhere, Markup, .name = "<b>\"bold\"</b>", .summary = "logs markup",
          .phases = {"<i>main</i>"});
