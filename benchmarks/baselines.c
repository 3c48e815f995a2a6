/* What the bare plumbing costs on this machine, with no model and no algorithm. Each baseline
 * prints one number, in seconds.
 *
 *   baselines futex N ROUNDS      per node and round: one parent on each core wakes its share of N
 *                                 idle processes by a futex, and each answers in a shared page
 *   baselines zmq N ROUNDS        the same, with one ROUTER and a DEALER in each process
 *   baselines circuits N ROUNDS   per node and round: a plain union-find over a square's pins
 *   baselines spawn N REPEATS     to start and end N idle processes
 */
#include "agent/runners/mailbox.h"
#include "coordinator/support/clock.h"

#include <err.h>
#include <math.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <zmq.h>

enum { MOST_PROCESSES = 1024 };

typedef struct {
    _Alignas(4096) atomic_uint round;
} Page;

static pid_t children[MOST_PROCESSES];

static void *map_shared(size_t bytes) {
    void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) err(EXIT_FAILURE, "mmap");
    return memory;
}

static bool become_child(unsigned index) {
    pid_t pid = children[index] = fork();
    if (pid < 0) err(EXIT_FAILURE, "fork");
    if (pid == 0) prctl(PR_SET_PDEATHSIG, SIGKILL);
    return pid == 0;
}

static void end_children(unsigned count) {
    for (unsigned i = 0; i < count; i++) kill(children[i], SIGKILL);
    for (unsigned i = 0; i < count; i++) waitpid(children[i], NULL, 0);
}

static _Noreturn void echo_rounds(Page *bell, Page *answer) {
    for (;;) {
        unsigned round = bell->round;
        answer->round = round;
        futex_wait(&bell->round, round, NULL);
    }
}

/* The first round, which waits for the processes to start, is not timed. */
static double futex_lane(unsigned count, unsigned rounds) {
    Page *answers = map_shared((count + 1) * sizeof(Page)), *bell = answers + count;
    for (unsigned i = 0; i < count; i++)
        if (become_child(i)) echo_rounds(bell, &answers[i]);
    double start = 0;
    for (unsigned round = 1; round <= rounds + 1; round++) {
        if (round == 2) start = clock_seconds();
        bell->round = round;
        futex_wake_all(&bell->round);
        for (unsigned i = 0; i < count; i++)
            while (answers[i].round != round) sched_yield();
    }
    double seconds = clock_seconds() - start;
    end_children(count);
    return seconds;
}

static double futex_baseline(unsigned n, unsigned rounds) {
    cpu_set_t usable;
    sched_getaffinity(0, sizeof usable, &usable);
    unsigned lanes = (unsigned)CPU_COUNT(&usable), lane = 0;
    double *seconds = map_shared(lanes * sizeof *seconds), slowest = 0;
    for (size_t core = 0; lane < lanes; core++) {
        if (!CPU_ISSET(core, &usable)) continue;
        if (become_child(lane)) {
            CPU_ZERO(&usable);
            CPU_SET(core, &usable);
            sched_setaffinity(0, sizeof usable, &usable);
            seconds[lane] = futex_lane((n + lane) / lanes, rounds);
            _exit(EXIT_SUCCESS);
        }
        lane++;
    }
    for (int status = 0; wait(&status) > 0;)
        if (status) errx(EXIT_FAILURE, "a lane failed");
    for (lane = 0; lane < lanes; lane++) slowest = fmax(slowest, seconds[lane]);
    return slowest / n / rounds;
}

static _Noreturn void echo_messages(const char *address) {
    void *dealer = zmq_socket(zmq_ctx_new(), ZMQ_DEALER);
    uint64_t word = 0;
    zmq_connect(dealer, address);
    while (zmq_send(dealer, &word, sizeof word, 0) > 0 &&
           zmq_recv(dealer, &word, sizeof word, 0) > 0)
        continue;
    _exit(EXIT_FAILURE);
}

static double zmq_baseline(unsigned n, unsigned rounds) {
    static uint8_t peers[MOST_PROCESSES][5]; /* the size of the ids that a ROUTER makes up */
    char address[64];
    snprintf(address, sizeof address, "ipc://@beepgrid-baseline-%d", getpid());
    for (unsigned i = 0; i < n; i++)
        if (become_child(i)) echo_messages(address);
    void *router = zmq_socket(zmq_ctx_new(), ZMQ_ROUTER);
    zmq_setsockopt(router, ZMQ_BACKLOG, &(int){MOST_PROCESSES}, sizeof(int));
    if (zmq_bind(router, address)) errx(EXIT_FAILURE, "bind: %s", zmq_strerror(zmq_errno()));

    uint64_t word = 0;
    double start = 0;
    for (unsigned round = 0;; round++) {
        for (unsigned i = 0; i < n; i++) {
            zmq_recv(router, peers[i], sizeof peers[i], 0);
            zmq_recv(router, &word, sizeof word, 0);
        }
        if (round == 0) start = clock_seconds();
        if (round == rounds) break;
        for (unsigned i = 0; i < n; i++) {
            zmq_send(router, peers[i], sizeof peers[i], ZMQ_SNDMORE);
            zmq_send(router, &word, sizeof word, 0);
        }
    }
    double seconds = clock_seconds() - start;
    end_children(n);
    return seconds / n / rounds;
}

static unsigned root_of(unsigned *up, unsigned set) {
    for (; up[set] != set; set = up[set]) up[set] = up[up[set]];
    return set;
}

static void join(unsigned *up, unsigned a, unsigned b) {
    unsigned first = root_of(up, a), second = root_of(up, b);
    if (first < second)
        up[second] = first;
    else
        up[first] = second;
}

/* Two circuits run through the square, and cross over after every 1st, 2nd, 4th... column. */
static double circuits_baseline(unsigned n, unsigned rounds) {
    unsigned side = (unsigned)sqrt(n), *up = malloc(n * sizeof(unsigned[PIN_COUNT]));
    uint8_t(*sets)[PIN_COUNT] = malloc(n * sizeof *sets);
    volatile uint8_t *heard = malloc(n);
    if (!up || !sets || !heard) errx(EXIT_FAILURE, "out of memory");
    double start = clock_seconds();
    for (unsigned round = 0; round < rounds; round++) {
        for (unsigned u = 0; u < n; u++) {
            bool crossing = (u % side & ((1U << round % 8) - 1)) == 0;
            for (unsigned pin = 0; pin < PIN_COUNT; pin++) {
                sets[u][pin] = (pin ^ pin / 4 ^ (crossing && pin < 2)) & 1;
                up[PIN_COUNT * u + pin] = PIN_COUNT * u + pin;
            }
        }
        for (unsigned u = 0; u < n; u++)
            for (unsigned towards = 0; towards < 2; towards++) {
                unsigned v = towards ? u + side : u + 1;
                if (v >= n || (!towards && v % side == 0)) continue;
                for (unsigned i = 0; i < 2; i++)
                    join(up, PIN_COUNT * u + sets[u][2 * towards + i],
                         PIN_COUNT * v + sets[v][2 * towards + 5 - i]);
            }
        for (unsigned u = 0, beeping = root_of(up, 0); u < n; u++)
            heard[u] = (uint8_t)((root_of(up, PIN_COUNT * u) == beeping) +
                                 2 * (root_of(up, PIN_COUNT * u + 1) == beeping));
    }
    double seconds = clock_seconds() - start;
    free(up);
    free(sets);
    free((void *)heard);
    return seconds / n / rounds;
}

static double spawn_baseline(unsigned n, unsigned repeats) {
    double start = clock_seconds();
    for (unsigned i = 0; i < repeats; i++) futex_lane(n, 0);
    return (clock_seconds() - start) / repeats;
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        double (*measure)(unsigned n, unsigned rounds);
        long most;
    } baselines[] = {{"futex", futex_baseline, MOST_PROCESSES},
                     {"zmq", zmq_baseline, MOST_PROCESSES},
                     {"circuits", circuits_baseline, 1 << 24},
                     {"spawn", spawn_baseline, MOST_PROCESSES}};
    for (size_t i = 0; argc == 4 && i < sizeof baselines / sizeof *baselines; i++) {
        long n = strtol(argv[2], NULL, 10), rounds = strtol(argv[3], NULL, 10);
        if (strcmp(argv[1], baselines[i].name) != 0 || n < 1 || n > baselines[i].most || rounds < 1)
            continue;
        printf("%g\n", baselines[i].measure((unsigned)n, (unsigned)rounds));
        return EXIT_SUCCESS;
    }
    errx(2, "usage: baselines futex|zmq|circuits|spawn N ROUNDS, with at most %d processes",
         MOST_PROCESSES);
}
