#include "coordinator/cluster/agent_program.h"

#include "coordinator/support/program.h"

#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

void command_line_add(CommandLine *line, const char *format, ...) {
    char word[2 * PATH_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(word, sizeof word, format, arguments);
    va_end(arguments);
    LIST_RESERVE(*line, line->count + 2);
    line->items[line->count++] = format_text("%s", word);
    line->items[line->count] = NULL;
}

void command_line_free(CommandLine *line) {
    for (size_t i = 0; i < line->count; i++) free(line->items[i]);
    free(line->items);
    *line = (CommandLine){0};
}

bool algorithm_is_file(const char *algorithm) {
    const char *extension = strrchr(algorithm, '.');
    return extension && !strcmp(extension, ".so");
}

bool agent_program(const char *algorithm, CommandLine *line, Error *error) {
    char *path = beside_program("beepgrid-agent");
    command_line_add(line, "%s", path);
    free(path);
    if (algorithm) command_line_add(line, "--algorithm=%s", algorithm);
    return access(line->items[0], X_OK) == 0 ||
           machinery_failed(error, "%s: %s; it belongs beside beepgrid", line->items[0],
                            strerror(errno));
}
