/* Results as JSON. */
#include "src/export/race/results.h"

#include "src/base/clock.h"
#include "src/race/corrections.h"
#include "src/race/flags.h"
#include "src/race/overall.h"
#include "src/race/standings.h"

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

static json_t *crossings_json(const struct car *car)
{
    json_t *list = allocated(json_array());
    for (size_t i = 0; i < car->crossing_count; i++) {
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
        if (with_crossings)
            json_put(json, "crossings", crossings_json(car));
        json_push(list, json);
    }
    free(standings);
    return list;
}

json_t *results_standings_json(const struct race *race)
{
    return standings_json(race, false);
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

static json_t *overall_json(const struct overall *row, int round_count)
{
    char text[OVERALL_TEXT_SIZE];
    json_t *json = allocated(json_object());
    json_put(json, "position", json_integer(row->position));
    put_driver(json, &row->participant->driver, row->class_position);
    json_put(json, "final", text_or_null(overall_final_text(text, row)));
    json_put(json, "points", json_integer(row->points));
    json_put(json, "qualifying_ms", results_time_json(row->qualifying_us));
    json_put(json, "best_ms", results_time_json(row->best_us));
    json_put(json, "marked", json_boolean(row->is_marked));
    json_t *rounds = allocated(json_array());
    for (int round = 0; round < round_count; round++)
        json_push(rounds, row->round_points[round] == NOT_RACED
                              ? json_null()
                              : json_pack("{si sb}", "points", row->round_points[round], "dropped",
                                          row->is_dropped[round]));
    json_put(json, "rounds", rounds);
    return json;
}

void results_meeting_json(struct buffer *out, const struct meeting *meeting,
                          const struct race_list *list)
{
    char time[TIME_TEXT_SIZE];
    json_t *json = allocated(json_object());
    json_put(json, "event", json_integer(meeting->id));
    json_put(json, "title", json_text(meeting->format.name));
    json_put(json, "time", json_text(format_date(time, DATE_FOR_JSON, meeting->wall_us)));
    json_put(json, "over", json_boolean(meeting_is_over(meeting)));
    json_put(json, "provisional", json_boolean(overall_is_provisional(meeting)));
    json_t *standings = allocated(json_array());
    struct overall *rows = overall_of(meeting, OVERALL_RESULT);
    for (size_t i = 0; i < meeting->participant_count; i++)
        json_push(standings, overall_json(&rows[i], meeting->format.stages[STAGE_HEATS].rounds));
    free(rows);
    json_put(json, "standings", standings);
    json_t *races = allocated(json_array());
    json_put(json, "races", races);
    for (size_t i = 0; i < list->count; i++)
        json_push(races, results_race_json(&list->races[i]));
    json_append_line(out, json);
}
