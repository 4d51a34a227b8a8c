/* What the commands that download and erase share: connecting, and waiting for a task. */
#ifndef CLI_TASK_H
#define CLI_TASK_H

#include "src/cli/command.h"

/* Connects the LINK that was given before the verb, or else the one in the settings. Says why it
 * returns NULL. */
struct device *command_connect_subject(const struct invocation *invocation,
                                       const struct driver *driver);

/* Shows the task's progress, and returns whether it succeeded. A signal cancels the task, which
 * still gets to tidy up; a second one does not wait for that. */
bool command_await_task(struct device *device);

/* Prints why the last task failed. */
enum exit_status command_task_failed(const struct device *device);

#endif
