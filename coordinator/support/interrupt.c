#include "coordinator/support/interrupt.h"

#include <signal.h>
#include <stdio.h>

static volatile sig_atomic_t caught;

static void remember(int number) {
    caught = number;
}

void interrupt_catch(void) {
    struct sigaction action = {.sa_handler = remember, .sa_flags = SA_RESTART}, hangup;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGHUP, NULL, &hangup);
    if (hangup.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, NULL); /* respects nohup */
    signal(SIGXFSZ, SIG_IGN);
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
