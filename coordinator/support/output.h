/* A file that replaces its predecessor whole or not at all. */
#ifndef BEEPGRID_COORDINATOR_SUPPORT_OUTPUT_H
#define BEEPGRID_COORDINATOR_SUPPORT_OUTPUT_H

#include "coordinator/support/error.h"

#include <stdio.h>

typedef struct {
    FILE *file;
    char *path;
    char *draft; /* NULL when writing straight to a pipe or a device */
} Output;

bool output_open(Output *output, const char *path, Error *error);
/* Syncs and closes the file and puts it in place. After a failure the old file is untouched. */
bool output_commit(Output *output, Error *error);
/* Does nothing to an output that is zeroed or committed. */
void output_abandon(Output *output);

/* Whether writing to `path` would replace the file `other`, under whatever name or link. Neither
 * has to exist yet. A pipe or a device is not replaced. */
bool output_would_replace(const char *path, const char *other);

#endif
