#include "coordinator/scenario/source.h"

#include "coordinator/scenario/limits.h"

#include <inttypes.h>

Place source_place(const ShapeSource *source, NodeIndex node) {
    return (Place){source->file,
                   node < source->nodes.count ? source->nodes.items[node].line : source->line};
}

void source_set(ShapeSource *source, Place place) {
    char *file = format_text("%s", place.file);
    free(source->file);
    source->file = file;
    source->line = place.line;
}

void source_free(ShapeSource *source) {
    free(source->file);
    free(source->nodes.items);
    *source = (ShapeSource){0};
}

bool reader_reserve(const ShapeReader *reader, uint64_t count) {
    Place place = source_place(reader->source, NO_NODE);
    if (!count) return bad_input_at(reader->error, place, "the %s has no nodes", reader->role);
    if (count > reader->max_nodes)
        return bad_input_at(reader->error, place,
                            "the %s has %" PRIu64 " nodes, over the limit of %u (%s)", reader->role,
                            count, reader->max_nodes, limit_remedy(reader->of_processes));
    shape_reserve(reader->shape, (uint32_t)count);
    return true;
}

NodeIndex reader_add(const ShapeReader *reader, Point at, Frame frame, NodeSource source) {
    LIST_PUSH(reader->source->nodes, source);
    return shape_add(reader->shape, at, frame);
}

bool reader_check_repeats(const ShapeReader *reader) {
    NodeIndex earlier = NO_NODE, node = shape_find_repeat(reader->shape, &earlier);
    if (node == NO_NODE) return true;
    return bad_input_at(reader->error, source_place(reader->source, node),
                        "the %s repeats the point " POINT_FORMAT ": nodes %u and %u are both on it",
                        reader->role, POINT_PARTS(reader->shape->at[node]), earlier, node);
}
