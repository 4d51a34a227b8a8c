/* The library of kart recordings in `pitwall history` and `pitwall export`. */
#include "src/cli/stored.h"

#include "src/base/text.h"
#include "src/cli/mychron_print.h"
#include "src/cli/show.h"
#include "src/export/csv.h"
#include "src/export/kart/rows.h"

#include <inttypes.h>
#include <string.h>

static json_t *stored_json(const struct recording *recording)
{
    json_t *entry = allocated(
        json_pack("{ss sI}", "kind", stored_recordings.name, "id", (json_int_t)recording->id));
    allocated(json_object_update_new(entry, recording_json(recording)) == 0 ? entry : NULL);
    return entry;
}

static void list_one(void *list, struct recording *recording)
{
    if (recording->copy.path && list) {
        json_push(list, stored_json(recording));
    } else if (recording->copy.path) {
        printf("recordings  %4" PRId64 "  ", recording->id);
        print_recording(recording);
        putchar('\n');
    }
    free(recording->copy.path);
}

static enum exit_status visit_all(const struct app *app, recording_visitor *visit, void *context)
{
    struct error error;
    return recordings_each(app->store, visit, context, &error)
               ? STATUS_OK
               : command_fail(STATUS_FAILED, "%s", error.text);
}

static enum exit_status list_all(const struct app *app, json_t *list)
{
    return visit_all(app, list_one, list);
}

struct search {
    const char *which;
    char *path; /* of the last match */
    size_t matches;
};

static void match_one(void *context, struct recording *recording)
{
    struct search *search = context;
    const bool wants_latest = strcmp(search->which, "latest") == 0;
    int64_t id;
    if (recording->copy.path && (wants_latest || strcmp(search->which, recording->name) == 0 ||
                                 (text_to_integer(search->which, &id) && id == recording->id))) {
        free(search->path);
        search->path = xstrdup(recording->copy.path);
        search->matches = wants_latest ? 1 : search->matches + 1;
    }
    free(recording->copy.path);
}

/* The file of the recording with this number or name, for free(); or NULL, having said why. */
static char *find_file(const struct app *app, const char *which)
{
    struct search search = {.which = which};
    if (visit_all(app, match_one, &search) == STATUS_OK) {
        if (search.matches == 1)
            return search.path;
        command_fail(STATUS_FAILED,
                     "%s recording is \"%s\"; give its number from pitwall history recordings",
                     search.matches == 0 ? "no" : "more than one", which);
    }
    free(search.path);
    return NULL;
}

static enum exit_status show_one(const struct app *app, const char *which)
{
    struct app shown = *app;
    char *path = find_file(app, which);
    enum exit_status status =
        path ? shown_recording.show(&(struct invocation){.app = &shown}, path) : STATUS_FAILED;
    free(path);
    return status;
}

static void write_row(void *csv, struct recording *recording)
{
    struct recording_texts texts;
    char id[24], size[16], best[16] = "";
    recording_texts(&texts, recording, KART_METRIC);
    text_format(id, sizeof id, "%" PRId64, recording->id);
    text_format(size, sizeof size, "%u", recording->size);
    if (recording->best_ms)
        text_format(best, sizeof best, "%d", recording->best_ms);
    const char *const cells[] = {id,
                                 recording->name,
                                 recording->start,
                                 recording->driver,
                                 recording->track,
                                 texts.laps,
                                 best,
                                 texts.top_speed,
                                 size,
                                 recording_status(recording),
                                 recording->copy.path};
    if (!recording->copy.path)
        return;
    for (size_t i = 0; i < COUNT_OF(cells); i++)
        csv_cell(csv, cells[i]);
    csv_end_row(csv);
    free(recording->copy.path);
}

static enum exit_status write_index(const struct app *app, enum export_format format,
                                    struct buffer *out)
{
    static const char *const titles[] = {"id",    "name",   "time",    "driver",
                                         "track", "laps",   "best_ms", "top_speed_kmh",
                                         "size",  "status", "file"};
    if (format == EXPORT_JSON) {
        json_t *list = allocated(json_array());
        enum exit_status status = list_all(app, list);
        json_append_line(out, list);
        return status;
    }
    if (format != EXPORT_CSV)
        return command_fail(STATUS_USAGE, "name a recording by its number or name, or as latest");
    struct csv_writer csv = {.out = out};
    for (size_t i = 0; i < COUNT_OF(titles); i++)
        csv_cell(&csv, titles[i]);
    csv_end_row(&csv);
    return visit_all(app, write_row, &csv);
}

static enum exit_status write_one(const struct app *app, const char *which,
                                  enum export_format format, struct buffer *out)
{
    if (!which)
        return write_index(app, format, out);
    char *path = find_file(app, which);
    enum exit_status status = path ? shown_recording.write(app, path, format, out) : STATUS_FAILED;
    free(path);
    return status;
}

static void add_settings(struct settings *settings)
{
    shown_recording.add_settings(settings);
}

const struct stored_kind stored_recordings = {
    .name = "recordings",
    .which = "[WHICH]",
    .summary = "kart recordings; WHICH is a name or a number",
    .options = "kart-units",
    .export_options = "sample-rate only-lap",
    .add_settings = add_settings,
    .list = list_all,
    .show = show_one,
    .formats = 1U << EXPORT_CSV | 1U << EXPORT_JSON | 1U << EXPORT_LAPS | 1U << EXPORT_XRK |
               1U << EXPORT_GPX,
    .write = write_one,
};
