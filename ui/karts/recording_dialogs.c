/* The dialogs of a recording: exporting it in the background, and the units. */
#include "ui/karts/recording_view.h"

#include "src/live/remember.h"
#include "src/settings/kart.h"
#include "ui/export_job.h"

enum export_field {
    FIELD_RATE = EXPORT_FIELD_COUNT,
    FIELD_LAPS
};

/* In the order of enum recording_format. */
static const char *const formats[] = {"XRK for Race Studio", "CSV of the laps",
                                      "CSV of the channels", "GPX track"};

struct export_order {
    char *path, *name;
    struct recording_export export;
};

static char *write_export(void *context, const char *folder, struct error *error)
{
    const struct export_order *order = context;
    return recording_export_to_folder(folder, order->name, order->path, &order->export, error);
}

static void free_order(void *context)
{
    struct export_order *order = context;
    free(order->path);
    free(order->name);
    free(order);
}

void recording_view_end_export(struct recording_viewer *viewer)
{
    free(viewer->export.path);
    free(viewer->export.name);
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
    char *folder = export_read_fields(dialog, formats, &task->choice, error);
    if (!folder)
        return false;
    task->export = (struct recording_export){
        .format = task->choice.format, .rate_hz = (int)rate_hz, .lap = one_lap ? task->lap : 0};
    struct export_order *order = xcalloc(1, sizeof *order);
    *order = (struct export_order){xstrdup(task->path), xstrdup(task->name), task->export};
    export_job_start(viewer->app, folder,
                     (struct export_job){write_export, free_order, order, NULL});
    return true;
}

void recording_viewer_ask_export(struct recording_viewer *viewer, const char *path,
                                 const char *name)
{
    struct recording_export_task *task = &viewer->export;
    const struct xrk_lap *lap = viewer->shown ? recording_view_lap(viewer) : NULL;
    char text[FIELD_SIZE];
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
    return app_remember(viewer->app, "kart-units", dialog->fields[0].value, error);
}

void recording_view_ask_units(struct recording_viewer *viewer)
{
    struct dialog *dialog = dialog_new("Units", "", accept_units, viewer);
    dialog_add_choice(dialog, "Units", kart_units_names,
                      kart_units_names[recording_units(viewer->app->settings)])
        ->hint = "km/h and Celsius, or mph and Fahrenheit.";
    shell_open_dialog(viewer->shell, dialog);
}
