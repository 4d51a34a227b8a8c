/* The dialogs of a recording: exporting it in the background, and the units. */
#include "ui/karts/recording_view.h"

#include <math.h>

#include "src/live/remember.h"
#include "src/settings/kart.h"
#include "ui/karts/recording.h"

enum export_field {
    FIELD_RATE = EXPORT_FIELD_COUNT,
    FIELD_LAPS
};

/* In the order of enum recording_format. */
static const struct export_form forms[] = {{"XRK for Race Studio", "xrk"},
                                           {"CSV of the laps", "csv"},
                                           {"CSV of the channels", "csv"},
                                           {"GPX track", "gpx"},
                                           {"CSV as Race Studio writes it", "csv"}};

struct recording_order {
    struct recording_viewer *viewer; /* only until it is prepared */
    char **paths, **names;
    size_t count;
    int selected_lap; /* or 0 */
    struct recording_export export;
};

static bool prepare(void *context, struct export *export, const struct dialog *dialog,
                    struct error *error)
{
    struct recording_order *order = context;
    double rate_hz;
    if (!quantity_parse(dialog->fields[FIELD_RATE].value, UNIT_HERTZ, &rate_hz) ||
        quantity_may_be_thousands(dialog->fields[FIELD_RATE].value) || rate_hz < 1 ||
        rate_hz > RECORDING_RATE_LIMIT_HZ || rate_hz != round(rate_hz))
        return fail_with(error, "The rate is a whole number from 1 to %d.",
                         RECORDING_RATE_LIMIT_HZ);
    const bool is_one_lap =
        order->selected_lap != 0 && field_choice(&dialog->fields[FIELD_LAPS]) > 0;
    order->export = (struct recording_export){.format = export->format,
                                              .rate_hz = (int)rate_hz,
                                              .lap = is_one_lap ? order->selected_lap : 0};
    export->reads_store = true;
    export->more = order->count - 1;
    order->viewer->export_rate_hz = order->export.rate_hz;
    return true;
}

static bool write_recording(void *context, struct export *export, struct error *error)
{
    const struct recording_order *order = context;
    const enum recording_format format = order->export.format;
    text_copy(export->stem, sizeof export->stem, order->names[export->index]);
    if (order->export.lap != 0 && format >= RECORDING_CHANNELS)
        text_append(export->stem, sizeof export->stem, "-lap%d", order->export.lap);
    if (format != RECORDING_XRK && format != RECORDING_GPX)
        text_append(export->stem, sizeof export->stem, "-%s", recording_format_names[format]);
    return recording_export_file(&export->contents, export->store, order->paths[export->index],
                                 &order->export, error);
}

static void free_order(void *context)
{
    struct recording_order *order = context;
    for (size_t i = 0; i < order->count; i++) {
        free(order->paths[i]);
        free(order->names[i]);
    }
    free(order->paths);
    free(order->names);
    free(order);
}

void recording_viewer_ask_export(struct recording_viewer *viewer, const struct named_file *files,
                                 size_t count)
{
    static const struct exporter exporter = {forms, prepare, write_recording, free_order};
    char title[FIELD_SIZE];
    const struct export_offer offer = {
        .title = count == 1 ? "Export the recording"
                            : text_format(title, sizeof title, "Export %zu recordings", count),
        .end = COUNT_OF(forms),
        .last = &viewer->export};
    const struct xrk_lap *lap = viewer->shown ? recording_view_lap(viewer) : NULL;
    char text[FIELD_SIZE];
    struct recording_order *order = xcalloc(1, sizeof *order);
    *order = (struct recording_order){.viewer = viewer,
                                      .paths = xcalloc(count, sizeof(char *)),
                                      .names = xcalloc(count, sizeof(char *)),
                                      .count = count,
                                      .selected_lap = lap ? lap->number : 0};

    for (size_t i = 0; i < count; i++) {
        order->paths[i] = xstrdup(files[i].path);
        order->names[i] = xstrdup(files[i].name);
    }
    struct dialog *dialog = export_dialog(viewer->app, &exporter, &offer, order);
    text_format(text, sizeof text, "%d",
                viewer->export_rate_hz > 0 ? viewer->export_rate_hz : RECORDING_USUAL_RATE_HZ);
    dialog_add_text(dialog, "Rate", text)->hint = "Rows a second, for the channels.";
    if (lap) {
        const char *const choices[] = {"all", text_format(text, sizeof text, "lap %d", lap->number),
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

void recording_view_ask_units(void *state)
{
    struct recording_viewer *viewer = state;
    struct dialog *dialog = dialog_new("Units", "", accept_units, viewer);
    dialog_add_choice(dialog, "Units", kart_units_names,
                      kart_units_names[recording_units(viewer->app->settings)])
        ->hint = "km/h and Celsius, or mph and Fahrenheit.";
    shell_open_dialog(viewer->shell, dialog);
}
