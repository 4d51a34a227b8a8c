/* Races and race events, for `history` and `export`. */
#include "src/cli/stored.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/export/race/results.h"
#include "src/store/race_history.h"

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

static void list_race(const struct race_summary *race, json_t *list)
{
    char time[TIME_TEXT_SIZE];
    if (!list) {
        printf("races  %" PRId64 "  %s  %s  %s%s  %d car%s  %s%s\n", race->id,
               format_date(time, DATE_FOR_PEOPLE, race->started_wall_us), race->device, race->title,
               race->was_aborted ? " (aborted)" : "", race->cars, plural((size_t)race->cars),
               race->winner, race->has_marks ? " (provisional)" : "");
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
    text_table_print(results_table(stored.race, FOR_PEOPLE));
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

static void list_meeting(const struct meeting *meeting, json_t *list)
{
    char time[TIME_TEXT_SIZE];
    format_date(time, list ? DATE_FOR_JSON : DATE_FOR_PEOPLE, meeting->wall_us);
    if (list)
        json_push(list, json_pack("{ss sI ss so si}", "kind", "race-events", "event",
                                  (json_int_t)meeting->id, "time", time, "title",
                                  json_text(meeting->format.name), "drivers",
                                  (int)meeting->participant_count));
    else
        printf("race-events  %" PRId64 "  %s  %s  %zu drivers\n", meeting->id, time,
               meeting->format.name, meeting->participant_count);
}

static enum exit_status list_meetings(const struct app *app, json_t *list)
{
    struct error error;
    int64_t id = INT64_MAX;
    bool ok = meeting_id_before(app->store, &id, &error);
    while (ok && id > 0) {
        struct meeting *meeting = meeting_load(app->store, id, &error);
        if (meeting)
            list_meeting(meeting, list);
        ok = meeting && meeting_id_before(app->store, &id, &error);
        meeting_free(meeting);
    }
    return outcome(ok, &error);
}

static struct meeting *load_meeting(const struct app *app, const char *which, struct error *error)
{
    int64_t id = INT64_MAX;
    return meeting_id_before(app->store, &id, error) && read_id(which, "race event", &id, error)
               ? meeting_load(app->store, id, error)
               : NULL;
}

static enum exit_status show_meeting(const struct app *app, const char *which)
{
    struct error error;
    struct meeting *meeting = load_meeting(app, which, &error);
    if (!meeting)
        return outcome(false, &error);
    text_table_print(overall_table(meeting, FOR_PEOPLE));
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
