/* pitwall doctor: checks this computer, or what pitwall assumes of a real device. */
#include "src/cli/commands.h"

#include <stdlib.h>
#include <unistd.h>

#include "src/base/json.h"
#include "src/base/text.h"
#include "src/cli/output.h"
#include "src/device/drivers.h"
#include "src/doctor/exam.h"
#include "src/doctor/machine.h"
#include "src/web/web.h"

#define UNATTENDED_STEP_US (30 * US_PER_S)

static const struct setting_group doctor_settings = {
    .title = "Doctor",
    .settings =
        (const struct setting[]){
            {.name = "step-time",
             .unit = UNIT_SECONDS,
             .type = SETTING_NUMBER,
             .value_name = "S",
             .max = 86400,
             .help =
                 "wait this long for each thing that you are asked to do (120; from a script, 30)"},
            {0},
        },
};

static void add_settings(struct settings *settings)
{
    settings_add_group(settings, &doctor_settings);
    settings_add_group(settings, &wait_settings);
    drivers_add_settings(settings);
    settings_add_group(settings, &web_settings);
}

/* Frees the checks. */
static enum exit_status print_checks(struct checks *checks, bool as_json)
{
    enum {
        DETAIL_INDENT = 10
    };
    char line[CHECK_DETAIL_SIZE + 64];
    for (size_t i = 0; !as_json && i < checks->count; i++) {
        const struct check *check = &checks->items[i];
        printf("%-*s", DETAIL_INDENT, check_result_name(check->result));
        print_wrapped(DETAIL_INDENT,
                      text_format(line, sizeof line, "%s: %s", check->name, check->detail));
    }
    if (as_json)
        json_write_line(stdout, checks_json(checks));
    else
        printf("\n%s.\n", checks_summary(line, sizeof line, checks));
    const bool differs = checks_count(checks, CHECK_DIFFERS) > 0;
    checks_free(checks);
    return differs ? STATUS_FAILED : STATUS_OK;
}

static enum exit_status check_machine(const struct invocation *invocation)
{
    struct checks checks = {0};
    char *data_folder = command_data_folder(invocation->app);
    machine_check_ports(&checks, invocation->app->settings, "");
    machine_check_store(&checks, data_folder);
    machine_check_terminal(&checks);
    free(data_folder);
    return print_checks(&checks, invocation->json);
}

struct guiding {
    struct exam *exam;
    const struct exam_step *shown;
    ev_io keys;
};

static void on_keys(struct ev_loop *loop, ev_io *watcher, int events)
{
    (void)events;
    char line[256];
    if (read(STDIN_FILENO, line, sizeof line) > 0)
        exam_skip_step(((struct guiding *)watcher->data)->exam);
    else
        ev_io_stop(loop, watcher);
}

static bool is_over(void *context)
{
    struct guiding *guiding = context;
    const struct exam_step *step = exam_step(guiding->exam);
    if (step && step != guiding->shown)
        fprintf(stderr, "%s%s\n", step->prompt,
                step->kind != STEP_OWN && ev_is_active(&guiding->keys) ? " (Enter skips this.)"
                                                                       : "");
    guiding->shown = step;
    return !step;
}

static enum exit_status check_device(const struct invocation *invocation)
{
    struct app *app = invocation->app;
    const struct examiner *examiner = examiner_of(drivers[invocation->verb.variant]);
    const bool is_attended = tcgetpgrp(STDIN_FILENO) == getpgrp();
    const bool is_timed = settings_text(app->settings, "step-time") != NULL;
    const int64_t usual_us = is_attended ? ATTENDED_STEP_US : UNATTENDED_STEP_US;
    const struct exam_options options = {
        .link = invocation->operand_count > 0
                    ? invocation->operands[0]
                    : settings_text(app->settings, examiner->driver->name),
        .step_us = is_timed ? seconds_to_us(settings_number(app->settings, "step-time")) : usual_us,
        .asks_for_extras = is_attended || is_timed,
        .capture = app->capture,
    };
    struct error error;
    if (!options.link)
        return command_misused(invocation);
    struct guiding guiding = {.exam = exam_start(app, examiner, &options, &error)};
    if (!guiding.exam)
        return command_fail(STATUS_USAGE, "%s", error.text);

    fprintf(stderr, "%s\n", examiner->warning);
    ev_io_init(&guiding.keys, on_keys, STDIN_FILENO, EV_READ);
    guiding.keys.data = &guiding;
    if (is_attended)
        ev_io_start(app->loop, &guiding.keys);
    const bool is_finished = command_run_until(app, is_over, &guiding);
    ev_io_stop(app->loop, &guiding.keys);
    exam_cancel(guiding.exam);

    struct checks checks = exam_checks(guiding.exam);
    const bool was_heard = exam_device(guiding.exam)->messages > 0;
    exam_free(guiding.exam);
    const enum exit_status status = print_checks(&checks, invocation->json);
    if (status != STATUS_OK && was_heard && !app->capture && fflush(stdout) == 0)
        fputs("To help mend what differs, run this again with --record FILE; see "
              "pitwall-doctor(7).\n",
              stderr);
    return is_finished ? status : STATUS_FAILED;
}

static bool derive_verb(size_t index, struct verb *verb)
{
    const struct driver *driver = index > 0 ? drivers[index - 1] : NULL;
    if (driver)
        *verb = (struct verb){.name = driver->name,
                              .usage = "LINK",
                              .summary = driver->title,
                              .most = 1,
                              .options = examiner_of(driver)->options,
                              .run = check_device,
                              .variant = (int)index - 1};
    else
        *verb =
            (struct verb){.name = "", .options = "scx trackmate minimate", .run = check_machine};
    return index == 0 || driver;
}

const struct command doctor_command = {
    .name = "doctor",
    .usage = "\nDEVICE LINK [--record FILE]",
    .summary = "Check this computer, or test what pitwall assumes of a device",
    .remarks = "Each finding is held, differs or untested, and the exit status is 1 if any "
               "differs. The doctor erases nothing, and sets no clock.",
    .examples = "doctor\ndoctor minimate /dev/ttyUSB0 --record unit.rec --blank-names",
    .store = OPENS_STORE_ITSELF,
    .add_settings = add_settings,
    .options = "record blank-names wait",
    .verb_noun = "device",
    .derive_verb = derive_verb,
};
