/* Keeps a command from writing over its own input, or twice to one file. */
#ifndef BEEPGRID_COORDINATOR_RUN_OVERWRITE_H
#define BEEPGRID_COORDINATOR_RUN_OVERWRITE_H

#include "coordinator/scenario/scenario.h"

typedef struct {
    const char *role; /* for messages: an option, or a phrase like "the scenario" */
    const char *path; /* NULL if there is no such file */
} NamedFile;

bool outputs_spare_file(const NamedFile *outputs, size_t count, NamedFile input, Error *error);
/* They spare each other, the scenario and every file that it names. */
bool outputs_spare_scenario(const NamedFile *outputs, size_t count, const Scenario *scenario,
                            Error *error);

#endif
