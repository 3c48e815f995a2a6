#include "coordinator/support/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

void error_set(Error *error, ExitCode code, const char *format, ...) {
    char message[sizeof error->message]; /* the arguments may quote the old message */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    error->code = code;
    snprintf(error->message, sizeof error->message, "%s", message);
}

int error_report(const Error *error) {
    notice("%s", error->message);
    return (int)error->code;
}

void notice(const char *format, ...) {
    char line[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    for (char *c = line; *c; c++)
        if (((unsigned char)*c < ' ' && *c != '\n') || *c == 127) *c = '?';
    const char *erase_progress = isatty(STDERR_FILENO) ? "\r\033[K" : "";
    fprintf(stderr, "%sbeepgrid: %s\n", erase_progress, line);
}
