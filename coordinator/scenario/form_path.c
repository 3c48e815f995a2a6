/* `path:`, moves like E5 N3 W2 from (0, 0) */
#include "coordinator/scenario/forms.h"
#include "coordinator/scenario/limits.h"
#include "coordinator/scenario/walk.h"

#include <string.h>

static const char SEPARATORS[] = " \t\n,;";

/* A path can have millions of moves, so these do without calls into the library. */
static bool is_separator(char c) {
    return c == ' ' || c == '\t' || c == '\n' || c == ',' || c == ';';
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/* Takes a direction, as a word or its first letter, and a count of edges that is 1 if left out. */
static bool take_move(const char **cursor, unsigned *direction, uint64_t *edges) {
    static const char *const words[] = {"east", "north", "west", "south"};
    const char *c = *cursor;
    for (*direction = 0; *c != "enws"[*direction] && *c != "ENWS"[*direction];)
        if (++*direction == COUNT_OF(words)) return false;
    size_t length = 1;
    while (is_letter(c[length])) length++;
    const char *word = words[*direction];
    if (length > 1 && (strncasecmp(c, word, length) != 0 || word[length])) return false; /* NE */
    for (c += length; *c == ' ' || *c == '\t';) c++;
    *edges = !is_digit(*c);
    for (; is_digit(*c) || (*c == '_' && is_digit(c[1])); c++)
        if (*c != '_' && *edges <= LIMIT_NODES) *edges = *edges * 10 + (uint64_t)(*c - '0');
    if (*c && !is_letter(*c) && !is_separator(*c)) return false;
    *cursor = c;
    return true;
}

static bool not_a_move(const Value *part, const char *text, Error *error) {
    size_t length = strcspn(text, SEPARATORS);
    return bad_value(
        error, part,
        "path: '%.*s' is not a move; write E, N, W or S and a number of edges, as in E5 N3",
        (int)(length < 40 ? length : 40), text);
}

/* Counts the nodes of the moves in `part`, and with `draw` adds them. */
static bool follow(const ShapeReader *reader, const Value *part, uint64_t *count, bool draw) {
    const char *cursor = "";
    if (!value_text(part, &cursor, reader->error)) return false;
    while (*cursor) {
        if (is_separator(*cursor)) {
            cursor++;
            continue;
        }
        unsigned direction = 0;
        uint64_t edges = 0;
        if (!take_move(&cursor, &direction, &edges)) return not_a_move(part, cursor, reader->error);
        if ((*count += edges) > reader->max_nodes)
            return bad_value(reader->error, part,
                             "the path has more nodes than the limit of %u (%s)", reader->max_nodes,
                             limit_remedy(reader->of_processes));
        if (draw) walk(reader->shape, reader->shape->count - 1, direction, (uint32_t)edges);
    }
    return true;
}

static bool follow_all(const ShapeReader *reader, const Value *path, uint64_t *count, bool draw) {
    *count = 1;
    if (path->kind != VALUE_LIST) return follow(reader, path, count, draw);
    FOR_EACH_VALUE(part, path) {
        if (!follow(reader, part, count, draw)) return false;
    }
    return true;
}

bool form_path(const ShapeReader *reader, const Value *path) {
    uint64_t count = 0;
    if (!follow_all(reader, path, &count, false) || !reader_reserve(reader, count)) return false;
    shape_add(reader->shape, (Point){0, 0}, 0);
    return follow_all(reader, path, &count, true) && reader_check_repeats(reader);
}
