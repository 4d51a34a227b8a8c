/* Results as tables of text. */
#include "src/export/race/results.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/race/corrections.h"
#include "src/race/overall.h"
#include "src/race/pit_stops.h"
#include "src/race/standings.h"
#include "src/race/stints.h"
#include "src/race/teams.h"

#include <string.h>

void results_put_place(struct text_table *table, int place)
{
    text_table_put(table, "%.0d", place);
}

void results_put_time(struct text_table *table, int64_t time_us, enum table_reader reader)
{
    char text[TIME_TEXT_SIZE] = "";
    if (time_us != NO_TIME && reader == FOR_PEOPLE)
        format_duration(text, time_us, 3);
    else if (time_us != NO_TIME)
        text_format(text, sizeof text, "%.3f", (double)us_to_ms(time_us) / 1000);
    text_table_put(table, "%s", text);
}

static void put_gap_and_mark(struct text_table *table, const struct race *race,
                             const struct standing *standing)
{
    const struct gap gap = standing->gap;
    text_table_put(table, standing->position ? "%d" : "%.0d", gap.laps);
    results_put_time(table, gap.laps > 0 ? NO_TIME : gap.time_us, FOR_SPREADSHEETS);
    text_table_put(table, "%s", mark_names[car_mark(race, standing->car).kind].key);
}

/* The time is blank unless every stop has one. */
static void put_pit_stops(struct text_table *table, struct pit_totals stops,
                          enum table_reader reader)
{
    text_table_put(table, "%d", stops.count);
    results_put_time(table,
                     stops.count > 0 && stops.timed_count == stops.count ? stops.timed_us : NO_TIME,
                     reader);
}

struct text_table results_table(const struct race *race, enum table_reader reader)
{
    static const char *const titles[][15] = {
        [FOR_SPREADSHEETS] = {"position", "number", "driver", "class", "class_position", "laps",
                              "total_s", "best_s", "consecutive_s", "id", "note", "gap_laps",
                              "gap_s", "mark"},
        [FOR_PEOPLE] = {"Pos", "Car", "Driver", "Class", "In class", "Laps", "Total", "Best",
                        "In a row", "Gap", "Note"}};
    struct text_table table = text_table_titled(titles[reader]);
    if (race->pit_stop_count > 0) {
        text_table_add_title(&table, "%s", reader == FOR_PEOPLE ? "Stops" : "pit_stops");
        text_table_add_title(&table, "%s", reader == FOR_PEOPLE ? "In the pits" : "pit_s");
    }
    struct standing *standings = standings_of(race);
    for (size_t i = 0; i < race->car_count; i++) {
        const struct car *car = standings[i].car;
        char text[CORRECTION_TEXT_SIZE];
        results_put_place(&table, standings[i].position);
        text_table_put(&table, "%s", car_number(car));
        text_table_put(&table, "%s", car->driver.name);
        text_table_put(&table, "%s", car->driver.class_name);
        results_put_place(&table, standings_class_position(standings, i));
        text_table_put(&table, "%d", car_laps(car));
        results_put_time(&table, car->start_was_missed ? NO_TIME : car_total_us(car), reader);
        results_put_time(&table, car->best_us, reader);
        results_put_time(&table, car->window_us, reader);
        text_table_put(&table, "%s",
                       reader == FOR_PEOPLE ? gap_format(text, standings[i].gap) : car->id);
        text_table_put(&table, "%s", car_note(text, race, car));
        if (reader == FOR_SPREADSHEETS)
            put_gap_and_mark(&table, race, &standings[i]);
        if (race->pit_stop_count > 0)
            put_pit_stops(&table, pit_totals_of(race, car), reader);
    }
    free(standings);
    return text_table_finished(table, reader);
}

struct text_table crews_table(const struct race *race)
{
    struct text_table table = text_table_titled(
        (const char *const[]){"Team", "Driver", "Stints", "Laps", "Time", "Best", NULL});
    struct standing *standings = standings_of(race);
    for (size_t i = 0; i < race->car_count; i++) {
        const struct car *car = standings[i].car;
        size_t count = 0;
        struct stint *people =
            is_team_id(car->driver.id) ? stints_by_person(race, car, &count) : NULL;
        for (size_t j = 0; j < count; j++) {
            text_table_put(&table, "%s", car->driver.name);
            text_table_put(&table, "%s", *people[j].person ? people[j].person : "not named");
            text_table_put(&table, "%d", people[j].count);
            text_table_put(&table, "%d", people[j].laps);
            results_put_time(&table, people[j].time_us, FOR_PEOPLE);
            results_put_time(&table, people[j].best_us, FOR_PEOPLE);
        }
        free(people);
    }
    free(standings);
    return table;
}

static const char *person_of_lap(const struct stint *stints, size_t count,
                                 const struct crossing *crossing)
{
    while (crossing->verdict == VERDICT_LAP && count-- > 0)
        if (stints[count].first_lap <= crossing->lap)
            return stints[count].person;
    return "";
}

struct text_table laps_table(const struct race *race)
{
    struct text_table table = text_table_titled((const char *const[]){
        "id", "number", "driver", "crossing", "lap", "lap_s", "race_s", "note", NULL});
    if (race_has_teams(race))
        text_table_add_title(&table, "driven_by");
    for (size_t i = 0; i < race->car_count; i++) {
        const struct car *car = race->cars[i];
        size_t stint_count = 0;
        struct stint *stints = race_has_teams(race) ? stints_of(race, car, &stint_count) : NULL;
        for (size_t j = 0; j < car->crossing_count; j++) {
            const struct crossing *crossing = &car->crossings[j];
            text_table_put(&table, "%s", car->id);
            text_table_put(&table, "%s", car_number(car));
            text_table_put(&table, "%s", car->driver.name);
            text_table_put(&table, "%zu", j + 1);
            results_put_place(&table, crossing->verdict == VERDICT_LAP ? crossing->lap : 0);
            results_put_time(&table, crossing->lap_us, FOR_SPREADSHEETS);
            results_put_time(&table, crossing->race_us, FOR_SPREADSHEETS);
            text_table_put(&table, "%s", crossing_note(crossing));
            if (stints)
                text_table_put(&table, "%s", person_of_lap(stints, stint_count, crossing));
        }
        free(stints);
    }
    return table;
}

struct text_table roster_table(const struct roster *roster)
{
    struct text_table table = text_table_titled(
        (const char *const[]){"Name", "Number", "Class", "Transponders", "SCX car", NULL});
    const bool has_teams = roster_has_teams(roster);
    if (has_teams)
        text_table_add_title(&table, "Team");
    for (size_t i = 0; i < roster->count; i++) {
        const struct member *member = &roster->members[i];
        char transponders[TRANSPONDERS_TEXT_SIZE], classes[CLASSES_TEXT_SIZE];
        text_table_put(&table, "%s", member->entrant.name);
        text_table_put(&table, "%s", member->entrant.number);
        text_table_put(&table, "%s", member_classes(classes, member));
        text_table_put(&table, "%s", member_transponders(transponders, member));
        results_put_place(&table, member->scx_car);
        if (has_teams)
            text_table_put(&table, "%s", member->team);
    }
    return table;
}
