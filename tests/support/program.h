/* Runs the real binary headless. Tests start in the build folder, where it is. */
#ifndef TESTS_PROGRAM_H
#define TESTS_PROGRAM_H

#include "tests/support/support.h"

#include <jansson.h>
#include <sys/types.h>

#define PROGRAM_PATH "./pitwall"
#define ARGUMENTS(...) ((const char *const[]){PROGRAM_PATH, __VA_ARGS__, NULL})

struct outcome {
    int status;
    struct buffer out, err;
};

/* Needs a scratch folder. Use as run_program(ARGUMENTS("ports", "--json")). */
struct outcome run_program(const char *const *arguments);
void outcome_free(struct outcome *outcome);

/* The same in two halves, for one program at a time. After a signal the status is -1. */
pid_t program_begin(const char *const *arguments);
struct outcome program_end(pid_t child);

/* Expects success, and returns the JSON that it printed. */
json_t *run_for_json(const char *const *arguments);

/* Expects success, and `expected` somewhere on stdout, with no escape sequence. */
void assert_prints(const char *const *arguments, const char *expected);

/* Expects success, and `notice` on stderr unless that is NULL. */
void assert_succeeds(const char *const *arguments, const char *notice);

/* Expects this failing status, and `message` on stderr. */
void assert_refused(const char *const *arguments, int status, const char *message);

/* Starts it with its output going to `out_fd`, and its errors nowhere. It dies with the test. */
pid_t start_program(const char *const *arguments, int out_fd);

/* `pitwall sim`, running beside the test. */
struct server {
    pid_t pid;
    char link[PATH_SIZE];
};

/* Waits until it is listening. */
struct server server_start(const char *const *arguments);
void server_stop(const struct server *server);

#endif
