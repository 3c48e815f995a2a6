#include "coordinator/support/program.h"

#include "coordinator/support/memory.h"

#include <libgen.h>
#include <sched.h>

char *beside_program(const char *relative) {
    char *self = realpath("/proc/self/exe", NULL);
    char *path = format_text("%s/%s", self ? dirname(self) : ".", relative);
    free(self);
    return path;
}

unsigned usable_cores(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) ? 1 : (unsigned)CPU_COUNT(&cores);
}
