/* Each tests/…/test_NAME.c is one program. It defines add_tests; suite.c has main. */
#ifndef BEEPGRID_TESTS_SUPPORT_SUITE_H
#define BEEPGRID_TESTS_SUPPORT_SUITE_H

#include <check.h>

void add_tests(TCase *tests);

/* How many random cases to run: `usual` times BEEPGRID_TEST_SCALE, and at least one. */
unsigned scaled(unsigned usual);

#endif
