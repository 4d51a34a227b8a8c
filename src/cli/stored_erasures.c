/* The erase log, for `history` and `export`. */
#include "src/cli/stored.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/export/csv.h"
#include "src/store/erasures.h"

#include <string.h>

enum {
    COLUMN_COUNT = 8
};

static const char *const columns[COLUMN_COUNT] = {"time",    "device", "serial", "record",
                                                  "outcome", "file",   "sha256", "note"};

/* Rows go to the list or the CSV, whichever is set, or else to the terminal. */
struct output {
    const char *serial; /* only this unit's, if set */
    json_t *list;
    struct csv_writer csv;
};

static void put_row(struct output *output, const char *const cells[static COLUMN_COUNT])
{
    if (output->list) {
        json_t *object = allocated(json_pack("{ss}", "kind", "erasures"));
        for (size_t i = 0; i < COLUMN_COUNT; i++)
            json_put(object, columns[i], json_text(*cells[i] ? cells[i] : NULL));
        json_push(output->list, object);
    } else if (output->csv.out) {
        for (size_t i = 0; i < COLUMN_COUNT; i++)
            csv_cell(&output->csv, cells[i]);
        csv_end_row(&output->csv);
    } else {
        char line[1024];
        char clean[sizeof line];
        text_format(line, sizeof line, "erasures  %s  %s %s  %s  %s  %s%s%s", cells[0], cells[1],
                    cells[2], cells[3], cells[4], *cells[5] ? cells[5] : "no copy",
                    *cells[7] ? "  " : "", cells[7]);
        puts(text_clean(clean, sizeof clean, line, sizeof line));
    }
}

static void put_erasure(void *context, const struct erasure *erasure)
{
    struct output *output = context;
    char time[TIME_TEXT_SIZE];
    if (!output->serial || strcmp(output->serial, erasure->serial) == 0)
        put_row(output, (const char *const[]){format_date(time, DATE_FOR_JSON, erasure->wall_us),
                                              erasure->device, erasure->serial, erasure->record,
                                              erasure_outcome_name(erasure->outcome), erasure->file,
                                              erasure->sha256, erasure->note});
}

static enum exit_status put_all(const struct app *app, struct output *output)
{
    struct error error;
    return erasures_each(app->store, put_erasure, output, &error)
               ? STATUS_OK
               : command_fail(STATUS_FAILED, "%s", error.text);
}

static enum exit_status list(const struct app *app, json_t *entries)
{
    return put_all(app, &(struct output){.list = entries});
}

static enum exit_status show(const struct app *app, const char *serial)
{
    return put_all(app, &(struct output){.serial = serial});
}

static enum exit_status write_log(const struct app *app, const char *serial,
                                  enum export_format format, struct buffer *out)
{
    struct output output = {.serial = serial, .csv.out = out};
    if (format == EXPORT_JSON)
        output.list = allocated(json_array());
    else
        put_row(&output, columns);
    enum exit_status status = put_all(app, &output);
    if (output.list)
        json_append_line(out, output.list);
    return status;
}

const struct stored_kind stored_erasures = {
    .name = "erasures",
    .which = "[SERIAL]",
    .summary = "the log of what was erased from devices",
    .formats = 1U << EXPORT_CSV | 1U << EXPORT_JSON,
    .list = list,
    .show = show,
    .write = write_log,
};
