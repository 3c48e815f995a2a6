#include "coordinator/cluster/interpreter.h"

#include "coordinator/cluster/process.h"
#include "coordinator/support/interrupt.h"
#include "coordinator/support/memory.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PROBE_LIMIT_MS = 20000, POLL_MS = 2 };

/* Says nothing, and looks at nothing in the working folder. */
static const char probe[] = "import sys\n"
                            "sys.path = [folder for folder in sys.path if folder]\n"
                            "try: import zmq, google.protobuf.internal.builder\n"
                            "except Exception: sys.exit(1)\n"
                            "sys.exit(sys.version_info < (3, 10))";

static const char remedy[] = "Python 3.10 or later with pyzmq and protobuf (`apt install "
                             "python3-zmq python3-protobuf`, or `pip install pyzmq protobuf`)";

static bool is_suitable(const char *program) {
    char *command[] = {(char *)program, "-c", (char *)probe, NULL};
    pid_t pid = process_start(&(ProcessPlan){command, -1, STDERR_FILENO, -1}, &(Error){0});
    if (!pid) return false;
    siginfo_t end = {0};
    for (int waited = 0; waited < PROBE_LIMIT_MS && !interrupted(); waited += POLL_MS) {
        if (waitid(P_PID, (id_t)pid, &end, WEXITED | WNOHANG | WNOWAIT) || end.si_pid) break;
        usleep(POLL_MS * 1000);
    }
    process_end(pid);
    return end.si_pid && end.si_code == CLD_EXITED && end.si_status == 0;
}

static bool search(char found[static PATH_MAX]) {
    const char *path = getenv("PATH");
    char *folders = format_text("%s:/usr/bin", path ? path : "");
    bool suitable = false;
    for (char *rest = folders, *folder; !suitable && (folder = strsep(&rest, ":"));) {
        snprintf(found, PATH_MAX, "%s/python3", folder);
        suitable = *folder && access(found, X_OK) == 0 && is_suitable(found);
    }
    free(folders);
    return suitable;
}

const char *python_interpreter(Error *error) {
    static char program[PATH_MAX];
    static bool found;
    if (found) return program;
    const char *chosen = getenv("BEEPGRID_PYTHON");
    if (chosen && *chosen) {
        snprintf(program, sizeof program, "%s", chosen);
        found = is_suitable(program) ||
                machinery_failed(error, "BEEPGRID_PYTHON is %s, which is not a %s", chosen, remedy);
    } else {
        found = search(program) ||
                machinery_failed(error, "found no %s; BEEPGRID_PYTHON can name one", remedy);
    }
    return found ? program : NULL;
}
