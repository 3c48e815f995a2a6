#include "agent/host/brood.h"

#include "agent/host/say.h"

#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SOCKET = STDOUT_FILENO, ADOPTION_POLL_US = 100 };

static void be_adopted(pid_t go_between, pid_t coordinator) {
    while (getppid() == go_between) usleep(ADOPTION_POLL_US);
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    prctl(PR_SET_NAME, "beepgrid-agent");
    pid_t self = getpid();
    if (getppid() != coordinator || send(SOCKET, &self, sizeof self, MSG_NOSIGNAL) < 0)
        _exit(AGENT_FAILED);
    dup2(STDERR_FILENO, STDOUT_FILENO); /* what an algorithm prints must stay out of the results */
}

/* True in the new agent. Its parent exits at once, which hands it to the coordinator. */
static bool fork_twice(pid_t coordinator) {
    pid_t pid = fork();
    if (pid == 0) {
        pid_t go_between = getpid();
        if ((pid = fork())) _exit(pid < 0 ? AGENT_FAILED : EXIT_SUCCESS);
        be_adopted(go_between, coordinator);
        return true;
    }
    int status = 0;
    if (pid < 0 || TEMP_FAILURE_RETRY(waitpid(pid, &status, 0)) < 0 || status) _exit(AGENT_FAILED);
    return false;
}

void brood_serve(char *name, size_t size) {
    pid_t coordinator = getppid();
    prctl(PR_SET_NAME, "beepgrid-zygote");
    /* Woken batch processes let the coordinator finish sending to the others. */
    if (sched_getscheduler(0) == SCHED_OTHER)
        sched_setscheduler(0, SCHED_BATCH, &(struct sched_param){0});
    for (ssize_t length; (length = recv(SOCKET, name, size - 1, 0)) > 0;) {
        name[length] = 0;
        if (fork_twice(coordinator)) return;
    }
    _exit(EXIT_SUCCESS);
}
