/* Runs the real binary headless. Tests start in the build folder, where it is. */
#ifndef TESTS_PROGRAM_H
#define TESTS_PROGRAM_H

#include "tests/support/support.h"

#include <jansson.h>

#define PROGRAM_PATH "./pitwall"
#define ARGUMENTS(...) ((const char *const[]){PROGRAM_PATH, __VA_ARGS__, NULL})

struct outcome {
    int status;
    struct buffer out, err;
};

/* Needs a scratch folder. Use as run_program(ARGUMENTS("ports", "--json")). */
struct outcome run_program(const char *const *arguments);
void outcome_free(struct outcome *outcome);

/* Expects success, and returns the JSON that it printed. */
json_t *run_for_json(const char *const *arguments);

/* Expects this status, and `message` on stderr. */
void assert_refused(const char *const *arguments, int status, const char *message);

#endif
