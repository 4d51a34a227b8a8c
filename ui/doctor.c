#include "ui/doctor.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/files.h"
#include "src/base/text.h"
#include "src/device/task.h"
#include "src/live/race/state.h"
#include "src/live/race/timing.h"
#include "ui/widgets/dialog.h"

enum {
    DETAIL_ROWS = 6
};

enum {
    RESULT,
    NAME,
    DETAIL
};

static const struct column columns[] = {
    [RESULT] = {.title = "Result", .width = 8},
    [NAME] = {.title = "Check", .width = 23},
    [DETAIL] = {.title = "What was seen", .width = 20, .max_width = CELL_SIZE},
};

static void fill(const void *context, size_t row, size_t column, struct cell *cell)
{
    static const enum style styles[CHECK_RESULTS] = {STYLE_GOOD, STYLE_BAD, STYLE_FAINT};
    const struct check *check = &((const struct checks *)context)->items[row];
    const char *const texts[] = {[RESULT] = check_result_name(check->result),
                                 [NAME] = check->name,
                                 [DETAIL] = check->detail};
    cell_format(cell, "%s", texts[column]);
    cell->style = column == RESULT ? styles[check->result] : STYLE_PLAIN;
}

static void read_checks(struct doctor_view *view)
{
    checks_free(&view->checks);
    view->checks = exam_checks(view->exam);
}

static char *summarise(char out[static ERROR_SIZE], const struct doctor_view *view)
{
    char summary[64];
    return text_format(out, ERROR_SIZE, "%s doctor: %s", view->device->driver->title,
                       checks_summary(summary, sizeof summary, &view->checks));
}

void doctor_draw(struct doctor_view *view, struct area area)
{
    const struct exam_step *step = exam_step(view->exam);
    char title[ERROR_SIZE];
    if (step)
        read_checks(view);
    draw_rule(area_take_top(&area, 1), summarise(title, view));
    area_take_top(&area, draw_wrapped(area_inset(area, 0, 1),
                                      step && step->kind != STEP_OWN ? STYLE_CAUTION : STYLE_STRONG,
                                      step ? step->prompt : "The doctor has finished."));
    struct area detail = area_take_bottom(&area, DETAIL_ROWS);
    table_draw(&view->table, area,
               &(struct table_content){columns, COUNT_OF(columns), view->checks.count, fill,
                                       &view->checks, false});
    const struct check *check =
        &view->checks.items[view->table.cursor < view->checks.count ? view->table.cursor : 0];
    draw_rule(area_take_top(&detail, 1), check->name);
    draw_wrapped(area_inset(detail, 0, 1), STYLE_PLAIN, check->detail);
}

/* The device is connected again, unless the user has meanwhile given it another link. */
static void finish(struct doctor_view *view)
{
    struct app *app = shell_app(view->shell);
    struct error why;
    ev_prepare_stop(app->loop, &view->turn);
    read_checks(view);
    if (!view->device->link && device_connect(view->device, view->link, NULL))
        view->device->is_demo = view->was_demo;
    if (capture_close(view->capture, &why))
        app_notice(app, NOTICE_INFO, "%s.", summarise(why.text, view));
    else
        app_notice(app, NOTICE_WARNING, "The capture is not whole: %s", why.text);
    view->capture = NULL;
}

static void on_turn(struct ev_loop *loop, ev_prepare *watcher, int events)
{
    (void)loop, (void)events;
    struct doctor_view *view = watcher->data;
    if (!exam_step(view->exam))
        finish(view);
}

static void stop_exam(void *state)
{
    struct doctor_view *view = state;
    exam_cancel(view->exam);
    if (ev_is_active(&view->turn))
        finish(view);
}

void doctor_close(struct doctor_view *view)
{
    stop_exam(view);
    exam_free(view->exam);
    checks_free(&view->checks);
    *view = (struct doctor_view){.shell = view->shell};
}

static bool open_capture(struct doctor_view *view, const struct dialog *dialog, struct error *error)
{
    char typed[FIELD_SIZE];
    const char *name = field_text(typed, &dialog->fields[0]);
    if (!*name)
        return true;
    char *path = path_from_dialog(name, PATH_NEW, error);
    view->capture = path ? capture_open(path, field_choice(&dialog->fields[1]) == 0, error) : NULL;
    free(path);
    return view->capture != NULL;
}

static bool start_exam(void *context, const struct dialog *dialog, struct error *error)
{
    struct doctor_view *view = context;
    struct device *device = view->device;
    struct app *app = device->app;
    /* A device that never answers is busy being looked for, and needs the doctor most. */
    if (device->task && device->task->kind != TASK_IDLE && device->messages > 0)
        return fail_with(error, "the %s is busy; let it finish, or stop it in its pane",
                         device->driver->title);
    if (!open_capture(view, dialog, error))
        return false;
    text_copy(view->link, sizeof view->link, device->link_name);
    view->was_demo = device->is_demo;
    view->exam =
        exam_start(app, examiner_of(device->driver),
                   &(struct exam_options){.link = view->link,
                                          .step_us = ATTENDED_STEP_US,
                                          .asks_for_extras = true,
                                          .is_demo = device->is_demo,
                                          .capture = view->capture ? view->capture : app->capture},
                   error);
    if (!view->exam) {
        capture_close(view->capture, NULL);
        view->capture = NULL;
        return false;
    }
    device_disconnect(device);
    ev_prepare_init(&view->turn, on_turn);
    ev_set_priority(&view->turn, EV_MAXPRI - 1); /* after the exam's, and before the drawing */
    view->turn.data = view;
    ev_prepare_start(app->loop, &view->turn);
    return true;
}

static bool ask_details(void *context, const struct dialog *asked, struct error *error)
{
    (void)asked, (void)error;
    struct doctor_view *view = context;
    char text[ERROR_SIZE];
    text_format(text, sizeof text, "%s It has the %s to itself until it is done.",
                examiner_of(view->device->driver)->warning, view->device->driver->title);
    struct dialog *dialog = dialog_new("Doctor", text, start_exam, view);
    dialog_add_path(dialog, "Capture to", "")->hint = "A new file to send in, or nothing.";
    dialog_add_choice(dialog, "Names in it", (const char *const[]){"blanked", "kept", NULL},
                      "blanked");
    shell_open_dialog(view->shell, dialog);
    return true;
}

static bool is_timing_a_race(const struct device *device)
{
    const struct race_control *control = device->app->race_control;
    for (size_t i = 0; control && i < COUNTER_COUNT; i++) {
        const struct timing *timing = control->timings[i];
        if (timing && strcmp(timing->counter_name, device->driver->name) == 0 &&
            timing_is_running(timing) && !rules_are_practice(&timing->stored.race->rules))
            return true;
    }
    return false;
}

void doctor_open_dialog(struct doctor_view *view, struct device *device)
{
    view->device = device;
    if (!device->link)
        app_notice(device->app, NOTICE_INFO, "Connect the %s first, with %s.",
                   device->driver->title, action_key_name(ACTION_CONNECT));
    else if (is_timing_a_race(device))
        shell_open_dialog(view->shell, dialog_new("Doctor",
                                                  "A race is running, and its laps are not timed "
                                                  "while the doctor has the lap counter. Go on?",
                                                  ask_details, view));
    else
        ask_details(view, NULL, NULL);
}

static void skip_step(void *state)
{
    exam_skip_step(((struct doctor_view *)state)->exam);
}

static void close_report(void *view)
{
    doctor_close(view);
}

void doctor_add_keys(struct doctor_view *view, struct key_list *list)
{
    static const struct key_use skipping[] = {
        {ACTION_OPEN, "skip", "skip what the doctor has asked for", skip_step}, {0}};
    static const struct key_use working[] = {
        {ACTION_ABORT, "stop", "stop the doctor; also Esc", stop_exam},
        {ACTION_BACK, NULL, NULL, stop_exam},
        {0}};
    static const struct key_use reading[] = {
        {ACTION_DOWN, "check", "the next check", NULL},
        {ACTION_BACK, "back", "close the report", close_report},
        {0}};
    const struct exam_step *step = exam_step(view->exam);
    list->state = view;
    if (step && step->kind != STEP_OWN)
        key_list_add(list, skipping);
    if (step)
        key_list_add(list, working);
    key_list_add(list, reading);
}

bool doctor_step(struct doctor_view *view, enum action action)
{
    return table_move(&view->table, action, view->checks.count);
}
