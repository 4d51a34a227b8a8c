/* `pitwall show` of a kart recording. */
#include "src/cli/show.h"

#include <stdlib.h>

#include "src/base/text.h"
#include "src/export/kart/corners.h"
#include "src/export/kart/json.h"
#include "src/export/kart/recording.h"
#include "src/kart/lap_table.h"
#include "src/kart/report.h"
#include "src/settings/kart.h"
#include "src/store/recording_file.h"

enum {
    CELL_TEXT_SIZE = 96,
    NAME_COLUMNS = 24
};

static const struct setting_group export_settings = {
    .title = "Export of a kart recording",
    .settings =
        (const struct setting[]){
            {.name = "sample-rate",
             .unit = UNIT_HERTZ,
             .type = SETTING_INTEGER,
             .value_name = "HZ",
             .help = "rows a second in the CSV of channels; 20 unless given",
             .min = 1,
             .max = RECORDING_RATE_LIMIT_HZ},
            {.name = "only-lap",
             .type = SETTING_INTEGER,
             .value_name = "N",
             .help = "one lap in the CSV of channels, or in GPX",
             .min = 1,
             .max = UINT16_MAX},
            {0},
        },
};

static void add_settings(struct settings *settings)
{
    settings_add_group(settings, &recording_settings);
    settings_add_group(settings, &export_settings);
}

/* Says what is wrong, whether or not it can be read. The store keeps a track's corners the same
 * from file to file, but a file can be read without it. */
static bool load(const struct app *app, struct kart_run *run, const char *path)
{
    struct error error;
    struct kart_lines warnings = {0};
    char sha256[SHA256_TEXT_SIZE];
    char *folder = command_data_folder(app);
    struct store *own = app->store ? NULL : store_open_for(folder, STORE_TO_READ, NULL);
    const bool is_open = run_open(run, sha256, own ? own : app->store, path, &error);
    store_close(own);
    free(folder);
    if (!is_open) {
        command_fail(STATUS_FAILED, "%s", error.text);
        return false;
    }
    kart_add_warnings(&warnings, &run->recording);
    for (size_t i = 0; i < warnings.count; i++)
        command_fail(STATUS_OK, "%s: warning: %s", path, warnings.items[i].text);
    return true;
}

static int padding(const char *text, int width)
{
    return width > text_width(text) ? width - text_width(text) : 0;
}

/* The row past the last is the heading. */
static void print_lap_row(const struct kart_lap_table *table, size_t row)
{
    for (size_t i = 0; i < table->column_count; i++) {
        char cell[CELL_TEXT_SIZE];
        if (row < table->laps->count)
            kart_lap_table_cell(cell, sizeof cell, table, row, i);
        else
            text_copy(cell, sizeof cell, table->columns[i].title);
        printf("%*s%s", padding(cell, table->columns[i].width) + (i > 0), "", cell);
    }
    putchar('\n');
}

static void print_channel(const struct xrk_channel *channel, enum kart_units units)
{
    const struct kart_range range = kart_whole_range(channel);
    const struct kart_unit unit = kart_unit_of(channel, units);
    const double figures[] = {range.min, range.mean, range.max};
    printf("%s%*s %-6s %9zu", channel->name, padding(channel->name, NAME_COLUMNS), "", unit.name,
           range.count);
    for (size_t i = 0; i < COUNT_OF(figures); i++) {
        char text[CELL_TEXT_SIZE];
        printf(" %11s",
               kart_format_value(text, sizeof text, channel, kart_in_unit(unit, figures[i])));
    }
    putchar('\n');
}

static void print_lines(const struct kart_lines *lines)
{
    for (size_t i = 0; i < lines->count; i++)
        printf("%-13s %s\n", lines->items[i].label, lines->items[i].text);
}

static void print_run(const struct kart_run *run, enum kart_units units)
{
    const struct kart_laps *laps = &run->laps;
    const struct corner_figures *corners = kart_run_corners(run, laps->best);
    struct kart_lap_table table;
    struct kart_gearing gearing;
    struct kart_lines particulars = {0};
    kart_add_particulars(&particulars, run, units);
    if (kart_gearing(&gearing, run))
        kart_add_gearing(&particulars, &gearing, units);
    print_lines(&particulars);

    kart_lap_table_init(&table, laps, units);
    putchar('\n');
    print_lap_row(&table, laps->count);
    for (size_t row = 0; row < laps->count; row++)
        print_lap_row(&table, row);
    if (corners) {
        printf("\nThe corners of lap %d: lowest speed, its RPM, and braking before the apex in m\n",
               laps->best->lap->number);
        text_table_print(corners_table(run, corners, NULL, units));
    }

    printf("\n%-*s %-6s %9s %11s %11s %11s\n", NAME_COLUMNS, "Channel", "Unit", "Samples", "Min",
           "Mean", "Max");
    for (size_t i = 0; i < run->recording.channel_count; i++)
        print_channel(&run->recording.channels[i], units);
}

static enum exit_status show(const struct invocation *invocation, const char *path)
{
    command_ignore(invocation->app, "sample-rate only-lap", "without --format or --output");
    struct kart_run run;
    if (!load(invocation->app, &run, path))
        return STATUS_FAILED;
    if (invocation->json)
        json_write_line(stdout, kart_run_json(&run));
    else
        print_run(&run, recording_units(invocation->app->settings));
    kart_run_free(&run);
    return STATUS_OK;
}

static enum exit_status write_export(const struct app *app, const char *path,
                                     enum export_format format, struct buffer *out)
{
    static const enum recording_format formats[] = {[EXPORT_CSV] = RECORDING_CHANNELS,
                                                    [EXPORT_LAPS] = RECORDING_LAPS,
                                                    [EXPORT_XRK] = RECORDING_XRK,
                                                    [EXPORT_GPX] = RECORDING_GPX,
                                                    [EXPORT_AIM_CSV] = RECORDING_AIM_CSV};
    const struct recording_export export = {
        .format = formats[format],
        .rate_hz = (int)settings_integer(app->settings, "sample-rate"),
        .lap = (int)settings_integer(app->settings, "only-lap")};
    struct kart_run run;
    struct error error;
    bool written = true;
    command_ignore(app, "kart-units", "on an export, which is always metric");
    if (format != EXPORT_CSV && format != EXPORT_AIM_CSV)
        command_ignore(app, format == EXPORT_GPX ? "sample-rate" : "sample-rate only-lap",
                       "in this format");
    if (!load(app, &run, path))
        return STATUS_FAILED;
    if (format == EXPORT_JSON)
        json_append_line(out, kart_run_json(&run));
    else
        written = recording_export(out, &run, path, &export, &error);
    kart_run_free(&run);
    return written ? STATUS_OK : command_fail(STATUS_FAILED, "%s: %s", path, error.text);
}

const struct shown_kind shown_recording = {
    .add_settings = add_settings,
    .recognises = recording_recognise,
    .show = show,
    .formats = 1U << EXPORT_CSV | 1U << EXPORT_JSON | 1U << EXPORT_LAPS | 1U << EXPORT_XRK |
               1U << EXPORT_GPX | 1U << EXPORT_AIM_CSV,
    .write = write_export,
};
