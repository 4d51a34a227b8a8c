#include "proto/mychron/list.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#define ABSENT SIZE_MAX

enum {
    COMMON_WIDTH = 20, /* the columns that every logger has */
    FIELDS_LIMIT = 64,
    TEXTS_BEFORE_TYPE = 6 /* the names run from the driver to the column before the mode */
};

struct fields {
    char texts[FIELDS_LIMIT][MYCHRON_FIELD_SIZE];
    size_t count;
};

static const struct {
    const char *title;
    size_t usual_place;
} columns[MYCHRON_COLUMN_COUNT] = {
    [MYCHRON_COLUMN_NAME] = {"name", 0},          [MYCHRON_COLUMN_SIZE] = {"size", 1},
    [MYCHRON_COLUMN_DATE] = {"date", 2},          [MYCHRON_COLUMN_HOUR] = {"hour", 3},
    [MYCHRON_COLUMN_LAPS] = {"nlap", 4},          [MYCHRON_COLUMN_BEST_LAP] = {"nbest", 5},
    [MYCHRON_COLUMN_BEST] = {"best", 6},          [MYCHRON_COLUMN_DRIVER] = {"pilota", 7},
    [MYCHRON_COLUMN_TRACK] = {"track_name", 8},   [MYCHRON_COLUMN_VEHICLE] = {"veicolo", 9},
    [MYCHRON_COLUMN_TOP_SPEED] = {"maxvel", 15},  [MYCHRON_COLUMN_LOGGER] = {"device", 16},
    [MYCHRON_COLUMN_DURATION] = {"test_dur", 19}, [MYCHRON_COLUMN_TRACK_TYPE] = {"trk_type", 13},
};

static uint8_t peek(struct wire_reader reader)
{
    return wire_u8(&reader);
}

/* The next line that holds anything; empty at the end of the list. */
static struct wire_reader take_line(struct wire_reader *text)
{
    while (text->left > 0 && strchr("\r\n ", peek(*text)))
        wire_skip(text, 1);
    size_t length = 0;
    size_t filled = 0;
    for (struct wire_reader ahead = *text; ahead.left > 0; length++) {
        uint8_t byte = wire_u8(&ahead);
        if (byte == '\r' || byte == '\n')
            break;
        filled = byte ? length + 1 : filled;
    }
    struct wire_reader line = wire_slice(text, length);
    return wire_slice(&line, filled);
}

/* No logger is known to quote, so a quote counts only if it closes at the end of a field. */
static bool is_quoted(struct wire_reader line, uint8_t separator)
{
    if (wire_u8(&line) != '"')
        return false;
    while (line.left > 0) {
        if (wire_u8(&line) != '"')
            continue;
        if (peek(line) != '"')
            return line.left == 0 || peek(line) == separator;
        wire_skip(&line, 1);
    }
    return false;
}

static void take_field(struct wire_reader *line, uint8_t separator,
                       char out[static MYCHRON_FIELD_SIZE])
{
    bool in_quotes = is_quoted(*line, separator);
    size_t length = 0;
    wire_skip(line, in_quotes);
    while (line->left > 0) {
        uint8_t byte = wire_u8(line);
        if (byte == separator && !in_quotes)
            break;
        if (byte == '"' && in_quotes) {
            in_quotes = peek(*line) == '"';
            if (!in_quotes)
                continue;
            wire_skip(line, 1);
        }
        /* A NUL must not cut a bad name down to a good one. */
        if (length + 1 < MYCHRON_FIELD_SIZE)
            out[length++] = (char)(byte ? byte : '?');
    }
    out[length] = '\0';
}

static bool read_heading(struct mychron_list *list, struct wire_reader line)
{
    for (size_t i = 0; i < MYCHRON_COLUMN_COUNT; i++)
        list->places[i] = ABSENT;
    for (; line.left > 0; list->width++) {
        char title[MYCHRON_FIELD_SIZE];
        take_field(&line, list->separator, title);
        for (size_t i = 0; i < MYCHRON_COLUMN_COUNT; i++)
            if (list->places[i] == ABSENT && strcasecmp(title, columns[i].title) == 0)
                list->places[i] = list->width;
    }
    return list->places[MYCHRON_COLUMN_NAME] != ABSENT &&
           list->places[MYCHRON_COLUMN_SIZE] != ABSENT;
}

void mychron_list_open(struct mychron_list *list, const uint8_t *bytes, size_t size)
{
    enum {
        BYTE_ORDER_MARK = 0xEFBBBF
    };
    *list = (struct mychron_list){.text = wire_reader(bytes, size), .separator = ','};
    struct wire_reader ahead = list->text;
    if (wire_be(&ahead, 3) == BYTE_ORDER_MARK)
        list->text = ahead;

    ahead = list->text;
    const struct wire_reader first = take_line(&ahead);
    int lead = 0;
    for (struct wire_reader line = first; line.left > 0;) {
        uint8_t byte = wire_u8(&line);
        lead += (byte == ';') - (byte == ',');
    }
    if (lead > 0)
        list->separator = ';';
    if (read_heading(list, first)) {
        list->text = ahead;
        return;
    }
    list->width = 0;
    for (size_t i = 0; i < MYCHRON_COLUMN_COUNT; i++)
        list->places[i] = columns[i].usual_place;
}

static int64_t number_or(const char *text, int64_t lowest, int64_t highest, int64_t otherwise)
{
    char *end;
    long long value = strtoll(text, &end, 10);
    return end != text && !*end && value >= lowest && value <= highest ? value : otherwise;
}

static void read_start(char out[static MYCHRON_TIME_SIZE], const char *date, const char *hour)
{
    struct tm time = {0};
    const char *date_end = strptime(date, "%d/%m/%Y", &time);
    const char *hour_end = strptime(hour, "%H:%M:%S", &time);
    if (date_end && !*date_end && hour_end && !*hour_end)
        mychron_format_time(out, &time);
}

int32_t mychron_pack_speed(double speed_kmh)
{
    uint64_t bits;
    memcpy(&bits, &speed_kmh, sizeof bits);
    return wire_signed((uint32_t)(bits >> 32), 32);
}

/* Older loggers print junk here. */
static double unpack_speed(const char *text)
{
    uint64_t bits = (uint64_t)number_or(text, 0, INT32_MAX, 0) << 32;
    double speed_kmh;
    memcpy(&speed_kmh, &bits, sizeof speed_kmh);
    return speed_kmh >= 0.05 && speed_kmh <= 500 ? round(speed_kmh * 10) / 10 : NAN;
}

static const char *field_at(const struct fields *fields, size_t place)
{
    return place < fields->count ? fields->texts[place] : "";
}

static bool is_figure(const char *text)
{
    text += *text == '-';
    return !text[strspn(text, "0123456789")];
}

/* Undoes the split between this field and the next. */
static void join_fields(struct fields *fields, size_t place, uint8_t separator)
{
    char *text = fields->texts[place];
    const size_t length = strlen(text);
    if (length + 1 < MYCHRON_FIELD_SIZE) {
        const size_t added = strnlen(fields->texts[place + 1], MYCHRON_FIELD_SIZE - length - 2);
        text[length] = (char)separator;
        memcpy(text + length + 1, fields->texts[place + 1], added);
        text[length + 1 + added] = '\0';
    }
    fields->count--;
    memmove(&fields->texts[place + 1], &fields->texts[place + 2],
            (fields->count - place - 1) * sizeof *fields->texts);
}

/* How many fields too far on the track's type stands: after the mode, and two before a figure. */
static size_t surplus_before_type(const struct fields *fields, size_t place)
{
    for (size_t at = place; at < fields->count; at++)
        if ((strcmp(fields->texts[at - 1], "speed") == 0 ||
             strcmp(fields->texts[at], "closed") == 0 || strcmp(fields->texts[at], "open") == 0) &&
            is_figure(field_at(fields, at + 2)))
            return at - place;
    return 0;
}

/* The logger's name is followed by the track's position and the duration, all figures. */
static bool ends_name(const struct fields *fields, size_t place)
{
    return is_figure(field_at(fields, place + 1)) && is_figure(field_at(fields, place + 2)) &&
           *field_at(fields, place + 3) && is_figure(field_at(fields, place + 3));
}

/* A name can end in a figure, so the row's length is asked first. */
static size_t surplus_in_logger(const struct fields *fields, size_t place, size_t surplus)
{
    if (ends_name(fields, place + surplus))
        return surplus;
    for (size_t at = place; at < fields->count; at++)
        if (ends_name(fields, at))
            return at - place;
    return 0;
}

/* Which of these fields most likely goes on in the next: one before a blank, as in "Doe, Jo", or
 * else the first of two that hold something. */
static size_t likeliest_split(const struct fields *fields, size_t first, size_t last)
{
    for (size_t at = first; at < last; at++)
        if (*fields->texts[at + 1] == ' ')
            return at;
    for (size_t at = first; at < last; at++)
        if (*fields->texts[at] && *fields->texts[at + 1])
            return at;
    return first;
}

/* Nothing is quoted, so a separator in a name makes a field too many. */
static void mend_names(const struct mychron_list *list, struct fields *fields)
{
    const size_t driver = list->places[MYCHRON_COLUMN_DRIVER];
    const size_t type = list->places[MYCHRON_COLUMN_TRACK_TYPE];
    const size_t logger = list->places[MYCHRON_COLUMN_LOGGER];
    if (type == ABSENT || driver == ABSENT || type != driver + TEXTS_BEFORE_TYPE)
        return;
    for (size_t surplus = surplus_before_type(fields, type); surplus > 0; surplus--)
        join_fields(fields, likeliest_split(fields, driver, type + surplus - 2), list->separator);
    if (logger == ABSENT || list->places[MYCHRON_COLUMN_DURATION] != logger + 3)
        return;
    const size_t too_many =
        list->width && fields->count > list->width ? fields->count - list->width : 0;
    for (size_t surplus = surplus_in_logger(fields, logger, too_many); surplus > 0; surplus--)
        join_fields(fields, logger, list->separator);
}

enum mychron_row_kind mychron_list_next(struct mychron_list *list, struct mychron_row *row)
{
    struct fields split;
    const char *fields[MYCHRON_COLUMN_COUNT];
    struct wire_reader line = take_line(&list->text);
    if (line.left == 0)
        return MYCHRON_ROW_NONE;
    for (split.count = 0; line.left > 0 && split.count < FIELDS_LIMIT; split.count++)
        take_field(&line, list->separator, split.texts[split.count]);
    /* A last line may lack its line end, and with it the last separator. */
    const bool is_cut =
        list->text.left == 0 && split.count + 1 < (list->width ? list->width : COMMON_WIDTH);
    mend_names(list, &split);
    for (size_t i = 0; i < MYCHRON_COLUMN_COUNT; i++)
        fields[i] = field_at(&split, list->places[i]);
    int64_t size = number_or(fields[MYCHRON_COLUMN_SIZE], 0, UINT32_MAX, -1);
    *row = (struct mychron_row){
        .size = (uint32_t)size,
        .laps = (int)number_or(fields[MYCHRON_COLUMN_LAPS], 0, UINT16_MAX, -1),
        .best_lap = (int)number_or(fields[MYCHRON_COLUMN_BEST_LAP], 0, UINT16_MAX, 0),
        .best_ms = (int32_t)number_or(fields[MYCHRON_COLUMN_BEST], 0, INT32_MAX - 1, 0),
        .duration_ms = (int32_t)number_or(fields[MYCHRON_COLUMN_DURATION], 0, INT32_MAX, 0),
        .top_speed_kmh = unpack_speed(fields[MYCHRON_COLUMN_TOP_SPEED]),
    };
    read_start(row->start, fields[MYCHRON_COLUMN_DATE], fields[MYCHRON_COLUMN_HOUR]);
    snprintf(row->name, sizeof row->name, "%s", fields[MYCHRON_COLUMN_NAME]);
    snprintf(row->driver, sizeof row->driver, "%s", fields[MYCHRON_COLUMN_DRIVER]);
    snprintf(row->track, sizeof row->track, "%s", fields[MYCHRON_COLUMN_TRACK]);
    snprintf(row->vehicle, sizeof row->vehicle, "%s", fields[MYCHRON_COLUMN_VEHICLE]);
    snprintf(row->logger, sizeof row->logger, "%s", fields[MYCHRON_COLUMN_LOGGER]);
    if (is_cut)
        return MYCHRON_ROW_CUT_SHORT;
    if (!mychron_name_is_safe(row->name))
        return MYCHRON_ROW_UNSAFE_NAME;
    return size < 0 ? MYCHRON_ROW_NO_SIZE : MYCHRON_ROW_GOOD;
}

/* Empty if the text ends with a line end. */
static struct wire_reader unended_line(struct wire_reader text)
{
    size_t start = text.left;
    while (start > 0 && peek(wire_at(text, start - 1)) != '\n' &&
           peek(wire_at(text, start - 1)) != '\r')
        start--;
    return wire_at(text, start);
}

enum mychron_list_shape mychron_list_shape(const uint8_t *bytes, size_t size)
{
    struct mychron_list list;
    struct mychron_row row;
    mychron_list_open(&list, bytes, size);
    struct mychron_list last = list;
    const bool is_ended = list.text.left > 0;
    const enum mychron_row_kind first_kind = mychron_list_next(&list, &row);
    if (first_kind == MYCHRON_ROW_NONE && list.width == 0)
        return MYCHRON_LIST_BLANK;
    if (first_kind == MYCHRON_ROW_NONE)
        return is_ended || list.width >= COMMON_WIDTH ? MYCHRON_LIST_HEADING : MYCHRON_LIST_BROKEN;
    last.text = unended_line(last.text);
    return (list.width == 0 && first_kind != MYCHRON_ROW_GOOD) ||
                   mychron_list_next(&last, &row) == MYCHRON_ROW_CUT_SHORT
               ? MYCHRON_LIST_BROKEN
               : MYCHRON_LIST_ROWS;
}

bool mychron_lists_agree(struct wire_reader one, struct wire_reader other)
{
    struct mychron_list lists[2];
    struct mychron_row rows[2];
    if (one.left == other.left && (one.left == 0 || memcmp(one.next, other.next, one.left) == 0))
        return true;
    mychron_list_open(&lists[0], one.next, one.left);
    mychron_list_open(&lists[1], other.next, other.left);
    for (;;) {
        const enum mychron_row_kind kind = mychron_list_next(&lists[0], &rows[0]);
        if (kind != mychron_list_next(&lists[1], &rows[1]))
            return false;
        if (kind == MYCHRON_ROW_NONE)
            return true;
        if (strcmp(rows[0].name, rows[1].name) != 0 || strcmp(rows[0].start, rows[1].start) != 0)
            return false;
    }
}
