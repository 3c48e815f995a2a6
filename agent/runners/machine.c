#include "agent/runners/machine.h"

#include "agent/runners/layout.h"

#include <stdlib.h>
#include <string.h>

struct Machine {
    const Algorithm *algorithm;
    unsigned repeat;
    bool has_bmi2;
    size_t state_bytes;
    Beepgrid__Algorithm description;
    Beepgrid__Field *field_list[MAX_STATE_BITS];
    Layout layout;
};

static void describe(Machine *machine, const char *build) {
    static const char *const only_main[] = {"main"};
    const Algorithm *algorithm = machine->algorithm;
    Beepgrid__Algorithm *description = &machine->description;
    beepgrid__algorithm__init(description);
    description->name = (char *)algorithm->name;
    description->summary = (char *)algorithm->summary;
    description->problem = (char *)algorithm->problem;
    description->build = (char *)build;
    description->phases = (char **)(algorithm->phases[0] ? algorithm->phases : only_main);
    description->n_phases = 1;
    while (description->n_phases < MAX_PHASES && algorithm->phases[description->n_phases])
        description->n_phases++;
    for (unsigned i = 0; i < machine->layout.field_count; i++)
        machine->field_list[i] = &machine->layout.fields[i];
    description->fields = machine->field_list;
    description->n_fields = machine->layout.field_count;
}

Machine *machine_new(const Algorithm *algorithm, const char *build, unsigned repeat,
                     const char **complaint) {
    Machine *machine = calloc(1, sizeof *machine);
    *complaint = !machine           ? "out of memory"
                 : !algorithm->name ? "its ALGORITHM has no .name"
                 : !layout_build(&machine->layout, algorithm, repeat > 1)
                     ? "its state has over 1024 bits"
                     : NULL;
    if (*complaint) {
        machine_destroy(&machine);
        return NULL;
    }
    machine->algorithm = algorithm;
    machine->repeat = repeat;
    machine->state_bytes = (machine->layout.bits + 7) / 8;
#ifdef __x86_64__
    machine->has_bmi2 = __builtin_cpu_supports("bmi2");
#endif
    describe(machine, build);
    return machine;
}

void machine_destroy(Machine **machine) {
    if (*machine) layout_free(&(*machine)->layout);
    free(*machine);
    *machine = NULL;
}

const Beepgrid__Algorithm *machine_description(const Machine *machine) {
    return &machine->description;
}

size_t machine_state_bytes(const Machine *machine) {
    return machine->state_bytes;
}

/* Spreads the low bits of `bits` over the places that are set in `mask`. */
static inline uint64_t deposit(bool has_bmi2, uint64_t bits, uint64_t mask) {
    uint64_t word = 0;
#ifdef __x86_64__
    if (has_bmi2) {
        __asm__ volatile("pdep %2, %1, %0" : "=r"(word) : "r"(bits), "rm"(mask));
        return word;
    }
#endif
    (void)has_bmi2;
    for (; mask; mask &= mask - 1, bits >>= 1) word |= mask & -mask & -(bits & 1);
    return word;
}

/* The reverse of deposit. */
static inline uint64_t extract(bool has_bmi2, uint64_t word, uint64_t mask) {
    uint64_t bits = 0;
#ifdef __x86_64__
    if (has_bmi2) {
        __asm__ volatile("pext %2, %1, %0" : "=r"(bits) : "r"(word), "rm"(mask));
        return bits;
    }
#endif
    (void)has_bmi2;
    for (unsigned i = 0; mask; mask &= mask - 1, i++)
        bits |= (uint64_t)((word & mask & -mask) != 0) << i;
    return bits;
}

/* No word has more than 56 declared bits, so one unaligned load or store reaches them all. */
static inline uint64_t load(const uint8_t *packed, unsigned offset) {
    uint64_t bits;
    memcpy(&bits, packed + offset / 8, sizeof bits);
    return bits >> offset % 8;
}

static inline void step_once(const Machine *machine, Node *node, uint64_t *words) {
    machine->algorithm->step(node, words + 1);
    if (!node->waiting) halt(node);
}

/* The algorithm steps on tick 0. Its beeps go out on every tick, and what would change the circuits
 * or silence the node waits for the last. */
static void step_repeated(const Machine *machine, Node *node, uint64_t *words, uint8_t last_beeps) {
    Repeater repeater;
    memcpy(&repeater, &words[machine->layout.word_count - 1], sizeof repeater);
    repeater.heard |= node->view.heard;
    if (repeater.tick == 0) {
        node->view.heard = (uint8_t)repeater.heard;
        step_once(machine, node, words);
        repeater.heard = 0;
        repeater.operation = node->action.operation;
        repeater.halt = node->action.halted;
    } else {
        node->action.beeps = last_beeps;
    }
    bool last = repeater.tick + 1U >= machine->repeat;
    bool sound = operation_is_well_formed((Operation)repeater.operation); /* bits can be flipped */
    node->action.operation = last && sound ? (Operation)repeater.operation : 0;
    node->action.halted = last && repeater.halt;
    repeater.tick = last ? 0 : (uint8_t)(repeater.tick + 1);
    memcpy(&words[machine->layout.word_count - 1], &repeater, sizeof repeater);
}

bool machine_step(const Machine *machine, View view, uint8_t *state, Action *action,
                  Remarks *remarks) {
    Node node = {.view = view, .action = *action, .log = remarks->log};
    node.action.beeps = node.action.operation = 0;
    if (node.action.halted) {
        *action = node.action;
        return false;
    }

    const Layout *layout = &machine->layout;
    uint8_t packed[MAX_STATE_BITS / 8 + 2 * sizeof(uint64_t)] = {0};
    uint64_t words[MAX_UNPACKED_WORDS];
    memcpy(packed, state, machine->state_bytes);
    for (unsigned i = 0; i < layout->word_count; i++)
        words[i] = deposit(machine->has_bmi2, load(packed, layout->words[i].offset),
                           layout->words[i].mask);
    memcpy(&node.common, words, sizeof node.common);

    if (machine->repeat > 1)
        step_repeated(machine, &node, words, action->beeps);
    else
        step_once(machine, &node, words);

    memcpy(words, &node.common, sizeof node.common);
    remarks->overflowed = -1;
    uint64_t pending = 0; /* the bits of the last, partly filled byte */
    for (unsigned i = 0; i < layout->word_count; i++) {
        const WordLayout *word = &layout->words[i];
        uint64_t excess = words[i] & ~word->mask;
        if (excess)
            remarks->overflowed =
                layout_field_at(layout, 8 * i + (unsigned)__builtin_ctzll(excess) / 8);
        if (!word->mask) continue;
        pending |= extract(machine->has_bmi2, words[i], word->mask) << word->offset % 8;
        memcpy(packed + word->offset / 8, &pending, sizeof pending);
        pending >>= (word->offset % 8 + word->bits) & ~7U;
    }
    memcpy(state, packed, machine->state_bytes);

    if (node.action.phase >= machine->description.n_phases) node.action.phase = action->phase;
    *action = node.action;
    remarks->log_length = node.log_length;
    return node.log_length || remarks->overflowed >= 0;
}
