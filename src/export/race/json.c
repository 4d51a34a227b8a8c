/* Results as JSON. */
#include "src/export/race/results.h"

#include "src/base/clock.h"
#include "src/race/corrections.h"
#include "src/race/flags.h"
#include "src/race/overall.h"
#include "src/race/pit_stops.h"
#include "src/race/standings.h"
#include "src/race/stints.h"
#include "src/race/teams.h"

json_t *results_time_json(int64_t time_us)
{
    return time_us == NO_TIME ? json_null() : json_integer(us_to_ms(time_us));
}

static json_t *place_json(int place)
{
    return place ? json_integer(place) : json_null();
}

static json_t *text_or_null(const char *text)
{
    return json_text(*text ? text : NULL);
}

static void put_driver(json_t *json, const struct entrant *driver, int class_position)
{
    json_put(json, "driver", text_or_null(driver->name));
    json_put(json, "number", text_or_null(driver->number));
    json_put(json, "class", text_or_null(driver->class_name));
    json_put(json, "class_position", place_json(class_position));
}

/* In laps or in time, as people are shown it. */
static void put_gap(json_t *json, const struct standing *standing)
{
    const struct gap gap = standing->gap;
    json_put(json, "gap_laps", standing->position ? json_integer(gap.laps) : json_null());
    json_put(json, "gap_ms", results_time_json(gap.laps > 0 ? NO_TIME : gap.time_us));
}

static json_t *crossings_json(const struct car *car, size_t first)
{
    json_t *list = allocated(json_array());
    for (size_t i = first; i < car->crossing_count; i++) {
        const struct crossing *crossing = &car->crossings[i];
        json_t *json = allocated(json_object());
        json_put(json, "lap", place_json(crossing->verdict == VERDICT_LAP ? crossing->lap : 0));
        json_put(json, "lap_ms", results_time_json(crossing->lap_us));
        json_put(json, "race_ms", results_time_json(crossing->race_us));
        json_put(json, "note", text_or_null(crossing_note(crossing)));
        json_push(list, json);
    }
    return list;
}

/* Frees the stints. */
static json_t *stints_json(struct stint *stints, const size_t *count, bool are_summed)
{
    json_t *list = allocated(json_array());
    for (size_t i = 0; i < *count; i++) {
        json_t *json = allocated(json_object());
        json_put(json, "driver", text_or_null(stints[i].person));
        json_put(json, are_summed ? "stints" : "first_lap",
                 json_integer(are_summed ? stints[i].count : stints[i].first_lap));
        json_put(json, "laps", json_integer(stints[i].laps));
        json_put(json, "time_ms", results_time_json(stints[i].time_us));
        json_put(json, "best_ms", results_time_json(stints[i].best_us));
        json_push(list, json);
    }
    free(stints);
    return list;
}

static void put_endurance(json_t *json, const struct race *race, const struct car *car)
{
    size_t count = 0;
    if (is_team_id(car->driver.id)) {
        json_put(json, "stints", stints_json(stints_of(race, car, &count), &count, false));
        json_put(json, "crew", stints_json(stints_by_person(race, car, &count), &count, true));
    }
    if (race->pit_stop_count == 0)
        return;
    json_t *stops = allocated(json_array());
    for (const struct pit_stop *stop = NULL; (stop = pit_stop_next(race, car, stop));)
        json_push(stops, json_pack("{so so}", "race_ms", results_time_json(stop->from_us),
                                   "time_ms", results_time_json(stop->length_us)));
    json_put(json, "pit_stops", stops);
}

static json_t *standings_json(const struct race *race, bool with_crossings)
{
    json_t *list = allocated(json_array());
    struct standing *standings = standings_of(race);
    for (size_t i = 0; i < race->car_count; i++) {
        const struct car *car = standings[i].car;
        json_t *json = allocated(json_object());
        json_put(json, "position", place_json(standings[i].position));
        json_put(json, "id", json_text(car->id));
        json_put(json, "laps", json_integer(car_laps(car)));
        json_put(json, "total_ms",
                 results_time_json(car->start_was_missed ? NO_TIME : car_total_us(car)));
        json_put(json, "best_ms", results_time_json(car->best_us));
        json_put(json, "best_lap", place_json(car->best_lap));
        json_put(json, "total_estimated", json_boolean(car->total_is_estimate));
        json_put(json, "finished", json_boolean(car->finished));
        put_driver(json, &car->driver, standings_class_position(standings, i));
        json_put(json, "penalty_laps", json_integer(car->penalty_laps));
        json_put(json, "penalty_ms", results_time_json(car->penalty_us));
        json_put(json, "disqualified", json_boolean(car->disqualified));
        put_gap(json, &standings[i]);
        json_put(json, "mark", text_or_null(mark_names[car_mark(race, car).kind].key));
        if (race->rules.ranking == RANK_CONSECUTIVE)
            json_put(json, "consecutive_ms", results_time_json(car->window_us));
        put_endurance(json, race, car);
        if (with_crossings)
            json_put(json, "crossings", crossings_json(car, 0));
        json_push(list, json);
    }
    free(standings);
    return list;
}

json_t *results_standings_json(const struct race *race)
{
    return standings_json(race, false);
}

json_t *results_outcome_json(const struct stored_race *stored, uint64_t rejected)
{
    const struct race *race = stored->race;
    return allocated(json_pack(
        "{so sb sI so}", "standings", race ? results_standings_json(race) : json_array(),
        "provisional", race && race_has_marks(race), "rejected_messages", (json_int_t)rejected,
        "race", id_is_stored(stored->id) ? json_integer(stored->id) : json_null()));
}

json_t *results_car_json(const struct car *car, size_t most)
{
    json_t *json = allocated(json_object());
    json_put(json, "id", json_text(car->id));
    json_put(json, "driver", text_or_null(car->driver.name));
    json_put(json, "best_ms", results_time_json(car->best_us));
    json_put(json, "crossings",
             crossings_json(car, car->crossing_count > most ? car->crossing_count - most : 0));
    return json;
}

json_t *results_race_json(const struct stored_race *stored)
{
    const struct race *race = stored->race;
    char text[CORRECTION_TEXT_SIZE];
    json_t *json = allocated(json_object());
    json_put(json, "race", json_integer(stored->id));
    json_put(json, "title", json_text(race_title(text, stored)));
    json_put(json, "time", json_text(format_date(text, DATE_FOR_JSON, stored->started_wall_us)));
    json_put(json, "device", json_text(stored->device));
    json_put(json, "track", text_or_null(stored->track));
    json_put(json, "rules", json_text(rules_describe(text, &race->rules)));
    json_put(json, "over", json_boolean(race_is_over(race)));
    json_put(json, "aborted", json_boolean(race->ending == ENDING_ABORTED));
    json_put(json, "provisional", json_boolean(race_has_marks(race)));
    json_put(json, "standings", standings_json(race, true));
    json_t *corrections = allocated(json_array());
    for (size_t i = 0; i < race->log_count; i++)
        if (entry_is_correction(&race->log[i]))
            json_push(corrections, json_text(correction_text(text, race, &race->log[i])));
    json_put(json, "corrections", corrections);
    return json;
}

static json_t *score_json(const struct stage_format *stage, struct score score)
{
    json_t *json = allocated(json_object());
    json_put(json, stage->scoring == SCORE_POINTS ? "points" : "laps", json_integer(score.count));
    if (stage->scoring != SCORE_POINTS && stage->scoring != SCORE_TOTAL_LAPS)
        json_put(json, "time_ms", results_time_json(score.count > 0 ? score.time_us : NO_TIME));
    return json;
}

static json_t *rounds_json(const struct stage_format *stage, const struct tally *tally)
{
    json_t *rounds = allocated(json_array());
    for (int round = 0; round < stage->rounds; round++) {
        json_t *json =
            tally->rounds[round].has_raced ? score_json(stage, tally->rounds[round]) : json_null();
        if (tally->rounds[round].has_raced)
            json_put(json, "dropped", json_boolean(tally->is_dropped[round]));
        json_push(rounds, json);
    }
    return rounds;
}

static json_t *overall_json(const struct overall *row, const struct stage_format *stages)
{
    const struct stage_format *qualifying = &stages[STAGE_QUALIFYING],
                              *heats = &stages[STAGE_HEATS];
    char text[OVERALL_TEXT_SIZE];
    json_t *json = allocated(json_object());
    json_put(json, "position", json_integer(row->position));
    put_driver(json, &row->participant->driver, row->class_position);
    json_put(json, "final", text_or_null(overall_final_text(text, row)));
    json_put(json, "points",
             heats->scoring == SCORE_POINTS ? json_integer(row->rounds.total.count) : json_null());
    json_put(json, "qualifying_ms", results_time_json(row->qualifying_us));
    json_put(json, "best_ms", results_time_json(row->best_us));
    json_put(json, "marked", json_boolean(row->is_marked));
    json_put(json, "rounds", rounds_json(heats, &row->rounds));
    json_put(json, "total", heats->rounds > 0 ? score_json(heats, row->rounds.total) : json_null());
    json_put(json, "qualifying_rounds", rounds_json(qualifying, &row->qualifying));
    json_put(json, "qualifying_total",
             qualifying->rounds > 0 ? score_json(qualifying, row->qualifying.total) : json_null());
    json_put(json, "legs", rounds_json(&stages[STAGE_FINALS], &row->legs));
    return json;
}

static json_t *meeting_json(const struct meeting *meeting)
{
    char time[TIME_TEXT_SIZE];
    json_t *json = allocated(json_object());
    json_put(json, "event", json_integer(meeting->id));
    json_put(json, "title", json_text(meeting->plan.name));
    json_put(json, "time", json_text(format_date(time, DATE_FOR_JSON, meeting->wall_us)));
    json_put(json, "over", json_boolean(meeting_is_over(meeting)));
    json_put(json, "provisional", json_boolean(overall_is_provisional(meeting)));
    json_t *standings = allocated(json_array());
    for (size_t class_index = 0; class_index < meeting->class_count; class_index++) {
        size_t count;
        struct overall *rows = overall_of(meeting, class_index, OVERALL_RESULT, &count);
        for (size_t i = 0; i < count; i++)
            json_push(standings,
                      overall_json(&rows[i], meeting->classes[class_index].format.stages));
        free(rows);
    }
    json_put(json, "classes_apart", json_boolean(meeting->plan.classes_are_apart));
    json_put(json, "standings", standings);
    return json;
}

static json_t *heat_json(const struct meeting *meeting, const struct heat *heat)
{
    static const char *const states[] = {[HEAT_WAITING] = "waiting",
                                         [HEAT_RUNNING] = "running",
                                         [HEAT_DONE] = "done",
                                         [HEAT_SKIPPED] = "skipped"};
    char title[HEAT_TITLE_SIZE];
    json_t *json = allocated(json_object()), *drivers = allocated(json_array());
    for (int seat = 0; seat < heat_seat_count(heat); seat++) {
        const struct entrant *driver = heat_driver(meeting, heat, seat);
        if (!driver)
            continue;
        const struct heat_result *result = heat_result_of(heat, heat->drivers[seat]);
        json_t *row = allocated(json_object());
        json_put(row, "seat", json_integer(seat + 1));
        json_put(row, "driver", json_text(driver->name));
        json_put(row, "position", place_json(result ? result->place : 0));
        json_put(row, "laps", result ? json_integer(result->laps) : json_null());
        json_put(row, "total_ms", results_time_json(result ? result->total_us : NO_TIME));
        json_put(row, "best_ms", results_time_json(result ? result->best_us : NO_TIME));
        json_put(row, "marked", json_boolean(result && result->is_marked));
        json_push(drivers, row);
    }
    json_put(json, "title", json_text(heat_title(title, meeting, heat)));
    json_put(json, "state",
             json_text(heat->id == meeting->called_heat && heat->state == HEAT_WAITING
                           ? "called"
                           : states[heat->state]));
    json_put(json, "drivers", drivers);
    return json;
}

json_t *results_programme_json(const struct meeting *meeting)
{
    json_t *json = meeting_json(meeting), *heats = allocated(json_array());
    for (size_t i = 0; i < meeting->heat_count; i++)
        json_push(heats, heat_json(meeting, &meeting->heats[i]));
    json_put(json, "heats", heats);
    return json;
}

void results_meeting_json(struct buffer *out, const struct meeting *meeting,
                          const struct race_list *list)
{
    json_t *json = meeting_json(meeting);
    json_t *races = allocated(json_array());
    json_put(json, "races", races);
    for (size_t i = 0; i < list->count; i++)
        json_push(races, results_race_json(&list->races[i]));
    json_append_line(out, json);
}

static json_t *season_row_json(const struct season_row *row, size_t meeting_count)
{
    json_t *json = allocated(json_object()), *events = allocated(json_array());
    json_put(json, "position", json_integer(row->position));
    put_driver(json, &row->driver, row->position);
    json_put(json, "points", json_integer(row->total));
    for (size_t i = 0; i < meeting_count; i++)
        json_push(events, row->points[i] == NOT_THERE
                              ? json_null()
                              : json_pack("{si si sb}", "place", row->places[i], "points",
                                          row->points[i], "dropped", row->is_dropped[i]));
    json_put(json, "events", events);
    return json;
}

void results_season_json(struct buffer *out, const struct season_table *season)
{
    char time[TIME_TEXT_SIZE];
    json_t *json = allocated(json_object()), *events = allocated(json_array()),
           *standings = allocated(json_array());
    for (size_t i = 0; i < season->season.meeting_count; i++)
        json_push(events,
                  json_pack("{sI so ss sb}", "event", (json_int_t)season->season.meetings[i],
                            "title", json_text(season->rounds[i].name), "time",
                            format_date(time, DATE_FOR_JSON, season->rounds[i].wall_us),
                            "provisional", !season->rounds[i].is_settled));
    for (size_t i = 0; i < season->row_count; i++)
        json_push(standings, season_row_json(&season->rows[i], season->season.meeting_count));
    json_put(json, "season", json_integer(season->season.id));
    json_put(json, "title", json_text(season->season.name));
    json_put(json, "dropped", json_integer(season->season.dropped));
    json_put(json, "provisional", json_boolean(season_is_provisional(season)));
    json_put(json, "events", events);
    json_put(json, "standings", standings);
    json_append_line(out, json);
}
