#include "agent/host/say.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>

void say(const char *format, ...) {
    char line[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    for (char *c = line; *c; c++)
        if (iscntrl((unsigned char)*c)) *c = '?';
    fprintf(stderr, "beepgrid-agent: %s\n", line);
}
