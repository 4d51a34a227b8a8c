#include "src/race/roster_csv.h"

#include "src/base/text.h"

#include <csv.h>
#include <ctype.h>
#include <string.h>
#include <strings.h>

enum {
    COLUMN_LIMIT = 64,
    CELL_BYTES = 256,
    HEADING_WITHIN_ROWS = 20
};

enum meaning {
    IGNORED,
    NAME,
    FIRST_NAME,
    LAST_NAME,
    NUMBER,
    CLASS,
    TRANSPONDER,
    SCX_CAR,
    MEANING_COUNT
};

struct row {
    char cells[COLUMN_LIMIT][CELL_BYTES];
    size_t count; /* up to the last cell that is not blank */
    size_t line;
};

struct heading {
    enum meaning meanings[COLUMN_LIMIT];
    size_t count, line;
    size_t known; /* how many columns mean something */
    char delimiter;
};

struct reading {
    struct row row;
    size_t cells_seen, rows_seen, line;
    /* False ends the reading. */
    bool (*take)(struct reading *reading);
    bool has_ended;

    struct heading heading;
    struct roster *file; /* the file's drivers, with their line numbers for ids */
    struct error problem;
};

static enum meaning meaning_of(const char *title)
{
    static const char *const words[MEANING_COUNT] = {
        [NAME] = " name driver drivername fullname racer pilot competitor ",
        [FIRST_NAME] = " first firstname forename givenname ",
        [LAST_NAME] = " last lastname surname familyname ",
        [NUMBER] = " number no nr num # car carnumber carno car# racenumber kart kartnumber bib ",
        [CLASS] = " class category classname ",
        [TRANSPONDER] = (" transponder transponders transponderid transponderids transponderno "
                         "transponder# transpondernumber tx chip tag "),
        [SCX_CAR] = " scx scxcar controller ",
    };
    /* Only the letters count, so "Transponder 2" and "First_Name" are understood. */
    char word[CELL_BYTES + 2] = " ";
    size_t length = 1;
    for (; *title; title++)
        if (((uint8_t)*title < 0x80 && isalpha((uint8_t)*title)) || *title == '#')
            word[length++] = (char)tolower((uint8_t)*title);
    word[length] = ' ';
    for (enum meaning meaning = NAME; meaning < MEANING_COUNT; meaning++)
        if (strstr(words[meaning], word))
            return meaning;
    return IGNORED;
}

static void on_cell(void *bytes, size_t size, void *context)
{
    struct reading *reading = context;
    struct row *row = &reading->row;
    if (reading->cells_seen == COLUMN_LIMIT)
        return;
    char *cell = row->cells[reading->cells_seen++];
    text_trim(text_clean(cell, CELL_BYTES, size ? bytes : "", size));
    /* An apostrophe keeps a spreadsheet from evaluating a cell, and is no part of the text. */
    if (cell[0] == '\'' && cell[1] && strchr("=+-@0123456789", cell[1]))
        memmove(cell, cell + 1, strlen(cell));
    if (*cell)
        row->count = reading->cells_seen;
}

static void on_row(int terminator, void *context)
{
    (void)terminator;
    struct reading *reading = context;
    if (reading->row.count > 0 && !reading->has_ended)
        reading->has_ended = !reading->take(reading);
    reading->row.count = reading->cells_seen = 0;
    reading->row.line = reading->line + 1;
}

static int is_blank(unsigned char character)
{
    return character == ' ';
}

/* Line by line, so that each row knows where it began. */
static void read_rows(struct reading *reading, const char *text, char delimiter)
{
    struct csv_parser parser;
    if (csv_init(&parser, CSV_REPALL_NL) != 0)
        abort();
    csv_set_delim(&parser, (unsigned char)delimiter);
    csv_set_space_func(&parser, is_blank);
    reading->row.count = reading->cells_seen = reading->rows_seen = 0;
    reading->row.line = 1;
    reading->has_ended = false;
    for (reading->line = 1; *text && !reading->has_ended; reading->line++) {
        size_t length = strcspn(text, "\n");
        if (csv_parse(&parser, text, length, on_cell, on_row, reading) != length ||
            csv_parse(&parser, "\n", 1, on_cell, on_row, reading) != 1)
            allocated(NULL);
        text += length + (text[length] == '\n');
    }
    if (!reading->has_ended && reading->row.line < reading->line)
        error_set(&reading->problem, "line %zu: a quotation mark is not closed", reading->row.line);
    csv_free(&parser);
}

static struct heading as_heading(const struct row *row)
{
    struct heading heading = {.count = row->count, .line = row->line};
    bool has_name = false;
    for (size_t i = 0; i < row->count; i++) {
        enum meaning meaning = heading.meanings[i] = meaning_of(row->cells[i]);
        heading.known += meaning != IGNORED;
        has_name |= meaning == NAME || meaning == FIRST_NAME || meaning == LAST_NAME;
    }
    heading.known *= has_name;
    return heading;
}

/* The heading is the row that has the most known titles; a title line may come before it. */
static bool look_for_heading(struct reading *reading)
{
    const struct heading heading = as_heading(&reading->row);
    if (heading.known > reading->heading.known)
        reading->heading = heading;
    return ++reading->rows_seen < HEADING_WITHIN_ROWS;
}

static bool find_heading(struct reading *reading, const char *text)
{
    reading->take = look_for_heading;
    for (const char *delimiter = ",;\t"; *delimiter; delimiter++) {
        read_rows(reading, text, *delimiter);
        if (reading->heading.known > 0 && !reading->heading.delimiter)
            reading->heading.delimiter = *delimiter;
    }
    reading->problem.text[0] = '\0';
    return reading->heading.known > 0 ||
           fail_with(&reading->problem,
                     "line 1: no heading with a Name column; begin with a line such as "
                     "Name,Number,Class,Transponder");
}

static bool has_column(const struct heading *heading, enum meaning meaning)
{
    for (size_t i = 0; i < heading->count; i++)
        if (heading->meanings[i] == meaning)
            return true;
    return false;
}

static bool read_member(const struct heading *heading, const struct row *row, struct member *member,
                        struct error *error)
{
    if (row->count > heading->count)
        return fail_with(error, "more cells than the heading has; quote a cell that holds a \"%c\"",
                         heading->delimiter);
    const char *cells[MEANING_COUNT] = {"", "", "", "", "", "", "", ""};
    for (size_t i = 0; i < row->count; i++) {
        if (heading->meanings[i] == TRANSPONDER &&
            !member_add_transponders(member, row->cells[i], error))
            return false;
        if (!*cells[heading->meanings[i]])
            cells[heading->meanings[i]] = row->cells[i];
    }
    /* Beside a first name, a column called Name holds the surname. */
    char name[2 * CELL_BYTES];
    if (*cells[NAME] && has_column(heading, LAST_NAME) && has_column(heading, FIRST_NAME))
        text_copy(name, sizeof name, cells[NAME]);
    else
        text_format(name, sizeof name, "%s %s %s", cells[FIRST_NAME], cells[NAME],
                    cells[LAST_NAME]);
    return entrant_set(&member->entrant, name, cells[NUMBER], cells[CLASS], error) &&
           (!*cells[SCX_CAR] || member_give_car(member, COUNTER_SCX, cells[SCX_CAR], error));
}

static bool is_unique(const struct roster *file, const struct member *member, struct error *error)
{
    const struct member *other = roster_named(file, member->entrant.name);
    if (other)
        return fail_with(error, "%s is also on line %d; give the two different names",
                         member->entrant.name, (int)other->entrant.id);
    other = roster_driving(file, COUNTER_SCX, (char[]){(char)('0' + member->scx_car), '\0'});
    if (other)
        return fail_with(error, "SCX car %d is also on line %d", member->scx_car,
                         (int)other->entrant.id);
    for (size_t i = 0; i < member->transponder_count; i++) {
        other = roster_driving(file, COUNTER_TRACKMATE, member->transponders[i]);
        if (other)
            return fail_with(error, "transponder %s is also on line %d", member->transponders[i],
                             (int)other->entrant.id);
    }
    return true;
}

/* A spreadsheet's sum, or the fence round a list that was pasted from a chat. */
static bool is_trimming(const struct row *row)
{
    return strcasecmp(row->cells[0], "total") == 0 || strncmp(row->cells[0], "```", 3) == 0;
}

static bool take_driver(struct reading *reading)
{
    const struct row *row = &reading->row;
    const struct heading *heading = &reading->heading;
    /* Two lists pasted together have the heading twice. */
    if (row->line <= heading->line || as_heading(row).known == heading->known || is_trimming(row))
        return true;
    struct member member = {.entrant.id = (int64_t)row->line};
    struct error why;
    return (read_member(heading, row, &member, &why) && is_unique(reading->file, &member, &why) &&
            roster_put(reading->file, &member, &why)) ||
           fail_with(&reading->problem, "line %zu: %s", row->line, why.text);
}

static struct member merged(const struct member *known, struct member read,
                            const struct heading *heading)
{
    read.entrant.id = known ? known->entrant.id : 0;
    if (!known)
        return read;
    if (!has_column(heading, NUMBER))
        text_copy(read.entrant.number, CAR_NUMBER_SIZE, known->entrant.number);
    if (!has_column(heading, CLASS))
        text_copy(read.entrant.class_name, CLASS_NAME_SIZE, known->entrant.class_name);
    if (!has_column(heading, SCX_CAR))
        read.scx_car = known->scx_car;
    /* A transponder that was assigned at the line outlives a blank cell. */
    if (read.transponder_count == 0) {
        memcpy(read.transponders, known->transponders, sizeof read.transponders);
        read.transponder_count = known->transponder_count;
    }
    return read;
}

static bool merge(struct roster *roster, const struct reading *reading,
                  struct import_counts *counts, struct error *error)
{
    const struct roster *file = reading->file;
    *counts = (struct import_counts){0};
    for (size_t i = 0; i < file->count; i++)
        counts->updated += roster_named(roster, file->members[i].entrant.name) != NULL;
    counts->added = file->count - counts->updated;
    if (file->count == 0)
        return fail_with(error, "line %zu: no driver follows the heading", reading->heading.line);
    if (roster->count + counts->added > ROSTER_LIMIT)
        return fail_with(error, "a roster holds at most %d drivers", ROSTER_LIMIT);
    for (size_t i = 0; i < file->count; i++) {
        struct member member = merged(roster_named(roster, file->members[i].entrant.name),
                                      file->members[i], &reading->heading);
        roster_put(roster, &member, NULL);
    }
    return true;
}

bool roster_import(struct roster *roster, const char *text, struct import_counts *counts,
                   struct error *error)
{
    struct roster file = {0};
    struct reading *reading = xcalloc(1, sizeof *reading);
    reading->file = &file;
    if (find_heading(reading, text)) {
        reading->take = take_driver;
        read_rows(reading, text, reading->heading.delimiter);
    }
    bool ok = *reading->problem.text ? fail_with(error, "%s", reading->problem.text)
                                     : merge(roster, reading, counts, error);
    roster_free(&file);
    free(reading);
    return ok;
}
