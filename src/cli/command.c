#include "src/cli/command.h"

#include "src/base/alloc.h"
#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/base/nearest.h"
#include "src/base/text.h"
#include "src/cli/relay.h"
#include "src/link/alarm.h"
#include "src/link/signals.h"

#include <signal.h>

enum exit_status command_fail(enum exit_status status, const char *format, ...)
{
    char text[ERROR_SIZE];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    struct error clean;
    error_set(&clean, "%s", text);
    fprintf(stderr, "pitwall: %s\n", clean.text);
    return status;
}

enum exit_status command_unknown(const char *what, const char *name, const char *choices)
{
    char words[ERROR_SIZE];
    struct nearest nearest = {.typed = name};
    for (char *rest = text_copy(words, sizeof words, choices); rest;)
        nearest_offer(&nearest, strsep(&rest, " "));
    if (nearest.word)
        return command_fail(STATUS_USAGE, "\"%s\" is not a %s; did you mean \"%s\"?", name, what,
                            nearest.word);
    return command_fail(STATUS_USAGE, "\"%s\" is not a %s; choose from:%s", name, what, choices);
}

enum exit_status command_misused(const struct invocation *invocation)
{
    const struct command *command = invocation->command;
    const struct verb *verb = &invocation->verb;
    char text[ERROR_SIZE] = "";
    if (invocation->operand_count > verb->most)
        text_format(text, sizeof text, "unexpected \"%s\"; ", invocation->operands[verb->most]);
    text_append(text, sizeof text, "usage: pitwall %s", command->name);
    if (command->subject && !verb->lacks_subject)
        text_append(text, sizeof text, " %s", command->subject);
    if (*verb->name)
        text_append(text, sizeof text, " %s", verb->name);
    if (verb->usage)
        text_append(text, sizeof text, " %s", verb->usage);
    if (*verb->name && verb->summary)
        text_append(text, sizeof text, " (%s)", verb->summary);
    return command_fail(STATUS_USAGE, "%s", text);
}

bool command_verb_at(const struct command *command, size_t index, struct verb *verb)
{
    if (command->derive_verb)
        return command->derive_verb(index, verb);
    *verb = command->verbs[index];
    return verb->name != NULL;
}

bool command_heeds(const struct command *command, const struct verb *verb, const char *option)
{
    if (!command->options || text_lists(command->options, option))
        return true;
    if (verb)
        return text_lists(verb->options, option);
    struct verb any;
    for (size_t i = 0; command_verb_at(command, i, &any); i++)
        if (text_lists(any.options, option))
            return true;
    return false;
}

void command_ignore(const struct app *app, const char *options, const char *circumstance)
{
    const struct setting *setting;
    for (size_t i = 0; (setting = settings_at(app->settings, i)); i++)
        if (settings_source(app->settings, setting->name) == SOURCE_USER &&
            text_lists(options, setting->name))
            command_fail(STATUS_OK, "warning: --%s has no effect %s", setting->name, circumstance);
}

enum exit_status command_connect(struct device *device, const char *link)
{
    struct error error;
    if (!device_connect(device, link, &error))
        return command_fail(STATUS_USAGE, "%s: %s", device->driver->title, error.text);
    if (!device_is_replay(device))
        command_ignore(device->app, "speed", "on a live link");
    return STATUS_OK;
}

struct run {
    bool (*is_done)(void *context);
    void *context;
    bool interrupted;
};

static void on_signal(struct ev_loop *loop, ev_signal *watcher, int events)
{
    (void)events;
    ((struct run *)watcher->data)->interrupted = true;
    ev_break(loop, EVBREAK_ALL);
}

static void on_turn(struct ev_loop *loop, ev_prepare *watcher, int events)
{
    (void)events;
    const struct run *run = watcher->data;
    if (run->is_done && run->is_done(run->context))
        ev_break(loop, EVBREAK_ALL);
}

bool command_run_until(struct app *app, bool (*is_done)(void *context), void *context)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    struct run run = {is_done, context, false};
    ev_signal signals[COUNT_OF(numbers)];
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        ev_signal_init(&signals[i], on_signal, numbers[i]);
        signals[i].data = &run;
        signal_watch(app->loop, &signals[i]);
    }
    ev_prepare turn;
    ev_prepare_init(&turn, on_turn);
    ev_set_priority(&turn, EV_MINPRI);
    turn.data = &run;
    ev_prepare_start(app->loop, &turn);

    struct relay out, errors;
    relay_begin(&out, app->loop, &stdout);
    relay_begin(&errors, app->loop, &stderr);
    ev_run(app->loop, 0);
    relay_end(&errors);
    relay_end(&out);

    ev_prepare_stop(app->loop, &turn);
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        ev_signal_stop(app->loop, &signals[i]);
    return !run.interrupted;
}

struct following {
    struct device *device;
    struct run run;
    struct alarm timeout;
    uint64_t bytes_when_down;
    bool gave_up;
};

static void give_up(void *context)
{
    ((struct following *)context)->gave_up = true;
}

static bool is_over(void *context)
{
    struct following *following = context;
    const struct device *device = following->device;
    const struct link_status *status = link_status(device->link);
    /* A server that has finished may still accept, so only bytes prove that it is back. */
    bool is_back = status->address.kind != LINK_TCP || status->opens == 1 ||
                   status->bytes_in > following->bytes_when_down;
    if (status->state == LINK_OPEN && is_back) {
        alarm_cancel(&following->timeout);
    } else if (status->state == LINK_WAITING && !alarm_is_set(&following->timeout)) {
        following->bytes_when_down = status->bytes_in;
        alarm_set(&following->timeout, driver_wait_us(device->app->settings, status->opens > 0));
    }
    return following->run.is_done(following->run.context) || following->gave_up ||
           status->state == LINK_ENDED;
}

enum exit_status command_follow(struct device *device, bool (*is_done)(void *context),
                                void *context)
{
    struct following following = {.device = device, .run = {is_done, context, false}};
    alarm_init(&following.timeout, device->app->loop, give_up, &following);
    command_run_until(device->app, is_over, &following);
    alarm_cancel(&following.timeout);

    const struct link_status *status = link_status(device->link);
    if (status->state == LINK_ENDED && *status->problem.text)
        return command_fail(STATUS_FAILED, "%s", status->problem.text);
    if (status->opens == 0)
        return command_fail(STATUS_FAILED, "gave up on %s; --wait S waits longer",
                            device->driver->title);
    if (device->messages == 0 && status->bytes_in > 0) {
        struct error hint;
        device_explain_garbage(device, &hint);
        return command_fail(STATUS_FAILED, "%s", hint.text);
    }
    return STATUS_OK;
}

char *command_data_folder(const struct app *app)
{
    const char *given = settings_text(app->settings, "data");
    return given ? xstrdup(given) : path_from_xdg("XDG_DATA_HOME", ".local/share", "pitwall");
}
