/* The one place where a user's file becomes text, however it was saved. */
#ifndef BEEPGRID_COORDINATOR_SCENARIO_TEXT_H
#define BEEPGRID_COORDINATOR_SCENARIO_TEXT_H

#include "coordinator/support/error.h"

#include <stddef.h>

/* U+FFFD. It stands for each byte of a legacy code page, whose meaning cannot be known. */
#define TEXT_UNKNOWN "\xef\xbf\xbd"

/* Where something stands in a user's file. Line 0 is the file as a whole. */
typedef struct {
    const char *file;
    unsigned line;
} Place;

__attribute__((format(printf, 3, 4))) void error_set_at(Error *error, Place place,
                                                        const char *format, ...);

/* Bad input, as "file:line: cause". It is false, like bad_input. */
#define bad_input_at(error, place, ...) (error_set_at(error, place, __VA_ARGS__), error_false())

/* Gives valid UTF-8 with no byte-order mark, no control character but tab and \n, and no blanks at
 * the ends of lines; or NULL, as for more than `limit` bytes. The caller frees it. */
char *text_decode(const char *path, const void *bytes, size_t size, size_t limit, Error *error);
char *text_load(const char *path, size_t limit, Error *error);

/* `name` as seen from the folder that holds `file`. The caller frees it. */
char *path_beside(const char *file, const char *name);
/* Whatever the case. */
bool path_has_suffix(const char *path, const char *suffix);

#endif
