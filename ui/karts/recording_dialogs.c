/* The dialogs of a recording: exporting it in the background, and the units. */
#include "ui/karts/recording_view.h"

#include "src/base/files.h"
#include "src/settings/recording_settings.h"

enum export_field {
    FIELD_FORMAT,
    FIELD_FOLDER,
    FIELD_RATE,
    FIELD_LAPS
};

static void write_export(void *context)
{
    struct recording_export_task *task = &((struct recording_viewer *)context)->export;
    char *folder = path_expand(*task->folder ? task->folder : ".");
    task->written =
        recording_export_to_folder(folder, task->name, task->path, &task->export, &task->problem);
    free(folder);
}

static void on_exported(void *context)
{
    struct recording_viewer *viewer = context;
    struct recording_export_task *task = &viewer->export;
    task->job = NULL;
    if (task->written)
        hub_notice(viewer->hub, NOTICE_INFO, "Wrote %s", task->written);
    else
        hub_notice(viewer->hub, NOTICE_WARNING, "Not exported: %s", task->problem.text);
    recording_view_end_export(viewer);
}

void recording_view_end_export(struct recording_viewer *viewer)
{
    struct recording_export_task *task = &viewer->export;
    job_join(task->job);
    free(task->path);
    free(task->name);
    free(task->written);
    task->path = task->name = task->written = NULL;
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
    task->export = (struct recording_export){.format = field_choice(&dialog->fields[FIELD_FORMAT]),
                                             .rate_hz = (int)rate_hz,
                                             .lap = one_lap ? task->lap : 0};
    text_copy(task->folder, sizeof task->folder, dialog->fields[FIELD_FOLDER].value);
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
    dialog_add_choice(dialog, "Format", recording_format_names,
                      recording_format_names[task->export.format])
        ->hint = "xrk is for Race Studio; laps and channels are CSV.";
    dialog_add_text(dialog, "Folder", *task->folder ? task->folder : "~/")->hint =
        "No file in it is replaced.";
    text_format(text, sizeof text, "%d",
                task->export.rate_hz > 0 ? task->export.rate_hz : RECORDING_USUAL_RATE_HZ);
    dialog_add_text(dialog, "Rate", text)->hint = "Rows a second, for the channels.";
    if (task->lap != 0) {
        const char *const choices[] = {"all", text_format(text, sizeof text, "lap %d", task->lap),
                                       NULL};
        dialog_add_choice(dialog, "Laps", choices, choices[0])->hint = "For channels and gpx.";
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
