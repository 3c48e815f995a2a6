/* The command that starts an agent for a given algorithm. */
#ifndef BEEPGRID_COORDINATOR_CLUSTER_AGENT_PROGRAM_H
#define BEEPGRID_COORDINATOR_CLUSTER_AGENT_PROGRAM_H

#include "coordinator/support/error.h"
#include "coordinator/support/memory.h"

/* Owns its words, and always has a NULL after the last. */
typedef LIST(char *) CommandLine;

__attribute__((format(printf, 2, 3))) void command_line_add(CommandLine *line, const char *format,
                                                            ...);
void command_line_free(CommandLine *line);

/* A plugin or a Python file, rather than a name. */
bool algorithm_is_file(const char *algorithm);
bool algorithm_is_python(const char *algorithm);

/* The program with its --algorithm; further options may be added. With a NULL algorithm it offers
 * all the shipped ones. The line must be freed whether or not this succeeds. */
bool agent_program(const char *algorithm, CommandLine *line, Error *error);

#endif
