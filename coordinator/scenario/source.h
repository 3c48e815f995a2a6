/* What the parts of the loader share: a shape being read, and where its nodes stood. */
#ifndef BEEPGRID_COORDINATOR_SCENARIO_SOURCE_H
#define BEEPGRID_COORDINATOR_SCENARIO_SOURCE_H

#include "coordinator/scenario/families.h"
#include "coordinator/scenario/scenario.h"
#include "coordinator/scenario/value.h"
#include "coordinator/support/memory.h"

enum { STATED_COMPASS = 1, STATED_CHIRALITY = 2 };

typedef struct {
    unsigned line;
    uint8_t stated; /* which parts of its frame the file gives */
} NodeSource;

typedef struct {
    char *file;
    unsigned line;
    LIST(NodeSource) nodes; /* empty for a path or a family */
} ShapeSource;

typedef struct ScenarioSource {
    ShapeSource shape, target;
    bool model_stated, target_stated, any_target;
} ScenarioSource;

typedef struct {
    Shape *shape;
    ShapeSource *source;
    const char *role; /* "shape" or "target" */
    uint32_t max_nodes;
    bool of_processes; /* max_nodes is the limit on processes */
    Error *error;
} ShapeReader;

/* Takes the line in which a node was given, or that of the whole shape. */
Place source_place(const ShapeSource *source, NodeIndex node);
void source_set(ShapeSource *source, Place place);
void source_free(ShapeSource *source);

/* Makes room for `count` nodes, unless they are too many. */
bool reader_reserve(const ShapeReader *reader, uint64_t count);
NodeIndex reader_add(const ShapeReader *reader, Point at, Frame frame, NodeSource source);
bool reader_check_repeats(const ShapeReader *reader);

/* For messages: "(3, -4)". */
#define POINT_FORMAT "(%d, %d)"
#define POINT_PARTS(point) (point).x, (point).y

#endif
