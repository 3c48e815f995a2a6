#include "coordinator/cluster/rules.h"

#include <string.h>

static const char *action_breaks_rule(Action now, Action before, size_t phase_count) {
    if (now.sets & 0x88888888) return "a pin's partition set must be 0 to 7";
    if (!operation_is_well_formed(now.operation))
        return "an operation is 0, a growth, or an absorption without a handover";
    if (now.halted > 1) return "the halt byte must be 0 or 1";
    if (now.phase >= phase_count) return "the phase must be one that the algorithm declares";
    if (before.halted && (!now.halted || now.beeps || now.operation || now.sets != before.sets ||
                          now.phase != before.phase))
        return "a halted node stays halted, keeps its partition and phase, and does nothing";
    return NULL;
}

/* Most Replies have no operation and no node that has halted, and a pass that the compiler can
 * vectorise clears them: no action has a bit that their union lacks. */
static bool plainly_keeps_rules(const uint8_t *actions, const World *world, size_t count) {
    uint64_t bits = 0;
    for (size_t slot = 0; slot < count; slot++) {
        uint64_t action;
        memcpy(&action, actions + slot * sizeof action, sizeof action);
        bits |= action;
    }
    Action all;
    memcpy(&all, &bits, sizeof all);
    return !world->some_halted && !all.operation &&
           !action_breaks_rule(all, (Action){0}, world->algorithm->wire->n_phases);
}

char *reply_breaks_rule(const Beepgrid__Reply *reply, const World *world, const NodeIndex *stepped,
                        size_t count) {
    bool failed = false;
    for (size_t i = 0; i < reply->n_notes; i++) {
        if (reply->notes[i]->slot >= count)
            return format_text("a note must be about a slot that stepped, but one is about slot %u "
                               "of %zu",
                               reply->notes[i]->slot, count);
        failed |= reply->notes[i]->kind == BEEPGRID__NOTE__KIND__FAILED;
    }
    if (failed)
        return reply->actions.len || reply->states.len
                   ? format_text("a Reply with a FAILED note has no actions and no states")
                   : NULL;
    if (reply->actions.len != count * sizeof(Action))
        return format_text("`actions` must have 8 bytes for each of the %zu views, but has %zu",
                           count, reply->actions.len);
    if (reply->states.len != count * world->algorithm->state_bytes)
        return format_text("`states` must have %u bytes for each of the %zu views, but has %zu",
                           world->algorithm->state_bytes, count, reply->states.len);

    if (plainly_keeps_rules(reply->actions.data, world, count)) return NULL;
    size_t phase_count = world->algorithm->wire->n_phases;
    for (size_t slot = 0; slot < count; slot++) {
        Action action;
        memcpy(&action, reply->actions.data + slot * sizeof action, sizeof action);
        const char *rule = action_breaks_rule(action, world->actions[stepped[slot]], phase_count);
        if (rule) return format_text("%s (slot %zu)", rule, slot);
    }
    return NULL;
}
