/* `path:`, moves like E5 N3 W2 from (0, 0) */
#include "coordinator/scenario/forms.h"
#include "coordinator/scenario/limits.h"
#include "coordinator/scenario/walk.h"

#include <ctype.h>
#include <string.h>

static const char SEPARATORS[] = " \t\n,;";

/* Takes a direction, as a word or its first letter, and a count of edges that is 1 if left out. */
static bool take_move(const char **cursor, unsigned *direction, uint64_t *edges) {
    static const char *const words[] = {"east", "north", "west", "south"};
    const char *c = *cursor;
    for (*direction = 0; tolower((unsigned char)*c) != words[*direction][0];)
        if (++*direction == COUNT_OF(words)) return false;
    size_t length = strlen(words[*direction]);
    c += strncasecmp(c, words[*direction], length) ? 1 : length;
    if (isalpha((unsigned char)*c)) return false; /* NE is no direction */
    c += strspn(c, " \t");
    *edges = !isdigit((unsigned char)*c);
    for (; isdigit((unsigned char)*c) || (*c == '_' && isdigit((unsigned char)c[1])); c++)
        if (*c != '_' && *edges <= LIMIT_NODES) *edges = *edges * 10 + (uint64_t)(*c - '0');
    if (*c && !isalpha((unsigned char)*c) && !strchr(SEPARATORS, *c)) return false;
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
    while (*(cursor += strspn(cursor, SEPARATORS))) {
        unsigned direction = 0;
        uint64_t edges = 0;
        if (!take_move(&cursor, &direction, &edges)) return not_a_move(part, cursor, reader->error);
        if ((*count += edges) > reader->max_nodes)
            return bad_value(reader->error, part,
                             "the path has more nodes than the limit of %u (see --max-nodes)",
                             reader->max_nodes);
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
