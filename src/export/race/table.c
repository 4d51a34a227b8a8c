/* Results as tables of text. */
#include "src/export/race/results.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/export/csv.h"
#include "src/race/corrections.h"
#include "src/race/overall.h"
#include "src/race/standings.h"

#include <string.h>

PRINTF_LIKE(2, 3) static void put(struct text_table *table, const char *format, ...)
{
    char text[TRANSPONDERS_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    table->cells = xgrow(table->cells, &table->capacity, table->count + 1, sizeof(char *));
    table->cells[table->count++] = xstrdup(text);
}

static struct text_table titled(const char *const *titles)
{
    struct text_table table = {0};
    for (; *titles; titles++)
        put(&table, "%s", *titles);
    table.columns = table.count;
    return table;
}

/* Blank for 0. */
static void put_place(struct text_table *table, int place)
{
    put(table, "%.0d", place);
}

static void put_time(struct text_table *table, int64_t time_us, enum table_reader reader)
{
    char text[TIME_TEXT_SIZE] = "";
    if (time_us != NO_TIME && reader == FOR_PEOPLE)
        format_duration(text, time_us, 3);
    else if (time_us != NO_TIME)
        text_format(text, sizeof text, "%.3f", (double)us_to_ms(time_us) / 1000);
    put(table, "%s", text);
}

static const char *cell_at(const struct text_table *table, size_t row, size_t column)
{
    return table->cells[row * table->columns + column];
}

/* People need no column that is blank all the way down. */
static struct text_table finished(struct text_table table, enum table_reader reader)
{
    const size_t rows = table.columns > 0 ? table.count / table.columns : 0;
    if (reader == FOR_SPREADSHEETS || rows <= 1)
        return table;
    bool *is_used = xcalloc(table.columns, sizeof *is_used);
    for (size_t i = table.columns; i < table.count; i++)
        is_used[i % table.columns] |= *table.cells[i] != '\0';
    size_t kept = 0;
    for (size_t i = 0; i < table.count; i++)
        if (is_used[i % table.columns])
            table.cells[kept++] = table.cells[i];
        else
            free(table.cells[i]);
    free(is_used);
    table.count = kept;
    table.columns = kept / rows;
    return table;
}

struct text_table results_table(const struct race *race, enum table_reader reader)
{
    static const char *const titles[][15] = {
        [FOR_SPREADSHEETS] = {"position", "number", "driver", "class", "class_position", "laps",
                              "total_s", "best_s", "consecutive_s", "id", "note", "gap_laps",
                              "gap_s", "mark"},
        [FOR_PEOPLE] = {"Pos", "Car", "Driver", "Class", "In class", "Laps", "Total", "Best",
                        "In a row", "Gap", "Note"}};
    struct text_table table = titled(titles[reader]);
    struct standing *standings = standings_of(race);
    for (size_t i = 0; i < race->car_count; i++) {
        const struct car *car = standings[i].car;
        char text[CORRECTION_TEXT_SIZE];
        put_place(&table, standings[i].position);
        put(&table, "%s", car_number(car));
        put(&table, "%s", car->driver.name);
        put(&table, "%s", car->driver.class_name);
        put_place(&table, standings_class_position(standings, i));
        put(&table, "%d", car_laps(car));
        put_time(&table, car->start_was_missed ? NO_TIME : car_total_us(car), reader);
        put_time(&table, car->best_us, reader);
        put_time(&table, car->window_us, reader);
        put(&table, "%s", reader == FOR_PEOPLE ? gap_format(text, standings[i].gap) : car->id);
        put(&table, "%s", car_note(text, race, car));
        if (reader == FOR_PEOPLE)
            continue;
        const struct gap gap = standings[i].gap;
        put(&table, standings[i].position ? "%d" : "%.0d", gap.laps);
        put_time(&table, gap.laps > 0 ? NO_TIME : gap.time_us, reader);
        put(&table, "%s", mark_names[car_mark(race, car).kind].key);
    }
    free(standings);
    return finished(table, reader);
}

struct text_table overall_table(const struct meeting *meeting, enum table_reader reader)
{
    static const char *const titles[][10] = {
        [FOR_SPREADSHEETS] = {"position", "number", "driver", "class", "class_position", "final",
                              "points", "qualifying_s", "best_s"},
        [FOR_PEOPLE] = {"Pos", "Car", "Driver", "Class", "In class", "Final", "Points",
                        "Qualifying", "Best"}};
    const int rounds = meeting->format.stages[STAGE_HEATS].rounds;
    struct text_table table = titled(titles[reader]);
    for (int round = 0; round < rounds; round++, table.columns++)
        put(&table, "%s%d", reader == FOR_PEOPLE ? "R" : "round_", round + 1);
    const bool has_notes = overall_is_provisional(meeting);
    if (has_notes)
        put(&table, "%s", reader == FOR_PEOPLE ? "Note" : "note");
    table.columns += has_notes;
    struct overall *rows = overall_of(meeting, OVERALL_RESULT);
    for (size_t i = 0; i < meeting->participant_count; i++) {
        const struct overall *row = &rows[i];
        char text[OVERALL_TEXT_SIZE];
        put_place(&table, row->position);
        put(&table, "%s", row->participant->driver.number);
        put(&table, "%s", row->participant->driver.name);
        put(&table, "%s", row->participant->driver.class_name);
        put_place(&table, row->class_position);
        put(&table, "%s", overall_final_text(text, row));
        put(&table, "%d", row->points);
        put_time(&table, row->qualifying_us, reader);
        put_time(&table, row->best_us, reader);
        /* A spreadsheet would read a dropped "(2)" as minus two. */
        struct overall shown = *row;
        if (reader == FOR_SPREADSHEETS)
            memset(shown.is_dropped, 0, sizeof shown.is_dropped);
        for (int round = 0; round < rounds; round++)
            put(&table, "%s", overall_round_text(text, &shown, round));
        if (has_notes)
            put(&table, "%s", row->is_marked ? "provisional: marked in a race" : "");
    }
    free(rows);
    return finished(table, reader);
}

struct text_table laps_table(const struct race *race)
{
    struct text_table table = titled((const char *const[]){"id", "number", "driver", "crossing",
                                                           "lap", "lap_s", "race_s", "note", NULL});
    for (size_t i = 0; i < race->car_count; i++) {
        const struct car *car = race->cars[i];
        for (size_t j = 0; j < car->crossing_count; j++) {
            const struct crossing *crossing = &car->crossings[j];
            put(&table, "%s", car->id);
            put(&table, "%s", car_number(car));
            put(&table, "%s", car->driver.name);
            put(&table, "%zu", j + 1);
            put_place(&table, crossing->verdict == VERDICT_LAP ? crossing->lap : 0);
            put_time(&table, crossing->lap_us, FOR_SPREADSHEETS);
            put_time(&table, crossing->race_us, FOR_SPREADSHEETS);
            put(&table, "%s", crossing_note(crossing));
        }
    }
    return table;
}

struct text_table roster_table(const struct roster *roster)
{
    struct text_table table =
        titled((const char *const[]){"Name", "Number", "Class", "Transponders", "SCX car", NULL});
    for (size_t i = 0; i < roster->count; i++) {
        const struct member *member = &roster->members[i];
        char transponders[TRANSPONDERS_TEXT_SIZE];
        put(&table, "%s", member->entrant.name);
        put(&table, "%s", member->entrant.number);
        put(&table, "%s", member->entrant.class_name);
        put(&table, "%s", member_transponders(transponders, member));
        put_place(&table, member->scx_car);
    }
    return table;
}

void text_table_free(struct text_table *table)
{
    for (size_t i = 0; i < table->count; i++)
        free(table->cells[i]);
    free(table->cells);
    *table = (struct text_table){0};
}

void text_table_write_csv(struct buffer *out, struct text_table table)
{
    struct csv_writer csv = {.out = out};
    for (size_t i = 0; i < table.count; i++) {
        csv_cell(&csv, table.cells[i]);
        if ((i + 1) % table.columns == 0)
            csv_end_row(&csv);
    }
    text_table_free(&table);
}

bool text_table_has_figures(const struct text_table *table, size_t column)
{
    for (size_t row = 1; row < table->count / table->columns; row++) {
        const char *cell = cell_at(table, row, column);
        if (*cell && !strchr("0123456789+-(", *cell))
            return false;
    }
    return strcmp(cell_at(table, 0, column), "Note") != 0;
}
