#include "coordinator/cluster/process.h"

#include "coordinator/support/interrupt.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static void pin(int rank) {
    cpu_set_t usable, chosen;
    if (sched_getaffinity(0, sizeof usable, &usable)) return;
    CPU_ZERO(&chosen);
    for (size_t core = 0; core < CPU_SETSIZE; core++)
        if (CPU_ISSET(core, &usable) && rank-- == 0) CPU_SET(core, &chosen);
    sched_setaffinity(0, sizeof chosen, &chosen);
}

/* The parent has threads, so only system calls are safe here. */
static _Noreturn void become(const ProcessPlan *plan, pid_t parent) {
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(EXIT_MACHINERY);
    if (plan->core >= 0) pin(plan->core);
    if (plan->inherited >= 0) fcntl(plan->inherited, F_SETFD, 0);
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(plan->output, STDOUT_FILENO);
    signal(SIGTTOU, SIG_IGN); /* it writes to the terminal from the background */
    execvp(plan->command[0], plan->command);
    _exit(127);
}

pid_t process_start(const ProcessPlan *plan, Error *error) {
    prctl(PR_SET_CHILD_SUBREAPER, 1); /* a dead agent's nodes become ours to reap */
    pid_t parent = getpid(), pid = fork();
    if (pid == 0) become(plan, parent);
    if (pid < 0) {
        error_set(error, EXIT_MACHINERY,
                  "cannot start an agent (%s): raise `ulimit -u` or the container's limit on "
                  "processes, or use --mode packed",
                  strerror(errno));
        return 0;
    }
    setpgid(pid, pid);
    return pid;
}

bool process_await_output(int descriptor, int *patience_ms) {
    enum { POLL_MS = 50 };
    for (; *patience_ms > 0; *patience_ms -= POLL_MS) {
        if (poll(&(struct pollfd){descriptor, POLLIN, 0}, 1, POLL_MS) > 0) return true;
        if (interrupted()) break;
    }
    return false;
}

bool process_has_ended(pid_t pid, int *signal, char how[static 64]) {
    siginfo_t info = {0};
    if (waitid(P_PID, (id_t)pid, &info, WEXITED | WNOHANG | WNOWAIT) || !info.si_pid) return false;
    *signal = info.si_code == CLD_EXITED ? 0 : info.si_status;
    if (*signal == SIGKILL)
        snprintf(how, 64, "was killed");
    else if (*signal)
        snprintf(how, 64, "crashed (%s)", strsignal(*signal));
    else
        snprintf(how, 64, "exited with code %d", info.si_status);
    return true;
}

bool process_any_ended(void) {
    siginfo_t info = {0};
    return waitid(P_ALL, 0, &info, WEXITED | WNOHANG | WNOWAIT) == 0 && info.si_pid;
}

void process_kill(pid_t pid) {
    assert(pid > 0);
    kill(-pid, SIGKILL);
}

void process_end(pid_t pid) {
    process_kill(pid);
    while (TEMP_FAILURE_RETRY(waitpid(-pid, NULL, 0)) > 0) continue;
}

static bool is_zygote(pid_t pid) {
    char path[64], name[32] = "";
    snprintf(path, sizeof path, "/proc/%d/comm", pid);
    FILE *file = fopen(path, "re");
    bool known = file && fgets(name, sizeof name, file);
    if (file) fclose(file);
    return known && !strcmp(name, "beepgrid-zygote\n");
}

void process_end_orphaned_nodes(void) {
    char path[64], word[16];
    snprintf(path, sizeof path, "/proc/self/task/%d/children", getpid());
    FILE *children = fopen(path, "re");
    if (!children) return; /* then they have stayed in the agent's group */
    pid_t zygote = 0;
    while (!zygote && fscanf(children, "%15s", word) == 1) {
        pid_t child = (pid_t)strtol(word, NULL, 10);
        if (getsid(child) == child && is_zygote(child)) zygote = child;
    }
    fclose(children);
    if (zygote) process_end(zygote);
}

void process_reap_strays(void) {
    while (waitpid(-1, NULL, WNOHANG) > 0) continue;
}
