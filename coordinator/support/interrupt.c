#include "coordinator/support/interrupt.h"

#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

static volatile sig_atomic_t caught;
static char unfinished[PATH_MAX];

static void remember(int number) {
    caught = number;
}

static void discard_and_die(int number) {
    unlink(unfinished);
    signal(number, SIG_DFL);
    raise(number);
}

static void handle_by(void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART}, hangup;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGHUP, NULL, &hangup);
    if (hangup.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, NULL); /* respects nohup */
    signal(SIGXFSZ, SIG_IGN);
}

void interrupt_catch(void) {
    handle_by(remember);
}

void interrupt_discard(const char *path) {
    snprintf(unfinished, sizeof unfinished, "%s", path ? path : "");
    handle_by(discard_and_die);
}

bool interrupted(void) {
    return caught != 0;
}

void interrupt_deliver(void) {
    if (!caught) return;
    fflush(NULL);
    signal(caught, SIG_DFL);
    raise(caught);
}
