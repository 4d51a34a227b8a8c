#include "proto/mychron/list.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#define ABSENT SIZE_MAX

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
    [MYCHRON_COLUMN_DURATION] = {"test_dur", 19},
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
    for (size_t place = 0; line.left > 0; place++) {
        char title[MYCHRON_FIELD_SIZE];
        take_field(&line, list->separator, title);
        for (size_t i = 0; i < MYCHRON_COLUMN_COUNT; i++)
            if (list->places[i] == ABSENT && strcasecmp(title, columns[i].title) == 0)
                list->places[i] = place;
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
    if (read_heading(list, first))
        list->text = ahead;
    else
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

enum mychron_row_kind mychron_list_next(struct mychron_list *list, struct mychron_row *row)
{
    char fields[MYCHRON_COLUMN_COUNT][MYCHRON_FIELD_SIZE] = {{0}};
    struct wire_reader line = take_line(&list->text);
    if (line.left == 0)
        return MYCHRON_ROW_NONE;
    for (size_t place = 0; line.left > 0; place++) {
        char unused[MYCHRON_FIELD_SIZE];
        char *field = unused;
        for (size_t i = 0; i < MYCHRON_COLUMN_COUNT; i++)
            if (list->places[i] == place)
                field = fields[i];
        take_field(&line, list->separator, field);
    }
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
    memcpy(row->name, fields[MYCHRON_COLUMN_NAME], MYCHRON_FIELD_SIZE);
    memcpy(row->driver, fields[MYCHRON_COLUMN_DRIVER], MYCHRON_FIELD_SIZE);
    memcpy(row->track, fields[MYCHRON_COLUMN_TRACK], MYCHRON_FIELD_SIZE);
    memcpy(row->vehicle, fields[MYCHRON_COLUMN_VEHICLE], MYCHRON_FIELD_SIZE);
    memcpy(row->logger, fields[MYCHRON_COLUMN_LOGGER], MYCHRON_FIELD_SIZE);
    if (!mychron_name_is_safe(row->name))
        return MYCHRON_ROW_UNSAFE_NAME;
    return size < 0 ? MYCHRON_ROW_NO_SIZE : MYCHRON_ROW_GOOD;
}
