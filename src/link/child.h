/* A command of the user's, run with one more argument. No shell is involved, and a slow or stuck
 * command never holds up the loop. */
#ifndef LINK_CHILD_H
#define LINK_CHILD_H

#include <ev.h>
#include <stdint.h>

#include "src/base/error.h"

struct child;

struct child_options {
    const char *command; /* words parted by spaces; quotes keep a word together */
    int64_t limit_us;    /* after which it is killed */
    /* `problem` is NULL if it succeeded. It can be run again from here. */
    void (*ended)(void *context, const char *problem);
    void *context;
};

bool child_check(const char *command, struct error *error);

/* NULL if the command fails that check. */
struct child *child_open(struct ev_loop *loop, const struct child_options *options);
/* Ends the command, if it is running. NULL does nothing. */
void child_close(struct child *child);

/* Only while it is not running. `input` is its standard input, or NULL for none. */
void child_run(struct child *child, const char *argument, const char *input);
bool child_is_running(const struct child *child);

#endif
