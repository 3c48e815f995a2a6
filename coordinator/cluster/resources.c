#include "coordinator/cluster/resources.h"

#include <sys/resource.h>

/* An agent has two ZeroMQ threads beside its own, and perhaps a zygote. */
enum { TASKS_PER_AGENT = 4, OWN_TASKS = 4, OWN_DESCRIPTORS = 24 };

static bool reach_limit(int resource, rlim_t needed, rlim_t *allowed) {
    struct rlimit limit;
    if (getrlimit((__rlimit_resource_t)resource, &limit)) return true;
    *allowed = limit.rlim_max;
    limit.rlim_cur = limit.rlim_max;
    setrlimit((__rlimit_resource_t)resource, &limit);
    return limit.rlim_max >= needed;
}

/* The limit of the control group that a container runs in; RLIM_INFINITY if none shows. */
static rlim_t container_task_limit(void) {
    FILE *file = fopen("/sys/fs/cgroup/pids.max", "re");
    if (!file) file = fopen("/sys/fs/cgroup/pids/pids.max", "re");
    char text[32] = "";
    bool limited = file && fgets(text, sizeof text, file) && isdigit((unsigned char)*text);
    if (file) fclose(file);
    return limited ? strtoull(text, NULL, 10) : RLIM_INFINITY;
}

bool resources_suffice(const ClusterOptions *options, uint32_t nodes, Error *error) {
    Mode mode = options->mode;
    if (mode != MODE_PACKED && nodes > options->max_processes)
        return bad_input(error,
                         "%u nodes need a process each in %s mode, and the limit is %u: use --mode "
                         "packed, or raise --max-processes",
                         nodes, mode_name(mode), options->max_processes);

    rlim_t agents = mode == MODE_DIRECT ? nodes : options->agents, allowed = 0;
    rlim_t tasks = OWN_TASKS + TASKS_PER_AGENT * agents + (mode == MODE_SANDBOX ? nodes : 0);
    const char *otherwise = mode == MODE_PACKED ? "" : ", or use --mode packed";
    if (!reach_limit(RLIMIT_NOFILE, OWN_DESCRIPTORS + agents, &allowed))
        return machinery_failed(
            error, "this run needs %ju open files, but the limit is %ju: raise `ulimit -n`%s",
            (uintmax_t)(OWN_DESCRIPTORS + agents), (uintmax_t)allowed, otherwise);
    if (!reach_limit(RLIMIT_NPROC, tasks, &allowed))
        return machinery_failed(error,
                                "this run needs %ju processes and threads, but the limit is %ju: "
                                "raise `ulimit -u`%s",
                                (uintmax_t)tasks, (uintmax_t)allowed, otherwise);
    allowed = container_task_limit();
    return tasks <= allowed ||
           machinery_failed(error,
                            "this run needs %ju processes and threads, but the container allows "
                            "%ju: raise its pids limit%s",
                            (uintmax_t)tasks, (uintmax_t)allowed, otherwise);
}
