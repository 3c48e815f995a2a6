/* `grid:`, a picture with north up. With drawn edges (- and |) the nodes stand on every second row
 * and column. Nodes are numbered as they are read, and the lower left corner is (0, 0). */
#include "coordinator/scenario/forms.h"

#include <string.h>

typedef enum { CELL_UNKNOWN, CELL_EMPTY, CELL_NODE, CELL_ACROSS, CELL_DOWN } Cell;

typedef struct {
    const ShapeReader *reader;
    const char *text;
    unsigned line;
    bool own_lines;
    /* From the survey. The bounds are those of the nodes. */
    uint64_t nodes;
    int32_t left, top, bottom;
    bool drawn_edges;
} Picture;

static Cell cell_of(char c) {
    static const uint8_t cells[256] = {
        ['.'] = CELL_EMPTY, ['0'] = CELL_EMPTY,  [' '] = CELL_EMPTY, ['#'] = CELL_NODE,
        ['X'] = CELL_NODE,  ['x'] = CELL_NODE,   ['O'] = CELL_NODE,  ['o'] = CELL_NODE,
        ['1'] = CELL_NODE,  ['-'] = CELL_ACROSS, ['|'] = CELL_DOWN};
    return (Cell)cells[(uint8_t)c];
}

static Place row_place(const Picture *picture, int32_t row) {
    return (Place){picture->reader->source->file,
                   picture->line + (picture->own_lines ? (unsigned)row : 0)};
}

static bool unknown_cell(const Picture *picture, const char *c, int32_t row) {
    Error *error = picture->reader->error;
    if (*c == '\t')
        return bad_input_at(error, row_place(picture, row),
                            "a tab in a grid has no fixed width; use spaces or dots");
    int length = 1;
    while ((c[length] & 0xc0) == 0x80) length++;
    return bad_input_at(error, row_place(picture, row),
                        "'%.*s' has no meaning in a grid; draw nodes with #, X, o or 1, gaps with "
                        "., 0 or spaces, and edges with - and |",
                        length, c);
}

static bool survey(Picture *picture) {
    int32_t row = 0, column = 0;
    bool background = false, ring = false, other_mark = false;
    picture->left = INT32_MAX;
    for (const char *c = picture->text; *c; c++, column++) {
        if (*c == '\n') {
            row++;
            column = -1;
            continue;
        }
        Cell cell = cell_of(*c);
        if (cell == CELL_UNKNOWN) return unknown_cell(picture, c, row);
        picture->drawn_edges |= cell == CELL_ACROSS || cell == CELL_DOWN;
        background |= cell != CELL_NODE && (*c != ' ' || (column && c[-1] != ' '));
        if (cell != CELL_NODE) continue;
        *(*c == 'o' || *c == 'O' ? &ring : &other_mark) = true;
        if (!picture->nodes++) picture->top = row;
        picture->bottom = row;
        if (column < picture->left) picture->left = column;
    }
    if (ring && other_mark && !background)
        return bad_input_at(picture->reader->error, row_place(picture, picture->top),
                            "'o' could be a node or a gap in this grid; draw gaps with dots, and "
                            "all nodes with one mark");
    return true;
}

static bool misplaced(const Picture *picture, int32_t row, int32_t column, const char *cause) {
    return bad_input_at(picture->reader->error, row_place(picture, row),
                        "column %d of the grid: %s", column - picture->left + 1, cause);
}

/* Whether the row has this cell in this column. */
static bool row_has(const char *row, size_t length, int32_t column, Cell cell) {
    return column >= 0 && (size_t)column < length && cell_of(row[column]) == cell;
}

/* Nodes come in reading order, so the one above a node is found by a cursor that only advances. */
static void join_upwards(Shape *shape, NodeIndex node, NodeIndex *above) {
    Point wanted = point_step(shape->at[node], DIRECTION_NORTH);
    while (shape->at[*above].y > wanted.y ||
           (shape->at[*above].y == wanted.y && shape->at[*above].x < wanted.x))
        ++*above;
    shape_join(shape, *above, node);
}

static bool draw(const Picture *picture) {
    Shape *shape = picture->reader->shape;
    int32_t pitch = picture->drawn_edges ? 2 : 1;
    Cell across = picture->drawn_edges ? CELL_ACROSS : CELL_NODE;
    Cell down = picture->drawn_edges ? CELL_DOWN : CELL_NODE;
    const char *before = "", *text = picture->text;
    size_t before_length = 0, length = strcspn(text, "\n");
    NodeIndex above = 0;
    for (int32_t row = 0; *text; row++) {
        const char *after = text + length + (text[length] == '\n');
        size_t after_length = strcspn(after, "\n");
        for (int32_t column = 0; (size_t)column < length; column++) {
            Cell cell = cell_of(text[column]);
            if (cell == CELL_ACROSS && !(row_has(text, length, column - 1, CELL_NODE) &&
                                         row_has(text, length, column + 1, CELL_NODE)))
                return misplaced(picture, row, column, "'-' needs a node on each side");
            if (cell == CELL_DOWN && !(row_has(before, before_length, column, CELL_NODE) &&
                                       row_has(after, after_length, column, CELL_NODE)))
                return misplaced(picture, row, column, "'|' needs a node above and one below");
            if (cell != CELL_NODE) continue;
            int32_t x = column - picture->left, y = picture->bottom - row;
            if (x % pitch || (row - picture->top) % pitch)
                return misplaced(picture, row, column,
                                 "where edges are drawn, nodes stand on every second row and "
                                 "column, as in o-o-o");
            NodeIndex node = reader_add(picture->reader, (Point){x / pitch, y / pitch}, 0,
                                        (NodeSource){.line = row_place(picture, row).line});
            if (row_has(text, length, column - 1, across)) shape_join(shape, node - 1, node);
            if (row_has(before, before_length, column, down)) join_upwards(shape, node, &above);
        }
        before = text;
        before_length = length;
        text = after;
        length = after_length;
    }
    return true;
}

bool form_picture(const ShapeReader *reader, const char *text, unsigned line, bool own_lines) {
    Picture picture = {.reader = reader, .text = text, .line = line, .own_lines = own_lines};
    return survey(&picture) && reader_reserve(reader, picture.nodes) && draw(&picture);
}

/* A list of rows, as JSON would have it. */
static bool read_rows(const ShapeReader *reader, const Value *rows) {
    LIST(char) text = {0};
    bool ok = true, own_lines = true;
    FOR_EACH_VALUE(row, rows) {
        const char *cells = "";
        if (!(ok = value_text(row, &cells, reader->error))) break;
        while (*cells) LIST_PUSH(text, *cells++);
        LIST_PUSH(text, '\n');
        own_lines &= !row->next || row->next->line == row->line + 1;
    }
    LIST_PUSH(text, '\0');
    ok =
        ok && form_picture(reader, text.items, (rows->count ? rows->first : rows)->line, own_lines);
    free(text.items);
    return ok;
}

bool form_grid(const ShapeReader *reader, const Value *grid) {
    if (grid->kind == VALUE_LIST) return read_rows(reader, grid);
    if (grid->kind != VALUE_TEXT || grid->style == STYLE_FOLDED ||
        (grid->style == STYLE_PLAIN && strchr(grid->text, ' ')))
        return bad_value(reader->error, grid,
                         "write 'grid: |' with the rows indented below it; without the '|', YAML "
                         "joins rows and takes # for a comment");
    bool block = grid->style == STYLE_LITERAL;
    return form_picture(reader, grid->text, grid->line + block, block);
}
