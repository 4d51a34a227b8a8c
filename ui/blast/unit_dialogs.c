/* The Blast pane's dialogs that change the unit: monitoring, erasing and its setup. */
#include "ui/blast/view.h"

#include "ui/erase.h"

#include <math.h>

void blast_begin_task(struct blast_view *view, enum minimate_task task)
{
    struct error error;
    if (!minimate_begin(view->device, task, &error))
        app_notice(view->app, NOTICE_WARNING, "%s", error.text);
}

static bool has_unit(struct blast_view *view)
{
    const bool has = view->device->link && *minimate_unit(view->device)->serial;
    if (!has)
        app_notice(view->app, NOTICE_INFO, "No unit is answering; press %s to connect one.",
                   action_key_name(ACTION_CONNECT));
    return has;
}

static bool accept_start(void *view, const struct dialog *dialog, struct error *error)
{
    (void)dialog;
    return minimate_begin(((struct blast_view *)view)->device, MINIMATE_START, error);
}

static bool accept_stop(void *view, const struct dialog *dialog, struct error *error)
{
    (void)dialog;
    return minimate_begin(((struct blast_view *)view)->device, MINIMATE_STOP, error);
}

void blast_ask_monitoring(void *state)
{
    struct blast_view *view = state;
    const struct minimate_unit *unit = minimate_unit(view->device);
    const bool stops = unit->status.is_monitoring;
    char text[FIELD_SIZE];
    if (!has_unit(view))
        return;
    text_format(text, sizeof text, "%s %s? %s",
                stops ? "Stop monitoring on" : "Start monitoring on", unit->serial,
                stops ? "It will record no blast until it is started again."
                      : "Its sensor check can take 40 seconds first.");
    shell_open_dialog(view->shell,
                      dialog_new("Monitoring", text, stops ? accept_stop : accept_start, view));
}

static bool erase_confirmed(void *device, struct erase_plan *plan, struct error *error)
{
    return minimate_erase(device, plan, error);
}

void blast_ask_erase(void *state)
{
    struct blast_view *view = state;
    struct erase_plan plan = {0};
    struct error error;
    if (!has_unit(view))
        return;
    if (minimate_erase_plan(view->device, &plan, &error))
        erase_open_dialog(view->shell, &plan, erase_confirmed, view->device);
    else
        app_notice(view->app, NOTICE_WARNING, "Nothing was erased: %s", error.text);
    erase_plan_free(&plan);
}

static bool accept_change(void *context, const struct dialog *dialog, struct error *error)
{
    (void)dialog;
    struct blast_view *view = context;
    return minimate_change_setup(view->device, &view->change, error);
}

/* The dialog opened with `setup_values`, so only what differs from them is changed. */
static bool accept_setup(void *context, const struct dialog *dialog, struct error *error)
{
    struct blast_view *view = context;
    struct minimate_change change = {0};
    struct buffer text = {0};
    bool has_change = false;
    for (int field = 0; field < MINIMATE_FIELDS; field++) {
        if (strcmp(dialog->fields[field].value, view->setup_values[field]) != 0) {
            change.values[field] = dialog->fields[field].value;
            has_change = true;
        }
    }
    if (!has_change)
        return true;
    /* A bare number would be taken as in/s, whatever the display shows. */
    for (int field = MINIMATE_TRIGGER_LEVEL; field <= MINIMATE_ALARM_LEVEL; field++)
        if (change.values[field] && !blast_velocity_parse(change.values[field], NULL, &(double){0}))
            return fail_with(error, "Give the level with its unit: 0.05in/s or 1.27mm/s.");
    const bool ok = minimate_preview_change(view->device, &change, &text, error);
    for (int field = 0; ok && field < MINIMATE_FIELDS; field++)
        view->change.values[field] =
            change.values[field]
                ? text_copy(view->setup_values[field], FIELD_SIZE, change.values[field])
                : NULL;
    if (ok) {
        buffer_printf(&text,
                      "\nWrite this to %s? Its setup is backed up first, and read back afterwards. "
                      "Writing a setup has never been tried on a real unit.",
                      minimate_unit(view->device)->serial);
        shell_open_dialog(view->shell,
                          dialog_new("Change the setup", buffer_text(&text), accept_change, view));
    }
    buffer_free(&text);
    return ok;
}

static void read_setup_values(struct blast_view *view, const struct minimate_setup *setup)
{
    const struct blast_unit *unit = blast_unit(BLAST_TRAN, view->choices.units);
    char(*values)[FIELD_SIZE] = view->setup_values;
    for (int note = 0; note < MINIMATE_NOTES; note++)
        text_clean(values[note], FIELD_SIZE, setup->notes[note], sizeof setup->notes[note]);
    blast_value_text(values[MINIMATE_TRIGGER_LEVEL], setup->geophones[0].trigger_in_s * MM_PER_INCH,
                     unit);
    blast_value_text(values[MINIMATE_ALARM_LEVEL], setup->geophones[0].alarm_in_s * MM_PER_INCH,
                     unit);
    text_format(values[MINIMATE_SAMPLE_RATE], FIELD_SIZE, "%d", setup->sample_rate_hz);
    text_format(values[MINIMATE_RECORD_TIME], FIELD_SIZE,
                isnan(setup->record_time_s) ? "unknown" : "%g", setup->record_time_s);
}

void blast_ask_setup(void *state)
{
    struct blast_view *view = state;
    static const char *const labels[MINIMATE_FIELDS] = {
        "Project",       "Client",      "User",        "Location",
        "Trigger level", "Alarm level", "Sample rate", "Record time"};
    const struct minimate_unit *unit = minimate_unit(view->device);
    if (!has_unit(view))
        return;
    if (!unit->has_info || unit->status.is_monitoring) {
        app_notice(view->app, NOTICE_INFO,
                   unit->has_info
                       ? "The setup cannot change while the unit is monitoring; %s stops it."
                       : "The setup has not been read yet; %s reads it.",
                   action_key_name(unit->has_info ? ACTION_START_PAUSE : ACTION_REFRESH));
        return;
    }
    read_setup_values(view, &unit->setup);
    struct dialog *dialog = dialog_new("Setup", "", accept_setup, view);
    for (int field = 0; field < MINIMATE_FIELDS; field++)
        dialog_add_text(dialog, labels[field], view->setup_values[field]);
    dialog->fields[MINIMATE_TRIGGER_LEVEL].hint = dialog->fields[MINIMATE_ALARM_LEVEL].hint =
        "For all three geophones, with its unit: 0.05in/s or 1.27mm/s.";
    dialog->fields[MINIMATE_SAMPLE_RATE].hint = "1024, 2048 or 4096 a second.";
    dialog->fields[MINIMATE_RECORD_TIME].hint = "In seconds.";
    shell_open_dialog(view->shell, dialog);
}

enum more {
    MORE_TEST,
    MORE_BACK_UP,
    MORE_SETUP,
    MORE_FILE
};

static bool accept_more(void *context, const struct dialog *dialog, struct error *error)
{
    struct blast_view *view = context;
    const enum more choice = field_choice(&dialog->fields[0]);
    if (choice == MORE_FILE || choice == MORE_SETUP) {
        (choice == MORE_FILE ? blast_ask_file : blast_ask_setup)(view);
        return true;
    }
    if (!minimate_begin(view->device, choice == MORE_TEST ? MINIMATE_TEST : MINIMATE_BACK_UP,
                        error))
        return false;
    view->page = BLAST_PAGE_SETUP;
    view->tables[BLAST_PAGE_SETUP] = (struct table){0};
    view->is_open = false;
    return true;
}

void blast_ask_more(void *state)
{
    struct blast_view *view = state;
    static const char *const choices[] = {[MORE_TEST] = "Run the channel test",
                                          [MORE_BACK_UP] = "Back up the setup",
                                          [MORE_SETUP] = "Change the setup",
                                          [MORE_FILE] = "Open a file",
                                          NULL};
    shell_open_dialog(view->shell, dialog_menu("More", choices, accept_more, view));
}
