/* Results as tables of text. */
#include "src/export/race/results.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/export/csv.h"
#include "src/race/corrections.h"
#include "src/race/overall.h"
#include "src/race/standings.h"

#include <string.h>

PRINTF_LIKE(2, 3) static void put(struct sheet *sheet, const char *format, ...)
{
    char text[TRANSPONDERS_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    sheet->cells = xgrow(sheet->cells, &sheet->capacity, sheet->count + 1, sizeof(char *));
    sheet->cells[sheet->count++] = xstrdup(text);
}

static struct sheet titled(const char *const *titles)
{
    struct sheet sheet = {0};
    for (; *titles; titles++)
        put(&sheet, "%s", *titles);
    sheet.columns = sheet.count;
    return sheet;
}

/* Blank for 0. */
static void put_place(struct sheet *sheet, int place)
{
    put(sheet, "%.0d", place);
}

static void put_time(struct sheet *sheet, int64_t time_us, enum sheet_reader reader)
{
    char text[TIME_TEXT_SIZE] = "";
    if (time_us != NO_TIME && reader == FOR_PEOPLE)
        format_duration(text, time_us, 3);
    else if (time_us != NO_TIME)
        text_format(text, sizeof text, "%.3f", (double)us_to_ms(time_us) / 1000);
    put(sheet, "%s", text);
}

static const char *cell_at(const struct sheet *sheet, size_t row, size_t column)
{
    return sheet->cells[row * sheet->columns + column];
}

/* People need no column that is blank all the way down. */
static struct sheet finished(struct sheet sheet, enum sheet_reader reader)
{
    const size_t rows = sheet.columns > 0 ? sheet.count / sheet.columns : 0;
    if (reader == FOR_SPREADSHEETS || rows <= 1)
        return sheet;
    bool *is_used = xcalloc(sheet.columns, sizeof *is_used);
    for (size_t i = sheet.columns; i < sheet.count; i++)
        is_used[i % sheet.columns] |= *sheet.cells[i] != '\0';
    size_t kept = 0;
    for (size_t i = 0; i < sheet.count; i++)
        if (is_used[i % sheet.columns])
            sheet.cells[kept++] = sheet.cells[i];
        else
            free(sheet.cells[i]);
    free(is_used);
    sheet.count = kept;
    sheet.columns = kept / rows;
    return sheet;
}

struct sheet results_sheet(const struct race *race, enum sheet_reader reader)
{
    static const char *const titles[][15] = {
        [FOR_SPREADSHEETS] = {"position", "number", "driver", "class", "class_position", "laps",
                              "total_s", "best_s", "consecutive_s", "id", "note", "gap_laps",
                              "gap_s", "mark"},
        [FOR_PEOPLE] = {"Pos", "Car", "Driver", "Class", "In class", "Laps", "Total", "Best",
                        "In a row", "Gap", "Note"}};
    struct sheet sheet = titled(titles[reader]);
    struct standing *standings = standings_of(race);
    for (size_t i = 0; i < race->car_count; i++) {
        const struct car *car = standings[i].car;
        char text[CORRECTION_TEXT_SIZE];
        put_place(&sheet, standings[i].position);
        put(&sheet, "%s", car_number(car));
        put(&sheet, "%s", car->driver.name);
        put(&sheet, "%s", car->driver.class_name);
        put_place(&sheet, standings_class_position(standings, i));
        put(&sheet, "%d", car_laps(car));
        put_time(&sheet, car->start_was_missed ? NO_TIME : car_total_us(car), reader);
        put_time(&sheet, car->best_us, reader);
        put_time(&sheet, car->window_us, reader);
        put(&sheet, "%s", reader == FOR_PEOPLE ? gap_format(text, standings[i].gap) : car->id);
        put(&sheet, "%s", car_note(text, race, car));
        if (reader == FOR_PEOPLE)
            continue;
        const struct gap gap = standings[i].gap;
        put(&sheet, standings[i].position ? "%d" : "%.0d", gap.laps);
        put_time(&sheet, gap.laps > 0 ? NO_TIME : gap.time_us, reader);
        put(&sheet, "%s", mark_names[car_mark(race, car).kind].key);
    }
    free(standings);
    return finished(sheet, reader);
}

struct sheet overall_sheet(const struct meeting *meeting, enum sheet_reader reader)
{
    static const char *const titles[][10] = {
        [FOR_SPREADSHEETS] = {"position", "number", "driver", "class", "class_position", "final",
                              "points", "qualifying_s", "best_s"},
        [FOR_PEOPLE] = {"Pos", "Car", "Driver", "Class", "In class", "Final", "Points",
                        "Qualifying", "Best"}};
    const int rounds = meeting->format.stages[STAGE_HEATS].rounds;
    struct sheet sheet = titled(titles[reader]);
    for (int round = 0; round < rounds; round++, sheet.columns++)
        put(&sheet, "%s%d", reader == FOR_PEOPLE ? "R" : "round_", round + 1);
    const bool has_notes = overall_is_provisional(meeting);
    if (has_notes)
        put(&sheet, "%s", reader == FOR_PEOPLE ? "Note" : "note");
    sheet.columns += has_notes;
    struct overall *rows = overall_of(meeting, OVERALL_RESULT);
    for (size_t i = 0; i < meeting->participant_count; i++) {
        const struct overall *row = &rows[i];
        char text[OVERALL_TEXT_SIZE];
        put_place(&sheet, row->position);
        put(&sheet, "%s", row->participant->driver.number);
        put(&sheet, "%s", row->participant->driver.name);
        put(&sheet, "%s", row->participant->driver.class_name);
        put_place(&sheet, row->class_position);
        put(&sheet, "%s", overall_final_text(text, row));
        put(&sheet, "%d", row->points);
        put_time(&sheet, row->qualifying_us, reader);
        put_time(&sheet, row->best_us, reader);
        /* A spreadsheet would read a dropped "(2)" as minus two. */
        struct overall shown = *row;
        if (reader == FOR_SPREADSHEETS)
            memset(shown.is_dropped, 0, sizeof shown.is_dropped);
        for (int round = 0; round < rounds; round++)
            put(&sheet, "%s", overall_round_text(text, &shown, round));
        if (has_notes)
            put(&sheet, "%s", row->is_marked ? "provisional: marked in a race" : "");
    }
    free(rows);
    return finished(sheet, reader);
}

struct sheet laps_sheet(const struct race *race)
{
    struct sheet sheet = titled((const char *const[]){"id", "number", "driver", "crossing", "lap",
                                                      "lap_s", "race_s", "note", NULL});
    for (size_t i = 0; i < race->car_count; i++) {
        const struct car *car = race->cars[i];
        for (size_t j = 0; j < car->crossing_count; j++) {
            const struct crossing *crossing = &car->crossings[j];
            put(&sheet, "%s", car->id);
            put(&sheet, "%s", car_number(car));
            put(&sheet, "%s", car->driver.name);
            put(&sheet, "%zu", j + 1);
            put_place(&sheet, crossing->verdict == VERDICT_LAP ? crossing->lap : 0);
            put_time(&sheet, crossing->lap_us, FOR_SPREADSHEETS);
            put_time(&sheet, crossing->race_us, FOR_SPREADSHEETS);
            put(&sheet, "%s", crossing_note(crossing));
        }
    }
    return sheet;
}

struct sheet roster_sheet(const struct roster *roster)
{
    struct sheet sheet =
        titled((const char *const[]){"Name", "Number", "Class", "Transponders", "SCX car", NULL});
    for (size_t i = 0; i < roster->count; i++) {
        const struct member *member = &roster->members[i];
        char transponders[TRANSPONDERS_TEXT_SIZE];
        put(&sheet, "%s", member->entrant.name);
        put(&sheet, "%s", member->entrant.number);
        put(&sheet, "%s", member->entrant.class_name);
        put(&sheet, "%s", member_transponders(transponders, member));
        put_place(&sheet, member->scx_car);
    }
    return sheet;
}

void sheet_free(struct sheet *sheet)
{
    for (size_t i = 0; i < sheet->count; i++)
        free(sheet->cells[i]);
    free(sheet->cells);
    *sheet = (struct sheet){0};
}

void sheet_write_csv(struct buffer *out, struct sheet sheet)
{
    struct csv_writer csv = {.out = out};
    for (size_t i = 0; i < sheet.count; i++) {
        csv_cell(&csv, sheet.cells[i]);
        if ((i + 1) % sheet.columns == 0)
            csv_end_row(&csv);
    }
    sheet_free(&sheet);
}

bool sheet_has_figures(const struct sheet *sheet, size_t column)
{
    for (size_t row = 1; row < sheet->count / sheet->columns; row++) {
        const char *cell = cell_at(sheet, row, column);
        if (*cell && !strchr("0123456789+-(", *cell))
            return false;
    }
    return strcmp(cell_at(sheet, 0, column), "Note") != 0;
}

void sheet_print(struct sheet sheet)
{
    /* Below 0, a column is that wide and lines up on the left. */
    int *widths = xcalloc(sheet.columns, sizeof *widths);
    for (size_t i = 0; i < sheet.count; i++)
        if (text_width(sheet.cells[i]) > widths[i % sheet.columns])
            widths[i % sheet.columns] = text_width(sheet.cells[i]);
    for (size_t column = 0; column < sheet.columns; column++)
        widths[column] *= sheet_has_figures(&sheet, column) ? 1 : -1;
    int owed = 0;
    for (size_t i = 0; i < sheet.count; i++) {
        const int width = widths[i % sheet.columns];
        const int spare = abs(width) - text_width(sheet.cells[i]);
        owed += width > 0 ? spare : 0;
        if (*sheet.cells[i]) {
            printf("%*s%s", owed, "", sheet.cells[i]);
            owed = 0;
        }
        owed += 2 + (width > 0 ? 0 : spare);
        if ((i + 1) % sheet.columns == 0) {
            putchar('\n');
            owed = 0;
        }
    }
    free(widths);
    sheet_free(&sheet);
}
