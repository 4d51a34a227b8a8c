/* Races, race events and seasons, for `history` and `export`. */
#include "src/cli/stored.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/export/race/results.h"
#include "src/race/finals.h"
#include "src/store/race_history.h"
#include "src/store/seasons.h"

#include <inttypes.h>

static enum exit_status outcome(bool ok, const struct error *error)
{
    return ok ? STATUS_OK : command_fail(STATUS_FAILED, "%s", error->text);
}

static enum results_format results_format(enum export_format format)
{
    static const enum results_format formats[] = {[EXPORT_CSV] = RESULTS_CSV,
                                                  [EXPORT_JSON] = RESULTS_JSON,
                                                  [EXPORT_HTML] = RESULTS_HTML,
                                                  [EXPORT_LAPS] = RESULTS_LAPS};
    return formats[format];
}

static const char *race_summary_remark(const struct race_summary *race)
{
    if (race->was_aborted)
        return " (aborted)";
    return race->is_replaced ? " (replaced)" : "";
}

static void list_race(const struct race_summary *race, json_t *list)
{
    char time[TIME_TEXT_SIZE];
    if (!list) {
        printf("races  %" PRId64 "  %s  %s  %s%s  %d car%s  %s%s\n", race->id,
               format_date(time, DATE_FOR_PEOPLE, race->started_wall_us), race->device, race->title,
               race_summary_remark(race), race->cars, plural((size_t)race->cars), race->winner,
               race->has_marks ? " (provisional)" : "");
        return;
    }
    json_t *json =
        allocated(json_pack("{ss sI si si sb}", "kind", "races", "race", (json_int_t)race->id,
                            "cars", race->cars, "laps", race->laps, "aborted", race->was_aborted));
    json_put(json, "time", json_text(format_date(time, DATE_FOR_JSON, race->started_wall_us)));
    json_put(json, "device", json_text(race->device));
    json_put(json, "title", json_text(race->title));
    json_put(json, "winner", json_text(*race->winner ? race->winner : NULL));
    json_put(json, "provisional", json_boolean(race->has_marks));
    json_put(json, "replaced", json_boolean(race->is_replaced));
    json_put(json, "best_ms", results_time_json(race->best_us));
    json_push(list, json);
}

static enum exit_status list_races(const struct app *app, json_t *list)
{
    struct race_history history = {0};
    struct error error;
    bool ok = race_history_load(app->store, &history, &error);
    for (size_t i = history.race_count; i-- > 0;)
        list_race(&history.races[i], list);
    race_history_free(&history);
    return outcome(ok, &error);
}

static bool read_id(const char *which, const char *noun, int64_t *id, struct error *error)
{
    if (which)
        return text_to_integer(which, id) ||
               fail_with(error, "\"%s\" is not the number of a %s; see pitwall history", which,
                         noun);
    return *id > 0 || fail_with(error, "no %s is stored", noun);
}

/* Without `which`, the latest. */
static bool load_race(const struct app *app, const char *which, struct stored_race *stored,
                      struct error *error)
{
    int64_t id = 0;
    return races_latest_id(app->store, NULL, OWNER_ANY, &id, error) &&
           read_id(which, "race", &id, error) && races_load(app->store, id, stored, error);
}

static enum exit_status show_race(const struct app *app, const char *which)
{
    struct stored_race stored;
    struct error error;
    if (!load_race(app, which, &stored, &error))
        return outcome(false, &error);
    race_print(stored.race);
    race_free(stored.race);
    return STATUS_OK;
}

static enum exit_status write_race(const struct app *app, const char *which,
                                   enum export_format format, struct buffer *out)
{
    struct stored_race stored;
    struct error error;
    if (!load_race(app, which, &stored, &error))
        return outcome(false, &error);
    results_write_race(out, &stored, results_format(format));
    race_free(stored.race);
    return STATUS_OK;
}

const struct stored_kind stored_races = {
    .name = "races",
    .which = "[NUMBER]",
    .summary = "races, with their results",
    .list = list_races,
    .show = show_race,
    .formats = 1U << EXPORT_CSV | 1U << EXPORT_JSON | 1U << EXPORT_HTML | 1U << EXPORT_LAPS,
    .write = write_race,
};

static void list_meeting(const struct meeting_summary *meeting, json_t *list)
{
    char time[TIME_TEXT_SIZE];
    format_date(time, list ? DATE_FOR_JSON : DATE_FOR_PEOPLE, meeting->wall_us);
    if (list)
        json_push(list, json_pack("{ss sI ss so si}", "kind", "race-events", "event",
                                  (json_int_t)meeting->id, "time", time, "title",
                                  json_text(meeting->name), "drivers", meeting->drivers));
    else
        printf("race-events  %" PRId64 "  %s  %s  %d drivers\n", meeting->id, time, meeting->name,
               meeting->drivers);
}

static enum exit_status list_meetings(const struct app *app, json_t *list)
{
    struct error error;
    struct meeting_list stored;
    const bool ok = meeting_list_load(app->store, &stored, &error);
    for (size_t i = 0; i < stored.count; i++)
        list_meeting(&stored.meetings[i], list);
    free(stored.meetings);
    return outcome(ok, &error);
}

static struct meeting *load_meeting(const struct app *app, const char *which, struct error *error)
{
    struct meeting_list stored;
    const bool ok = meeting_list_load(app->store, &stored, error);
    int64_t id = stored.count > 0 ? stored.meetings[0].id : 0;
    free(stored.meetings);
    return ok && read_id(which, "race event", &id, error) ? meeting_load(app->store, id, error)
                                                          : NULL;
}

static enum exit_status show_meeting(const struct app *app, const char *which)
{
    struct error error;
    struct meeting *meeting = load_meeting(app, which, &error);
    if (!meeting)
        return outcome(false, &error);
    for (size_t i = 0; i < meeting->class_count; i++) {
        if (meeting->plan.classes_are_apart)
            printf("%s%s\n", i > 0 ? "\n" : "", class_title(&meeting->classes[i]));
        text_table_print(overall_table(meeting, i));
    }
    for (size_t i = 0; i < meeting->heat_count; i++) {
        char tie[TIE_TEXT_SIZE];
        if (meeting->heats[i].number == 0 && *finals_tie_text(tie, meeting, &meeting->heats[i]))
            puts(tie);
    }
    meeting_free(meeting);
    return STATUS_OK;
}

static enum exit_status write_meeting(const struct app *app, const char *which,
                                      enum export_format format, struct buffer *out)
{
    struct error error;
    struct meeting *meeting = load_meeting(app, which, &error);
    struct race_list list = meeting ? meeting_races(meeting) : (struct race_list){0};
    const bool ok = meeting && race_list_load(app->store, &list, &error);
    if (ok)
        results_write_meeting(out, meeting, &list, results_format(format));
    race_list_free(&list);
    meeting_free(meeting);
    return outcome(ok, &error);
}

const struct stored_kind stored_meetings = {
    .name = "race-events",
    .which = "[NUMBER]",
    .summary = "race events, such as club nights",
    .list = list_meetings,
    .show = show_meeting,
    .formats = 1U << EXPORT_CSV | 1U << EXPORT_JSON | 1U << EXPORT_HTML,
    .write = write_meeting,
};

static enum exit_status list_seasons(const struct app *app, json_t *list)
{
    struct error error;
    struct season_list stored;
    const bool ok = season_list_load(app->store, &stored, &error);
    for (size_t i = 0; i < stored.count; i++) {
        const struct season *season = &stored.seasons[i];
        if (list)
            json_push(list, json_pack("{ss sI so si}", "kind", "seasons", "season",
                                      (json_int_t)season->id, "title", json_text(season->name),
                                      "events", (int)season->meeting_count));
        else
            printf("seasons  %" PRId64 "  %s  %zu event%s\n", season->id, season->name,
                   season->meeting_count, plural(season->meeting_count));
    }
    free(stored.seasons);
    return outcome(ok, &error);
}

/* By its number or its name; without `which`, the latest. */
static bool load_season(const struct app *app, const char *which, struct season_table *table,
                        struct error *error)
{
    struct season_list stored;
    const struct season *found = NULL;
    int64_t id = 0;
    bool ok = season_list_load(app->store, &stored, error);
    const bool is_number = which && text_to_integer(which, &id);
    for (size_t i = 0; i < stored.count && !(is_number && found && found->id == id); i++)
        if (!which || stored.seasons[i].id == id ||
            names_compare(stored.seasons[i].name, which) == 0)
            found = &stored.seasons[i];
    if (ok && !found)
        ok = which ? fail_with(error, "there is no season %s; pitwall history seasons lists them",
                               which)
                   : fail_with(error, "no season is stored");
    ok = ok && season_table_load(app->store, found, table, error);
    free(stored.seasons);
    return ok;
}

static enum exit_status show_season(const struct app *app, const char *which)
{
    struct error error;
    struct season_table table = {0};
    char text[SEASON_TEXT_SIZE];
    const bool ok = load_season(app, which, &table, &error);
    if (ok)
        printf("%s: %s\n", table.season.name, season_describe(text, &table));
    for (size_t first = 0; ok && first < table.row_count;
         first += season_class_size(&table, first)) {
        const char *class_name = table.rows[first].driver.class_name;
        printf("\n%s%s", class_name, *class_name ? "\n" : "");
        text_table_print(
            season_text_table(&table, first, season_class_size(&table, first), FOR_PEOPLE));
    }
    season_table_free(&table);
    return outcome(ok, &error);
}

static enum exit_status write_season(const struct app *app, const char *which,
                                     enum export_format format, struct buffer *out)
{
    struct error error;
    struct season_table table = {0};
    const bool ok = load_season(app, which, &table, &error);
    if (ok)
        results_write_season(out, &table, results_format(format));
    season_table_free(&table);
    return outcome(ok, &error);
}

const struct stored_kind stored_seasons = {
    .name = "seasons",
    .which = "[NUMBER]",
    .summary = "championships over several race events",
    .list = list_seasons,
    .show = show_season,
    .formats = 1U << EXPORT_CSV | 1U << EXPORT_JSON | 1U << EXPORT_HTML,
    .write = write_season,
};
