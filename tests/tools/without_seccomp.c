/* Runs a command as on a kernel that has no seccomp filters. */
#include <errno.h>
#include <seccomp.h>
#include <sys/prctl.h>
#include <unistd.h>

int main(int argc, char **argv) {
    scmp_filter_ctx rules = seccomp_init(SCMP_ACT_ALLOW);
    if (argc < 2 || !rules ||
        seccomp_rule_add(rules, SCMP_ACT_ERRNO(EINVAL), SCMP_SYS(prctl), 1,
                         SCMP_A0(SCMP_CMP_EQ, PR_SET_SECCOMP, 0)) ||
        seccomp_rule_add(rules, SCMP_ACT_ERRNO(ENOSYS), SCMP_SYS(seccomp), 0) ||
        seccomp_load(rules))
        return 125;
    execv(argv[1], argv + 1);
    return 127;
}
