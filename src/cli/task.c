#include "src/cli/task.h"

#include "src/cli/meter.h"

struct waiting {
    const struct task *task;
    struct meter meter;
    bool has_explained;
};

struct device *command_connect_subject(const struct invocation *invocation,
                                       const struct driver *driver)
{
    const char *link = invocation->subject ? invocation->subject
                                           : settings_text(invocation->app->settings, driver->name);
    if (!link) {
        command_misused(invocation);
        return NULL;
    }
    if (invocation->subject)
        command_ignore(invocation->app, driver->name, "beside a LINK");
    struct device *device = hub_device(invocation->hub, driver);
    return command_connect(device, link) == STATUS_OK ? device : NULL;
}

static bool is_idle(void *context)
{
    struct waiting *waiting = context;
    const struct task *task = waiting->task;
    meter_show(&waiting->meter, &task->progress);
    if (task->delay && !waiting->has_explained)
        app_notice(task->app, NOTICE_INFO, "%s", task->delay);
    waiting->has_explained |= task->delay != NULL;
    return task->kind == TASK_IDLE;
}

bool command_await_task(struct device *device)
{
    struct waiting waiting = {.task = device->task};
    if (!command_run_until(device->app, is_idle, &waiting)) {
        task_cancel(device->task);
        if (!command_run_until(device->app, is_idle, &waiting))
            device_disconnect(device);
    }
    meter_show(&waiting.meter, NULL);
    return device->task->succeeded;
}

enum exit_status command_task_failed(const struct device *device)
{
    return command_fail(STATUS_FAILED, "%s", device->task->outcome.text);
}
