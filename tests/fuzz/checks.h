/* What must hold whatever the input was. Each aborts if it does not. */
#ifndef BEEPGRID_TESTS_FUZZ_CHECKS_H
#define BEEPGRID_TESTS_FUZZ_CHECKS_H

#include "coordinator/run/job.h"

#include <assert.h>

/* Ids ascend, no point is taken twice, and edges join adjacent nodes both ways into one piece. */
void check_shape(const Shape *shape);
/* Node for node, with the same frames and edges. */
void check_identical(const Shape *a, const Shape *b);
/* Bad input, with a message that starts with `place`. */
void check_refusal(const Error *error, const char *place);
/* Every line is a JSON object. */
void check_json_lines(const char *text, size_t size);
/* The job has a verdict, which can be written as JSON. */
void check_result(const Job *job);

#endif
