/* The library of kart recordings in `pitwall history` and `pitwall export`. */
#include "src/cli/stored.h"

#include "src/base/period.h"
#include "src/base/text.h"
#include "src/cli/mychron_print.h"
#include "src/cli/show.h"
#include "src/export/csv.h"
#include "src/export/file.h"
#include "src/export/kart/rows.h"
#include "src/live/kart/team.h"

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
    struct recording *found; /* the last match */
    size_t matches;
};

static void match_one(void *context, struct recording *recording)
{
    struct search *search = context;
    const bool wants_latest = strcmp(search->which, "latest") == 0;
    int64_t id;
    if (recording->copy.path && (wants_latest || strcmp(search->which, recording->name) == 0 ||
                                 (text_to_integer(search->which, &id) && id == recording->id))) {
        free(search->found->copy.path);
        *search->found = *recording;
        search->matches = wants_latest ? 1 : search->matches + 1;
    } else {
        free(recording->copy.path);
    }
}

bool find_stored_recording(const struct app *app, const char *which, struct recording *found)
{
    struct search search = {.which = which, .found = found};
    *found = (struct recording){0};
    if (visit_all(app, match_one, &search) != STATUS_OK)
        return false;
    if (search.matches != 1)
        command_fail(STATUS_FAILED,
                     "%s recording is \"%s\"; give its number from pitwall history recordings",
                     search.matches == 0 ? "no" : "more than one", which);
    return search.matches == 1;
}

static enum exit_status show_one(const struct app *app, const char *which)
{
    struct app shown = *app;
    struct recording recording;
    const enum exit_status status =
        find_stored_recording(app, which, &recording)
            ? shown_recording.show(&(struct invocation){.app = &shown}, recording.copy.path)
            : STATUS_FAILED;
    free(recording.copy.path);
    return status;
}

static void write_row(void *csv, struct recording *recording)
{
    struct recording_texts texts;
    char id[24], size[16], best[16] = "";
    recording_texts(&texts, recording, KART_METRIC);
    text_format(id, sizeof id, "%" PRId64, recording->id);
    text_format(size, sizeof size, "%u", recording->size);
    if (recording_best_ms(recording))
        text_format(best, sizeof best, "%d", recording_best_ms(recording));
    const char *const cells[] = {id,
                                 recording->name,
                                 recording->start,
                                 recording_driver(recording),
                                 recording->track,
                                 texts.laps,
                                 best,
                                 texts.top_speed,
                                 size,
                                 recording_status(recording),
                                 recording->copy.path,
                                 recording_kart(recording),
                                 recording->notes.fields[NOTE_SPROCKETS],
                                 recording->notes.fields[NOTE_PRESSURES],
                                 recording->notes.fields[NOTE_REMARK]};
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
    static const char *const titles[] = {"id",   "name",    "time",          "driver",    "track",
                                         "laps", "best_ms", "top_speed_kmh", "size",      "status",
                                         "file", "kart",    "sprockets",     "pressures", "note"};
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
    struct recording recording;
    const enum exit_status status =
        find_stored_recording(app, which, &recording)
            ? shown_recording.write(app, recording.copy.path, format, out)
            : STATUS_FAILED;
    free(recording.copy.path);
    return status;
}

static bool write_into(const struct app *app, const char *folder, const char *which,
                       enum export_format format)
{
    static const char *const endings[][2] = {
        [EXPORT_CSV] = {"-channels", "csv"}, [EXPORT_JSON] = {"", "json"},
        [EXPORT_LAPS] = {"-laps", "csv"},    [EXPORT_XRK] = {"", "xrk"},
        [EXPORT_GPX] = {"", "gpx"},          [EXPORT_AIM_CSV] = {"-aim", "csv"}};
    struct recording recording;
    struct buffer contents = {0};
    char stem[RECORDING_STEM_SIZE], *path = NULL;
    struct error error;
    if (find_stored_recording(app, which, &recording) &&
        shown_recording.write(app, recording.copy.path, format, &contents) == STATUS_OK) {
        text_append(recording_stem(stem, &recording), sizeof stem, "%s", endings[format][0]);
        path = export_file_add(folder, stem, endings[format][1], &contents, &error);
        if (path)
            puts(path);
        else
            command_fail(STATUS_FAILED, "%s", error.text);
    }
    const bool is_written = path != NULL;
    free(path);
    free(recording.copy.path);
    buffer_free(&contents);
    return is_written;
}

static enum exit_status write_several(const struct invocation *invocation)
{
    const char *folder = settings_text(invocation->app->settings, "output");
    enum export_format format;
    if (!folder || strcmp(folder, "-") == 0)
        return command_fail(STATUS_USAGE, "several recordings need --output FOLDER");
    enum exit_status status = output_format(invocation, stored_recordings.formats, &format);
    for (size_t i = 0; status != STATUS_USAGE && i < invocation->operand_count; i++)
        if (!write_into(invocation->app, folder, invocation->operands[i], format))
            status = STATUS_FAILED;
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
               1U << EXPORT_GPX | 1U << EXPORT_AIM_CSV,
    .write = write_one,
    .write_several = write_several,
};

static void add_to_team(void *team, struct recording *recording)
{
    team_add(team, recording);
    free(recording->copy.path);
}

static enum exit_status load_team(const struct app *app, struct team *team)
{
    const enum exit_status status = visit_all(app, add_to_team, team);
    team_finish(team);
    return status;
}

static enum exit_status list_team(const struct app *app, json_t *list)
{
    struct team team = {0};
    const enum exit_status status = load_team(app, &team);
    if (!list && team.count > 0)
        text_table_print(team_table(&team));
    for (size_t i = 0; list && i < team.count; i++) {
        const struct team_kart *kart = &team.karts[i];
        char time[TIME_TEXT_SIZE];
        json_t *entry = allocated(json_object());
        json_put(entry, "kart", json_text(kart->name));
        json_put(entry, "serial", kart->serial ? json_integer(kart->serial) : json_null());
        json_put(entry, "driver", json_text(kart->driver));
        json_put(entry, "fetched", json_boolean(team_kart_is_fetched(&team, kart)));
        json_put(entry, "latest_copy",
                 json_text(kart->fetched_s > 0
                               ? format_civil_time(time, sizeof time, kart->fetched_s)
                               : NULL));
        json_push(list, entry);
    }
    free(team.karts);
    return status;
}

static enum exit_status write_team(const struct app *app, const char *which,
                                   enum export_format format, struct buffer *out)
{
    (void)which;
    struct team team = {0};
    json_t *list = format == EXPORT_JSON ? allocated(json_array()) : NULL;
    const enum exit_status status = list ? list_team(app, list) : load_team(app, &team);
    if (list)
        json_append_line(out, list);
    else
        text_table_write_csv(out, team_table(&team));
    free(team.karts);
    return status;
}

const struct stored_kind stored_karts = {
    .name = "karts",
    .summary = "which karts have been fetched since the last heat",
    .is_summary = true,
    .formats = 1U << EXPORT_CSV | 1U << EXPORT_JSON,
    .list = list_team,
    .write = write_team,
};
