#include "tests/support/suite.h"

#include <stdlib.h>

enum { TIMEOUT_SECONDS = 300 };

unsigned scaled(unsigned usual) {
    const char *scale = getenv("BEEPGRID_TEST_SCALE");
    unsigned count = scale ? (unsigned)(usual * strtod(scale, NULL)) : usual;
    return count ? count : 1;
}

int main(int argc, char **argv) {
    (void)argc;
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, TIMEOUT_SECONDS);
    add_tests(tests);
    Suite *suite = suite_create(argv[0]);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
