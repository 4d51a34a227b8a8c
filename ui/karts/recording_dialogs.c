/* The dialogs of a recording: exporting it in the background, and the units. */
#include "ui/karts/recording_view.h"

#include "src/settings/recording_settings.h"

enum export_field {
    FIELD_RATE = EXPORT_FIELD_COUNT,
    FIELD_LAPS
};

/* In the order of enum recording_format. */
static const char *const formats[] = {"XRK for Race Studio", "CSV of the laps",
                                      "CSV of the channels", "GPX track"};

static void write_export(void *context)
{
    struct recording_export_task *task = &((struct recording_viewer *)context)->export;
    task->written = recording_export_to_folder(task->folder, task->name, task->path, &task->export,
                                               &task->problem);
}

static void on_exported(void *context)
{
    struct recording_viewer *viewer = context;
    struct recording_export_task *task = &viewer->export;
    task->job = NULL;
    if (task->written)
        hub_notice(viewer->hub, NOTICE_INFO, "Wrote %s", task->written);
    else
        hub_notice(viewer->hub, NOTICE_WARNING, "Nothing was exported: %s", task->problem.text);
    recording_view_end_export(viewer);
}

void recording_view_end_export(struct recording_viewer *viewer)
{
    struct recording_export_task *task = &viewer->export;
    job_join(task->job);
    free(task->path);
    free(task->name);
    free(task->written);
    free(task->folder);
    task->folder = task->path = task->name = task->written = NULL;
}

static bool accept_export(void *context, const struct dialog *dialog, struct error *error)
{
    struct recording_viewer *viewer = context;
    struct recording_export_task *task = &viewer->export;
    int64_t rate_hz;
    if (!text_to_integer(dialog->fields[FIELD_RATE].value, &rate_hz) || rate_hz < 1 ||
        rate_hz > RECORDING_RATE_LIMIT_HZ)
        return fail_with(error, "The rate is a whole number from 1 to %d.",
                         RECORDING_RATE_LIMIT_HZ);
    const bool one_lap = task->lap != 0 && field_choice(&dialog->fields[FIELD_LAPS]) > 0;
    task->folder = export_read_fields(dialog, formats, &task->choice);
    task->export = (struct recording_export){
        .format = task->choice.format, .rate_hz = (int)rate_hz, .lap = one_lap ? task->lap : 0};
    hub_notice(viewer->hub, NOTICE_INFO, "Exporting %s", task->name);
    task->job = job_start(viewer->hub->loop, write_export, on_exported, viewer);
    return true;
}

void recording_viewer_ask_export(struct recording_viewer *viewer, const char *path,
                                 const char *name)
{
    struct recording_export_task *task = &viewer->export;
    const struct xrk_lap *lap = viewer->shown ? recording_view_lap(viewer) : NULL;
    char text[FIELD_SIZE];
    if (task->job) {
        hub_notice(viewer->hub, NOTICE_INFO, "Still exporting %s; try again when that is done.",
                   task->name);
        return;
    }
    recording_view_end_export(viewer);
    task->path = xstrdup(path);
    task->name = xstrdup(name);
    task->lap = lap ? lap->number : 0;

    /* It opens with the choices of the export before. */
    struct dialog *dialog = dialog_new("Export the recording", "", accept_export, viewer);
    export_add_fields(dialog, &(struct export_offer){.formats = formats, .end = COUNT_OF(formats)},
                      &task->choice);
    text_format(text, sizeof text, "%d",
                task->export.rate_hz > 0 ? task->export.rate_hz : RECORDING_USUAL_RATE_HZ);
    dialog_add_text(dialog, "Rate", text)->hint = "Rows a second, for the channels.";
    if (task->lap != 0) {
        const char *const choices[] = {"all", text_format(text, sizeof text, "lap %d", task->lap),
                                       NULL};
        dialog_add_choice(dialog, "Laps", choices, choices[0])->hint =
            "For the channels and the GPX track.";
    }
    shell_open_dialog(viewer->shell, dialog);
}

static bool accept_units(void *context, const struct dialog *dialog, struct error *error)
{
    const struct recording_viewer *viewer = context;
    return hub_remember(viewer->hub, "kart-units", dialog->fields[0].value, error);
}

void recording_view_ask_units(struct recording_viewer *viewer)
{
    struct dialog *dialog = dialog_new("Units", "", accept_units, viewer);
    dialog_add_choice(dialog, "Units", kart_units_names,
                      kart_units_names[recording_units(viewer->hub->settings)])
        ->hint = "km/h and Celsius, or mph and Fahrenheit.";
    shell_open_dialog(viewer->shell, dialog);
}
