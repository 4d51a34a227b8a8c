#include "src/race/roster_csv.h"

#include "src/base/csv_rows.h"
#include "src/base/text.h"
#include "src/race/roster_columns.h"

#include <string.h>
#include <strings.h>

enum {
    HEADING_WITHIN_ROWS = 20
};

struct heading {
    struct column_use uses[CSV_COLUMN_LIMIT];
    size_t count, line;
    size_t known; /* how many columns mean something */
    char delimiter;
};

struct reading {
    size_t rows_seen;
    struct heading heading;
    struct csv_row titles;
    struct import_report *report;
    struct roster *file; /* the file's drivers, with their line numbers for ids */
    struct error problem;
};

static struct heading as_heading(const struct csv_row *row)
{
    struct heading heading = {.count = row->count, .line = row->line};
    bool has_name = false;
    for (size_t i = 0; i < row->count; i++) {
        heading.uses[i] = column_use_of(row->cells[i]);
        const enum meaning meaning = heading.uses[i].meaning;
        heading.known += meaning != MEANS_NOTHING;
        has_name |=
            meaning == MEANS_NAME || meaning == MEANS_FIRST_NAME || meaning == MEANS_LAST_NAME;
    }
    heading.known *= has_name;
    return heading;
}

/* The heading is the row that has the most known titles; a title line may come before it. */
static bool look_for_heading(void *context, const struct csv_row *row)
{
    struct reading *reading = context;
    const struct heading heading = as_heading(row);
    if (heading.known > reading->heading.known) {
        reading->heading = heading;
        reading->titles = *row;
    }
    return ++reading->rows_seen < HEADING_WITHIN_ROWS;
}

static bool find_heading(struct reading *reading, const char *text)
{
    for (const char *delimiter = CSV_DELIMITERS; *delimiter; delimiter++) {
        reading->rows_seen = 0;
        csv_read_rows(text, *delimiter, look_for_heading, reading, NULL);
        if (reading->heading.known > 0 && !reading->heading.delimiter)
            reading->heading.delimiter = *delimiter;
    }
    return reading->heading.known > 0 ||
           fail_with(&reading->problem,
                     "line 1: no heading with a Name column; begin with a line such as "
                     "Name,Number,Class,Transponder");
}

static bool has_column(const struct heading *heading, enum meaning meaning)
{
    for (size_t i = 0; i < heading->count; i++)
        if (heading->uses[i].meaning == meaning)
            return true;
    return false;
}

static bool read_member(const struct heading *heading, const struct csv_row *row,
                        struct member *member, struct error *error)
{
    if (row->count > heading->count)
        return fail_with(error, "more cells than the heading has; quote a cell that holds a \"%c\"",
                         heading->delimiter);
    const char *cells[MEANING_COUNT];
    for (size_t i = 0; i < MEANING_COUNT; i++)
        cells[i] = "";
    for (size_t i = 0; i < row->count; i++)
        cells[heading->uses[i].meaning] = row->cells[i];

    /* Beside a first name, a column called Name holds the surname. */
    char name[2 * CSV_CELL_SIZE];
    if (*cells[MEANS_NAME] && has_column(heading, MEANS_LAST_NAME) &&
        has_column(heading, MEANS_FIRST_NAME))
        text_copy(name, sizeof name, cells[MEANS_NAME]);
    else
        text_format(name, sizeof name, "%s %s %s", cells[MEANS_FIRST_NAME], cells[MEANS_NAME],
                    cells[MEANS_LAST_NAME]);
    bool ok = entrant_set(&member->entrant, name, cells[MEANS_NUMBER], "", error) &&
              member_set_team(member, cells[MEANS_TEAM], error) &&
              (!*cells[MEANS_SCX_CAR] ||
               member_give_car(member, COUNTER_SCX, cells[MEANS_SCX_CAR], error));
    for (size_t i = 0; ok && i < row->count; i++)
        if (heading->uses[i].meaning == MEANS_TRANSPONDER)
            ok = member_add_transponders(member, row->cells[i], error);
        else if (heading->uses[i].meaning == MEANS_CLASS)
            ok = member_add_classes(member, row->cells[i], error);
    return ok;
}

/* One who enters two classes is often on two lines. Twice in one class, they are two people. */
static bool join_earlier_line(struct reading *reading, struct member *member, struct error *error)
{
    const struct member *earlier = roster_named(reading->file, member->entrant.name);
    if (!earlier)
        return true;
    if (!*member->entrant.class_name || !*earlier->entrant.class_name ||
        member_is_in_class(earlier, member->entrant.class_name))
        return fail_with(error, "%s is also on line %d; give the two different names",
                         member->entrant.name, (int)earlier->entrant.id);

    char classes[CLASSES_TEXT_SIZE];
    const struct member line = *member;
    *member = *earlier;
    if (!*member->entrant.number)
        text_copy(member->entrant.number, CAR_NUMBER_SIZE, line.entrant.number);
    if (*line.entrant.number && strcmp(line.entrant.number, member->entrant.number) != 0)
        buffer_printf(&reading->report->notes, "%s has the number %s in every class, and not %s.\n",
                      member->entrant.name, member->entrant.number, line.entrant.number);
    if (!*member->team)
        text_copy(member->team, sizeof member->team, line.team);
    member->scx_car = member->scx_car ? member->scx_car : line.scx_car;
    bool ok = member_add_classes(member, member_classes(classes, &line), error);
    for (size_t i = 0; ok && i < line.transponder_count; i++)
        ok = member_give_car(member, COUNTER_TRACKMATE, line.transponders[i], error);
    return ok;
}

/* A team's car is noted against the first of its crew. */
static bool has_own_scx_car(const struct roster *file, struct member *member, struct error *error)
{
    const struct member *other =
        roster_driving(file, COUNTER_SCX, (char[]){(char)('0' + member->scx_car), '\0'});
    if (!other || other->entrant.id == member->entrant.id)
        return true;
    if (!*member->team || names_compare(member->team, other->team) != 0)
        return fail_with(error, "SCX car %d is also on line %d", member->scx_car,
                         (int)other->entrant.id);
    member->scx_car = 0;
    return true;
}

/* Two lists pasted together have the heading twice. There may also be a spreadsheet's sum, or the
 * fence round a list that was pasted from a chat. */
static bool holds_a_driver(const struct reading *reading, const struct csv_row *row)
{
    return row->line > reading->heading.line && as_heading(row).known != reading->heading.known &&
           strcasecmp(row->cells[0], "total") != 0 && strncmp(row->cells[0], "```", 3) != 0;
}

static bool test_guesses(void *context, const struct csv_row *row)
{
    struct reading *reading = context;
    struct column_use *uses = reading->heading.uses;
    const size_t count = holds_a_driver(reading, row) ? row->count : 0;
    for (size_t i = 0; i < count; i++)
        if (uses[i].meaning != MEANS_NOTHING && !column_fits(uses[i], row->cells[i]))
            uses[i].meaning = MEANS_NOTHING;
    return true;
}

static bool take_driver(void *context, const struct csv_row *row)
{
    struct reading *reading = context;
    struct member member = {.entrant.id = (int64_t)row->line};
    struct error why;
    return !holds_a_driver(reading, row) ||
           (read_member(&reading->heading, row, &member, &why) &&
            join_earlier_line(reading, &member, &why) &&
            has_own_scx_car(reading->file, &member, &why) &&
            roster_put(reading->file, &member, &why)) ||
           fail_with(&reading->problem, "line %zu: %s", row->line, why.text);
}

static void report_columns(const struct reading *reading)
{
    struct buffer taken = {0}, ignored = {0};
    for (size_t i = 0; i < reading->heading.count; i++) {
        const enum meaning meaning = reading->heading.uses[i].meaning;
        const char *title = reading->titles.cells[i];
        struct buffer *list = meaning == MEANS_NOTHING ? &ignored : &taken;
        if (*title)
            buffer_printf(list, "%s\"%s\"", list->size ? ", " : "", title);
        if (meaning != MEANS_NOTHING && strcasecmp(title, meaning_name(meaning)) != 0)
            buffer_printf(list, " as the %s", meaning_name(meaning));
    }
    buffer_printf(&reading->report->notes, "Columns taken: %s.\n", buffer_text(&taken));
    if (ignored.size > 0)
        buffer_printf(&reading->report->notes, "Columns ignored: %s.\n", buffer_text(&ignored));
    buffer_free(&taken);
    buffer_free(&ignored);
}

static struct member merged(const struct member *known, struct member read,
                            const struct heading *heading)
{
    read.entrant.id = known ? known->entrant.id : 0;
    if (!known)
        return read;
    read.is_away = known->is_away;
    if (!has_column(heading, MEANS_NUMBER))
        text_copy(read.entrant.number, CAR_NUMBER_SIZE, known->entrant.number);
    if (!has_column(heading, MEANS_CLASS)) {
        text_copy(read.entrant.class_name, CLASS_NAME_SIZE, known->entrant.class_name);
        memcpy(read.more_classes, known->more_classes, sizeof read.more_classes);
        read.more_class_count = known->more_class_count;
    }
    if (!has_column(heading, MEANS_TEAM))
        text_copy(read.team, sizeof read.team, known->team);
    if (!has_column(heading, MEANS_SCX_CAR))
        read.scx_car = known->scx_car;
    /* A transponder that was assigned at the line outlives a blank cell. */
    if (read.transponder_count == 0) {
        memcpy(read.transponders, known->transponders, sizeof read.transponders);
        read.transponder_count = known->transponder_count;
    }
    return read;
}

/* The file says who has a transponder. One who had it, and is not given it there, loses it. */
static void settle_transponder(struct roster *roster, const struct roster *file,
                               const struct member *first, const char *transponder,
                               struct buffer *notes)
{
    const struct member *sharer = roster_holder(file, transponder, first);
    if (sharer) {
        buffer_printf(notes, "Transponder %s is shared by %s", transponder, first->entrant.name);
        for (; sharer; sharer = roster_holder(file, transponder, sharer))
            buffer_printf(notes, " and %s", sharer->entrant.name);
        buffer_printf(notes, ".\n");
    }
    /* One that was shared already is not changing hands. */
    const struct member *known = roster_named(roster, first->entrant.name);
    if (known && member_has_car(known, COUNTER_TRACKMATE, transponder))
        return;
    for (const struct member *holder = NULL;
         (holder = roster_holder(roster, transponder, holder));) {
        const struct member *listed = roster_named(file, holder->entrant.name);
        if (listed && member_has_car(listed, COUNTER_TRACKMATE, transponder))
            continue;
        buffer_printf(notes, "Transponder %s moved from %s to %s.\n", transponder,
                      holder->entrant.name, first->entrant.name);
        member_take_car(&roster->members[holder - roster->members], COUNTER_TRACKMATE, transponder);
    }
}

static void settle_cars(struct roster *roster, const struct roster *file,
                        const struct member *member, struct buffer *notes)
{
    for (size_t i = 0; i < member->transponder_count; i++)
        if (roster_holder(file, member->transponders[i], NULL) == member)
            settle_transponder(roster, file, member, member->transponders[i], notes);
    const struct member *owner =
        roster_driving(roster, COUNTER_SCX, (char[]){(char)('0' + member->scx_car), '\0'});
    if (owner && names_compare(owner->entrant.name, member->entrant.name) != 0)
        buffer_printf(notes, "SCX car %d moved from %s to %s.\n", member->scx_car,
                      owner->entrant.name, member->entrant.name);
}

static bool merge(struct roster *roster, const struct reading *reading, struct error *error)
{
    const struct roster *file = reading->file;
    struct import_report *report = reading->report;
    size_t away = 0;
    for (size_t i = 0; i < file->count; i++) {
        const struct member *known = roster_named(roster, file->members[i].entrant.name);
        report->updated += known != NULL;
        away += known && known->is_away;
    }
    report->added = file->count - report->updated;
    if (file->count == 0)
        return fail_with(error, "line %zu: no driver follows the heading", reading->heading.line);
    if (roster->count + report->added > ROSTER_LIMIT)
        return fail_with(error, "a roster holds at most %d drivers", ROSTER_LIMIT);

    for (size_t i = 0; i < file->count; i++)
        settle_cars(roster, file, &file->members[i], &report->notes);
    for (size_t i = 0; i < file->count; i++) {
        struct member member = merged(roster_named(roster, file->members[i].entrant.name),
                                      file->members[i], &reading->heading);
        roster_put(roster, &member, NULL);
    }
    if (away > 0)
        buffer_printf(&report->notes, "%zu of them %s still marked as away.\n", away,
                      away == 1 ? "is" : "are");
    return true;
}

bool roster_import(struct roster *roster, const char *text, struct import_report *report,
                   struct error *error)
{
    struct roster file = {0};
    struct import_report unwanted = {0};
    struct reading *reading = xcalloc(1, sizeof *reading);
    reading->file = &file;
    reading->report = report ? report : &unwanted;
    *reading->report = (struct import_report){0};
    if (find_heading(reading, text)) {
        csv_read_rows(text, reading->heading.delimiter, test_guesses, reading, &reading->problem);
        columns_choose(reading->heading.uses, reading->heading.count);
        report_columns(reading);
        csv_read_rows(text, reading->heading.delimiter, take_driver, reading, &reading->problem);
    }
    bool ok = *reading->problem.text ? fail_with(error, "%s", reading->problem.text)
                                     : merge(roster, reading, error);
    if (!ok || !report)
        buffer_free(&reading->report->notes);
    roster_free(&file);
    free(reading);
    return ok;
}
