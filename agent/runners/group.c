#include "agent/runners/group.h"

#include <stdlib.h>
#include <string.h>

void *agent_reallocate(void *old, size_t count, size_t size) {
    void *block = reallocarray(old, count ? count : 1, size ? size : 1);
    if (block) return block;
    fputs("beepgrid-agent: out of memory\n", stderr);
    _Exit(3);
}

Group *group_new(uint32_t id, size_t state_bytes) {
    Group *group = agent_reallocate(NULL, 1, sizeof *group);
    *group = (Group){.id = id, .state_bytes = state_bytes};
    return group;
}

void group_destroy(Group *group) {
    group_clear_notes(group);
    free(group->notes);
    free(group->actions);
    free(group->states);
    free(group->process);
    free(group);
}

void group_resize(Group *group, uint32_t count) {
    group->actions = agent_reallocate(group->actions, count, sizeof(Action));
    group->states = agent_reallocate(group->states, count, group->state_bytes);
    group->process = agent_reallocate(group->process, count, sizeof *group->process);
    for (uint32_t slot = group->count; slot < count; slot++) group->process[slot] = NO_PROCESS;
    group->count = count;
}

void group_move(Group *group, uint32_t to, uint32_t from) {
    group->actions[to] = group->actions[from];
    group->process[to] = group->process[from];
    memmove(group_state(group, to), group_state(group, from), group->state_bytes);
}

void group_note(Group *group, Beepgrid__Note__Kind kind, uint32_t slot, const char *format, ...) {
    Beepgrid__Note *note = agent_reallocate(NULL, 1, sizeof *note + LOG_CAPACITY);
    beepgrid__note__init(note);
    note->kind = kind;
    note->slot = slot;
    note->text = (char *)(note + 1);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note->text, LOG_CAPACITY, format, arguments);
    va_end(arguments);
    group->notes = agent_reallocate(group->notes, group->note_count + 1, sizeof *group->notes);
    group->notes[group->note_count++] = note;
    if (kind == BEEPGRID__NOTE__KIND__FAILED) group->stepped = false;
}

void group_note_remarks(Group *group, uint32_t slot, const Machine *machine,
                        const Remarks *remarks) {
    const Beepgrid__Algorithm *description = machine_description(machine);
    if (remarks->log_length)
        group_note(group, BEEPGRID__NOTE__KIND__LOG, slot, "%.*s", LOG_CAPACITY - 1, remarks->log);
    size_t field = (size_t)remarks->overflowed;
    if (field < description->n_fields && !group->overflow_noted) {
        group_note(group, BEEPGRID__NOTE__KIND__OVERFLOW, slot, "%s",
                   description->fields[field]->name);
        group->overflow_noted = true;
    }
}

void group_clear_notes(Group *group) {
    for (size_t i = 0; i < group->note_count; i++) free(group->notes[i]);
    group->note_count = 0;
    group->overflow_noted = false;
}
