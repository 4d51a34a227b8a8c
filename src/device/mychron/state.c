#include "src/device/mychron/state.h"

#include <stdarg.h>

#include "src/base/text.h"

enum {
    ANSWER_LIMIT_BYTES = 1000000
};

static const char *task_name(enum mychron_task task)
{
    static const char *const names[] = {
        [MYCHRON_IDLE] = "idle",
        [MYCHRON_LISTING] = "reading the list",
        [MYCHRON_DOWNLOADING] = "downloading",
        [MYCHRON_ERASING] = "erasing",
        [MYCHRON_ASKING_INFO] = "asking for details",
        [MYCHRON_SETTING_CLOCK] = "setting the clock",
        [MYCHRON_WATCHING] = "showing live values",
    };
    return names[task];
}

bool mychron_begin(struct mychron *mychron, enum mychron_task kind,
                   void (*stop_task)(struct mychron *mychron, bool at_once), struct error *error)
{
    struct task *task = &mychron->task;
    if (!mychron->device->link)
        return fail_with(error, "no logger is connected; connect to one first");
    if (device_is_replay(mychron->device))
        return fail_with(error, "a replay can only be listed; name a logger, such as 10.0.0.1");
    if (task->kind != MYCHRON_IDLE && task->kind != MYCHRON_LISTING)
        return fail_with(error, "still %s; wait for that, or cancel it", task->doing);

    /* A download takes over the reading that is under way; an erase needs a later one. */
    mychron->listing.then = NULL;
    if (kind > MYCHRON_DOWNLOADING || mychron->is_keeping_awake)
        mychron_abandon(mychron);
    mychron->stop_task = stop_task;
    task_begin(task, kind);
    task_doing(task, "%s", task_name(kind));
    return true;
}

void mychron_end(struct mychron *mychron, bool ok, const char *format, ...)
{
    struct app *app = mychron->app;
    char text[ERROR_SIZE];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(text, sizeof text, format, arguments);
    va_end(arguments);

    task_end(&mychron->task, ok, text);
    alarm_cancel(&mychron->timer);
    /* Without a serial number the next task may be with another kart. */
    if (!mychron->catalog.serial)
        mychron->habits = (struct mychron_habits){0};
    if (*text && app->front_end.shows_outcomes)
        app_notice(app, ok ? NOTICE_INFO : NOTICE_WARNING, "%s", text);
    if (app->front_end.looks_after_devices)
        alarm_set(&mychron->look_again, LOOK_AGAIN_US);
}

void mychron_abandon(struct mychron *mychron)
{
    mychron->listing.is_active = mychron->is_keeping_awake = false;
    mychron->catalog.joined = NULL;
    mychron_client_abandon(&mychron->client);
}

void mychron_ask(struct mychron *mychron, enum mychron_command command,
                 void (*done)(void *mychron, enum mychron_outcome outcome))
{
    const struct mychron_call call = {
        .request = {.command = command,
                    .longest =
                        command == MYCHRON_LIST ? MYCHRON_LIST_LIMIT_BYTES : ANSWER_LIMIT_BYTES},
        .done = done,
        .context = mychron,
    };
    mychron_client_ask(&mychron->client, &call);
}
