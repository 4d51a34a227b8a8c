/* The parts of `pitwall minimate`. */
#ifndef CLI_MINIMATE_H
#define CLI_MINIMATE_H

#include "src/cli/task.h"
#include "src/device/minimate/driver.h"

/* The invocation's operands are those after the verb. */
typedef enum exit_status minimate_verb(const struct invocation *invocation, struct device *device);

/* Begins a task and waits for it. */
static inline bool minimate_do(struct device *device, enum minimate_task task)
{
    return minimate_begin(device, task, NULL) && command_await_task(device);
}

/* minimate_print.c: results, as text or as JSON. */
void minimate_print_status(const struct minimate_unit *unit, bool with_info, bool as_json);
void minimate_print_list(const struct minimate_unit *unit, bool as_json);
void minimate_print_download(const struct minimate_unit *unit, bool as_json);
void minimate_print_test(const struct minimate_unit *unit, bool as_json);

/* minimate_setup.c */
minimate_verb minimate_setup_verb;

/* minimate_daemon.c */
enum exit_status minimate_take_calls(const struct invocation *invocation);

/* minimate_import.c */
enum exit_status minimate_import(const struct invocation *invocation);

#endif
