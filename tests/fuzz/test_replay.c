/* Runs the fuzzers' kept inputs through their harnesses. */
#include "tests/fuzz/harness.h"
#include "tests/support/suite.h"

#include <glob.h>
#include <stdio.h>
#include <string.h>

/* The block has just the file's size, so that the sanitizers see a read past its end. */
static Span read_input(const char *path) {
    FILE *file = fopen(path, "rbe");
    ck_assert_msg(file && fseek(file, 0, SEEK_END) == 0, "cannot read %s", path);
    size_t size = (size_t)ftell(file);
    uint8_t *data = allocate(size, 1);
    rewind(file);
    ck_assert_uint_eq(fread(data, 1, size, file), size);
    fclose(file);
    return (Span){data, size};
}

START_TEST(inputs_are_accepted_unless_their_name_says_refused) {
    const Harness *harness = harnesses[_i];
    char *pattern = format_text("%s/%s/*", FUZZ_INPUTS, harness->name);
    glob_t found;
    ck_assert_msg(glob(pattern, 0, NULL, &found) == 0, "nothing matches %s", pattern);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i], *name = strrchr(path, '/') + 1;
        printf("%s/%s\n", harness->name, name); /* the last one is to blame for an abort */
        fflush(stdout);
        Span input = read_input(path);
        bool accepted = harness->run(input);
        ck_assert_msg(accepted == !strstr(name, "refused"), "%s was %s", path,
                      accepted ? "accepted" : "refused");
        free((void *)input.data);
    }
    globfree(&found);
    free(pattern);
}

void add_tests(TCase *tests) {
    int count = 0;
    while (harnesses[count]) count++;
    tcase_add_loop_test(tests, inputs_are_accepted_unless_their_name_says_refused, 0, count);
}
