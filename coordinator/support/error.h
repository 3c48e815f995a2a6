/* A failure on its way up to the user: what to say, and the exit code that goes with it. */
#ifndef BEEPGRID_COORDINATOR_SUPPORT_ERROR_H
#define BEEPGRID_COORDINATOR_SUPPORT_ERROR_H

#include <stdbool.h>

typedef enum { EXIT_OK, EXIT_VERDICT, EXIT_BAD_INPUT, EXIT_MACHINERY } ExitCode;

typedef struct {
    ExitCode code;
    char message[1024];
} Error;

__attribute__((format(printf, 3, 4))) void error_set(Error *error, ExitCode code,
                                                     const char *format, ...);

/* Both are false, so that a function can `return bad_input(...)`. */
#define bad_input(error, ...) (error_set(error, EXIT_BAD_INPUT, __VA_ARGS__), error_false())
#define machinery_failed(error, ...) (error_set(error, EXIT_MACHINERY, __VA_ARGS__), error_false())

static inline bool error_false(void) {
    return false;
}

/* Prints the message on stderr and returns the exit code. */
int error_report(const Error *error);

/* Prints a line on stderr. Control characters are replaced, since the text may be a user's. */
__attribute__((format(printf, 1, 2))) void notice(const char *format, ...);

#endif
