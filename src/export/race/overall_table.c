/* An event's and a season's standings as tables of text. */
#include "src/export/race/results.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/race/overall.h"

static void put_driver(struct text_table *table, int position, const struct entrant *driver)
{
    results_put_place(table, position);
    text_table_put(table, "%s", driver->number);
    text_table_put(table, "%s", driver->name);
}

static void add_round_titles(struct text_table *table, const char *prefix, int count)
{
    for (int round = 0; round < count; round++)
        text_table_add_title(table, "%s%d", prefix, round + 1);
}

/* A spreadsheet would read a dropped "(2)" as minus two. */
static void put_rounds(struct text_table *table, const struct stage_format *stage,
                       struct tally tally, int count, enum table_reader reader)
{
    char text[SCORE_TEXT_SIZE];
    if (reader == FOR_SPREADSHEETS)
        memset(tally.is_dropped, 0, sizeof tally.is_dropped);
    for (int round = 0; round < count; round++)
        text_table_put(table, "%s", stage_round_text(text, stage, &tally, round));
}

static const char *note_on(const struct overall *row)
{
    return row->is_marked ? "provisional: marked in a race" : "";
}

/* A single round or leg would only say again what the total does. */
static int rounds_shown(const struct stage_format *stage)
{
    return stage->rounds > 1 ? stage->rounds : 0;
}

struct text_table overall_table(const struct meeting *meeting, size_t class_index)
{
    const struct stage_format *stages = meeting->classes[class_index].format.stages;
    const struct stage_format *qualifying = &stages[STAGE_QUALIFYING],
                              *heats = &stages[STAGE_HEATS], *finals = &stages[STAGE_FINALS];
    const bool is_mixed = !meeting->plan.classes_are_apart;
    struct text_table table = text_table_titled((const char *const[]){
        "Pos", "Car", "Driver", "Class", "In class", "Final",
        heats->scoring == SCORE_POINTS ? "Points" : "Total", "Qualifying", "Best", NULL});
    add_round_titles(&table, "Leg ", rounds_shown(finals));
    add_round_titles(&table, "R", heats->rounds);
    add_round_titles(&table, "Q", rounds_shown(qualifying));
    text_table_add_title(&table, "Note");

    size_t count;
    struct overall *rows = overall_of(meeting, class_index, OVERALL_RESULT, &count);
    for (const struct overall *row = rows; row < rows + count; row++) {
        char text[SCORE_TEXT_SIZE];
        put_driver(&table, row->position, &row->participant->driver);
        text_table_put(&table, "%s", is_mixed ? row->participant->driver.class_name : "");
        results_put_place(&table, is_mixed ? row->class_position : 0);
        text_table_put(&table, "%s", overall_final_text(text, row));
        text_table_put(&table, "%s",
                       heats->rounds > 0 ? stage_total_text(text, heats, &row->rounds) : "");
        text_table_put(&table, "%s",
                       qualifying->rounds > 0 ? stage_total_text(text, qualifying, &row->qualifying)
                                              : "");
        results_put_time(&table, row->best_us, FOR_PEOPLE);
        put_rounds(&table, finals, row->legs, rounds_shown(finals), FOR_PEOPLE);
        put_rounds(&table, heats, row->rounds, heats->rounds, FOR_PEOPLE);
        put_rounds(&table, qualifying, row->qualifying, rounds_shown(qualifying), FOR_PEOPLE);
        text_table_put(&table, "%s", note_on(row));
    }
    free(rows);
    return text_table_finished(table, FOR_PEOPLE);
}

struct sheet_shape {
    int rounds;
    bool has_notes;
    bool has_totals; /* something counts other than points in the heats and a lap in qualifying */
};

static struct sheet_shape shape_of(const struct meeting *meeting)
{
    struct sheet_shape shape = {.has_notes = overall_is_provisional(meeting)};
    for (size_t i = 0; i < meeting->class_count; i++) {
        const struct stage_format *stages = meeting->classes[i].format.stages;
        const struct stage_format *qualifying = &stages[STAGE_QUALIFYING],
                                  *heats = &stages[STAGE_HEATS];
        shape.rounds = heats->rounds > shape.rounds ? heats->rounds : shape.rounds;
        shape.has_totals |= (heats->rounds > 0 && heats->scoring != SCORE_POINTS) ||
                            (qualifying->rounds > 0 && (qualifying->scoring != SCORE_BEST_LAP ||
                                                        stage_counted(qualifying) > 1));
    }
    return shape;
}

static void put_count(struct text_table *table, bool is_shown, int32_t count)
{
    text_table_put(table, is_shown ? "%d" : "%.0d", is_shown ? count : 0);
}

static void put_total(struct text_table *table, const struct stage_format *stage,
                      struct score total)
{
    put_count(table, total.has_raced && stage->scoring != SCORE_POINTS, total.count);
    results_put_time(table, total.time_us > 0 ? total.time_us : NO_TIME, FOR_SPREADSHEETS);
}

static void put_sheet_row(struct text_table *table, const struct overall *row,
                          const struct stage_format *stages, struct sheet_shape shape)
{
    const struct stage_format *qualifying = &stages[STAGE_QUALIFYING],
                              *heats = &stages[STAGE_HEATS];
    char text[OVERALL_TEXT_SIZE];
    put_driver(table, row->position, &row->participant->driver);
    text_table_put(table, "%s", row->participant->driver.class_name);
    results_put_place(table, row->class_position);
    text_table_put(table, "%s", overall_final_text(text, row));
    put_count(table, heats->scoring == SCORE_POINTS, row->rounds.total.count);
    results_put_time(table, row->qualifying_us, FOR_SPREADSHEETS);
    results_put_time(table, row->best_us, FOR_SPREADSHEETS);
    put_rounds(table, heats, row->rounds, shape.rounds, FOR_SPREADSHEETS);
    if (shape.has_notes)
        text_table_put(table, "%s", note_on(row));
    if (!shape.has_totals)
        return;
    put_total(table, heats, row->rounds.total);
    put_total(table, qualifying, row->qualifying.total);
    put_count(table, qualifying->rounds > 0 && qualifying->scoring == SCORE_POINTS,
              row->qualifying.total.count);
}

struct text_table overall_sheet(const struct meeting *meeting)
{
    static const char *const totals[] = {"laps", "total_s", "qualifying_laps", "qualifying_total_s",
                                         "qualifying_points"};
    const struct sheet_shape shape = shape_of(meeting);
    struct text_table table = text_table_titled(
        (const char *const[]){"position", "number", "driver", "class", "class_position", "final",
                              "points", "qualifying_s", "best_s", NULL});
    add_round_titles(&table, "round_", shape.rounds);
    if (shape.has_notes)
        text_table_add_title(&table, "note");
    for (size_t i = 0; shape.has_totals && i < COUNT_OF(totals); i++)
        text_table_add_title(&table, "%s", totals[i]);
    for (size_t class_index = 0; class_index < meeting->class_count; class_index++) {
        size_t count;
        struct overall *rows = overall_of(meeting, class_index, OVERALL_RESULT, &count);
        for (size_t i = 0; i < count; i++)
            put_sheet_row(&table, &rows[i], meeting->classes[class_index].format.stages, shape);
        free(rows);
    }
    return table;
}

struct text_table season_text_table(const struct season_table *season, size_t first, size_t count,
                                    enum table_reader reader)
{
    static const char *const titles[][7] = {
        [FOR_SPREADSHEETS] = {"position", "number", "driver", "class", "points", "provisional"},
        [FOR_PEOPLE] = {"Pos", "Car", "Driver", "Points"}};
    struct text_table table = text_table_titled(titles[reader]);
    char text[SCORE_TEXT_SIZE];
    for (size_t i = 0; i < season->season.meeting_count; i++)
        if (reader == FOR_PEOPLE)
            text_table_add_title(&table, "%s",
                                 format_date(text, "%d %b", season->rounds[i].wall_us));
        else
            text_table_add_title(&table, "event_%d", (int)season->season.meetings[i]);
    for (size_t index = first; index < first + count; index++) {
        struct season_row row = season->rows[index];
        put_driver(&table, row.position, &row.driver);
        if (reader == FOR_SPREADSHEETS)
            text_table_put(&table, "%s", row.driver.class_name);
        text_table_put(&table, "%d", row.total);
        if (reader == FOR_SPREADSHEETS) {
            text_table_put(&table, "%s", season_is_provisional(season) ? "yes" : "no");
            memset(row.is_dropped, 0, sizeof row.is_dropped);
        }
        for (size_t i = 0; i < season->season.meeting_count; i++)
            text_table_put(&table, "%s", season_points_text(text, &row, i));
    }
    return text_table_finished(table, reader);
}
