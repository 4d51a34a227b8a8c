/* Waits for a device's task, for the commands that download and erase. */
#ifndef CLI_TASK_H
#define CLI_TASK_H

#include "src/cli/command.h"

/* Shows its progress, and returns whether it succeeded. A signal cancels the task, which still gets
 * to tidy up; a second one does not wait for that. */
bool command_await_task(struct device *device);

/* Prints why the last task failed. */
enum exit_status command_task_failed(const struct device *device);

#endif
