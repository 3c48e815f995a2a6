/* What a coordinator sends to an agent. The input is a message whose fields are ToAgent messages.
 * The nodes really step, so the shipped algorithms meet every state and view as well. */
#include "agent/host/host.h"
#include "proto/transport.h"
#include "tests/fuzz/harness.h"
#include "tests/fuzz/surroundings.h"

#include <assert.h>

/* A Step in a field of this number has its arrays made to fit first. */
enum { FITTED = 2 };

/* The runner takes over the signals by which a fuzzer learns of crashes and hangs. */
static bool open_host(Host *host, const Beepgrid__Welcome *welcome) {
    static const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP, SIGALRM};
    struct sigaction handlers[COUNT_OF(signals)];
    stack_t stack;
    for (size_t i = 0; i < COUNT_OF(signals); i++) sigaction(signals[i], NULL, &handlers[i]);
    sigaltstack(NULL, &stack);
    struct itimerval timer;
    getitimer(ITIMER_REAL, &timer);
    host_close(host);
    bool opened = welcome && host_open(host, welcome, shipped_repertoire(), NULL);
    setitimer(ITIMER_REAL, &timer, NULL);
    sigaltstack(&stack, NULL);
    for (size_t i = 0; i < COUNT_OF(signals); i++) sigaction(signals[i], &handlers[i], NULL);
    return opened;
}

static size_t fit_nodes(Beepgrid__Nodes *nodes, size_t state_bytes) {
    if (!nodes) return 0;
    size_t count = (nodes->actions.len + sizeof(Action) - 1) / sizeof(Action);
    resize_array(&nodes->actions, count * sizeof(Action));
    resize_array(&nodes->states, count * state_bytes);
    return count;
}

static void fit(const Host *host, Beepgrid__Step *step) {
    const Group *group = host->groups;
    while (group && group->id != step->group) group = group->next;
    size_t before = group ? group->count : 0, state_bytes = machine_state_bytes(host->machine);
    size_t count = before + fit_nodes(step->added, state_bytes);
    fit_nodes(step->replaced, state_bytes);
    if (step->removed.len) resize_array(&step->removed, (before + 7) / 8);
    for (size_t slot = 0; step->removed.len && slot < before; slot++)
        count -= step->removed.data[slot / 8] >> slot % 8 & 1;
    resize_array(&step->views, count * sizeof(View));
    for (size_t slot = 0; slot < count; slot++) {
        step->views.data[slot * sizeof(View) + offsetof(View, edges)] &= (1 << SIDE_COUNT) - 1;
        step->views.data[slot * sizeof(View) + offsetof(View, flags)] &= VIEW_OUTCOME | VIEW_BORN;
    }
    step->sequence = group ? group->sequence + 1 : 1;
}

static bool take_step(Host *host, Beepgrid__Step *step) {
    /* These do as they say: they kill the process, or hold it up. */
    step->kill_agent = false;
    step->pause_ms = 0;
    if (step->n_killed_slots) step->killed_slots[0] |= MAX_GROUP_NODES;

    Beepgrid__Reply reply;
    if (!host_step(host, step, &reply)) return false;
    size_t count = reply.actions.len / sizeof(Action);
    assert(reply.states.len == count * machine_state_bytes(host->machine));
    zframe_t *packed = transport_pack(&reply.base);
    assert(zframe_size(packed) <= MAX_MESSAGE_BYTES);
    zframe_destroy(&packed);
    return true;
}

static bool handle(Host *host, Beepgrid__ToAgent *message, bool fitted) {
    if (message->message_case == BEEPGRID__TO_AGENT__MESSAGE_WELCOME)
        return open_host(host, message->welcome);
    if (message->message_case != BEEPGRID__TO_AGENT__MESSAGE_STEP || !host->runner) return true;
    if (fitted) fit(host, message->step);
    return take_step(host, message->step);
}

static bool run(Span input) {
    Host host = {0};
    bool well = true;
    for (RawField field; well && raw_field_take(&input, &field);) {
        Beepgrid__ToAgent *message = transport_unpack(&beepgrid__to_agent__descriptor,
                                                      field.payload.data, field.payload.size);
        if (message) well = handle(&host, message, field.number == FITTED);
        beepgrid__to_agent__free_unpacked(message, NULL);
    }
    assert(well || *host.trouble);
    well = well && host.groups;
    open_host(&host, NULL);
    return well;
}

const Harness agent_harness = {"agent", run, mutate_message};
