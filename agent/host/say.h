/* The agent's messages, on stderr. */
#ifndef BEEPGRID_AGENT_HOST_SAY_H
#define BEEPGRID_AGENT_HOST_SAY_H

#include <stdbool.h>

enum { AGENT_BAD_INPUT = 2, AGENT_FAILED = 3 };

__attribute__((format(printf, 1, 2))) void say(const char *format, ...);

/* Is false, so that a function can `return complain(...)`. */
#define complain(...) (say(__VA_ARGS__), false)

#endif
