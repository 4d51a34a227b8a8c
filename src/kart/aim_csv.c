#include "src/kart/aim_csv.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#include "src/base/alloc.h"
#include "src/base/buffer.h"
#include "src/base/clock.h"
#include "src/base/csv_rows.h"
#include "src/base/encoding.h"
#include "src/base/text.h"
#include "src/kart/aim_columns.h"
#include "src/kart/channels.h"

#define SIGNATURE "AiM CSV File"
#define LONGEST_S 1e6

enum {
    HEAD_BYTES = 1024,
    UNIT_SIZE = 16,
    ROUNDING_MS = 1000 /* of the last marker, which may be the duration in whole seconds */
};

struct column {
    struct xrk_channel *channel; /* NULL for one that is passed over */
    double factor, offset;
};

struct reading {
    struct xrk_recording *recording;
    enum {
        IN_HEAD,
        AT_UNITS,
        IN_DATA
    } part;
    char date[CSV_CELL_SIZE], time[CSV_CELL_SIZE];
    int32_t *markers_ms;
    size_t marker_count, marker_capacity;
    struct csv_row names;
    struct column columns[CSV_COLUMN_LIMIT];
    int32_t first_ms, last_ms;
    size_t rows;
    bool last_row_is_short;
    struct error problem;
};

bool aim_csv_recognise(const uint8_t *bytes, size_t size)
{
    char head[HEAD_BYTES];
    size_t length = 0;
    for (size_t i = 0; i < size && i < HEAD_BYTES - 1; i++)
        if (bytes[i] != 0)
            head[length++] = (char)bytes[i];
    head[length] = '\0';
    return *head != '<' && strcasestr(head, SIGNATURE);
}

/* NAN for an empty cell too. */
static double number_in(const char *cell)
{
    char copy[CSV_CELL_SIZE], *end;
    if (strchr(cell, ',')) {
        cell = text_copy(copy, sizeof copy, cell);
        *strchr(copy, ',') = '.';
    }
    const double value = strtod(cell, &end);
    return end != cell && !*end && isfinite(value) && !strpbrk(cell, "xX") ? value : NAN;
}

static void add_marker(struct reading *reading, double time_s)
{
    if (!(time_s > 0 && time_s < LONGEST_S) ||
        (reading->marker_count > 0 &&
         time_s * 1000 <= reading->markers_ms[reading->marker_count - 1] + 1)) {
        reading->recording->repairs.unread_laps++;
        return;
    }
    reading->markers_ms = xgrow(reading->markers_ms, &reading->marker_capacity,
                                reading->marker_count + 1, sizeof *reading->markers_ms);
    reading->markers_ms[reading->marker_count++] = (int32_t)lround(time_s * 1000);
}

/* An older Race Studio puts them all in one cell. */
static void take_markers(struct reading *reading, const struct csv_row *row)
{
    for (size_t i = 1; i < row->count; i++) {
        char copy[CSV_CELL_SIZE];
        const char *separators = strchr(row->cells[i], '.') ? ", " : " ";
        for (char *rest = text_copy(copy, sizeof copy, row->cells[i]); rest;) {
            const char *item = strsep(&rest, separators);
            if (*item)
                add_marker(reading, number_in(item));
        }
    }
}

static void take_head_row(struct reading *reading, const struct csv_row *row)
{
    static const char *const keys[XRK_TEXT_COUNT] = {[XRK_DRIVER] = "Racer User",
                                                     [XRK_TRACK] = "Venue Session",
                                                     [XRK_VEHICLE] = "Vehicle",
                                                     [XRK_CHAMPIONSHIP] = "Championship",
                                                     [XRK_COMMENT] = "Comment"};
    const char *key = row->cells[0], *value = row->count > 1 ? row->cells[1] : "";
    /* The time of day has the same key as the row of names. */
    if (strcasecmp(key, "Time") == 0 && *value && !strchr("0123456789", *value)) {
        reading->names = *row;
        reading->part = AT_UNITS;
    } else if (strcasecmp(key, "Time") == 0) {
        text_copy(reading->time, sizeof reading->time, value);
    } else if (strcasecmp(key, "Date") == 0) {
        for (size_t i = 1; i < row->count; i++)
            text_append(reading->date, sizeof reading->date, "%s%s", i > 1 ? ", " : "",
                        row->cells[i]);
    } else if (strcasecmp(key, "Beacon Markers") == 0) {
        take_markers(reading, row);
    }
    for (size_t i = 0; i < XRK_TEXT_COUNT; i++)
        if (text_lists(keys[i], key) &&
            (!*reading->recording->texts[i] || strcasecmp(key, "Session") != 0))
            text_copy(reading->recording->texts[i], XRK_TEXT_SIZE, value);
}

/* Whatever an encoding has made of it. */
static const char *without_degree_sign(const char *unit)
{
    const char *rest = unit;
    while (*rest == '?' || (uint8_t)*rest > 0x7F)
        rest++;
    return strcmp(rest, "C") == 0 || strcmp(rest, "F") == 0 ? rest : unit;
}

/* Gives the channel one of pitwall's units, if the file's is of a kind that summaries use. */
static void take_unit(struct column *column, const char *unit)
{
    static const struct {
        const char *names, *own;
        enum xrk_role role;
        double factor, offset;
    } units[] = {
        {"km/h kmh kph", "km/h", XRK_ROLE_WHEEL_SPEED, 1, 0},
        {"mph", "km/h", XRK_ROLE_WHEEL_SPEED, 1.609344, 0},
        {"m/s", "km/h", XRK_ROLE_WHEEL_SPEED, 3.6, 0},
        {"rpm", "rpm", XRK_ROLE_RPM, 1, 0},
        {"C", "C", XRK_ROLE_TEMPERATURE, 1, 0},
        {"F", "C", XRK_ROLE_TEMPERATURE, 5.0 / 9, -160.0 / 9},
        {"m", "m", XRK_ROLE_OTHER, 1, 0},
        {"cm", "m", XRK_ROLE_OTHER, 0.01, 0},
        {"mm", "m", XRK_ROLE_OTHER, 0.001, 0},
        {"ft", "m", XRK_ROLE_OTHER, 0.3048, 0},
    };
    struct xrk_channel *channel = column->channel;
    const bool is_from_gps = strncasecmp(channel->name, "GPS", 3) == 0;
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        const bool is_summarised =
            channel->role != XRK_ROLE_OTHER || (units[i].role != XRK_ROLE_OTHER && !is_from_gps);
        if (!is_summarised || !text_lists(units[i].names, without_degree_sign(unit)))
            continue;
        channel->role = channel->role != XRK_ROLE_OTHER ? channel->role : units[i].role;
        channel->unit = channel->role == XRK_ROLE_GPS_SPEED ? "m/s" : units[i].own;
        column->factor = units[i].factor / (channel->role == XRK_ROLE_GPS_SPEED ? 3.6 : 1);
        column->offset = units[i].offset;
        return;
    }
}

static enum xrk_role role_named(const struct xrk_recording *recording, const char *name)
{
    char spaced[XRK_NAME_SIZE];
    text_copy(spaced, sizeof spaced, name);
    for (char *mark = spaced; (mark = strchr(mark, '_'));)
        *mark = ' ';
    const struct aim_column *known = aim_columns;
    while (known->name && strcasecmp(known->name, spaced) != 0)
        known++;
    for (size_t i = 0; i < recording->channel_count; i++)
        if (recording->channels[i].role == known->role)
            return XRK_ROLE_OTHER;
    return known->role;
}

static bool take_units(struct reading *reading, const struct csv_row *row)
{
    struct xrk_recording *recording = reading->recording;
    if (!text_lists("s sec", row->cells[0]))
        return strcasecmp(row->cells[0], "Time") == 0 ||
               fail_with(&reading->problem,
                         "line %zu should give the units, starting with s for the time", row->line);
    /* The names of the units lie behind the channels, and are freed with them. */
    recording->channels = xcalloc(reading->names.count, sizeof *recording->channels + UNIT_SIZE);
    char *unit_names = (char *)(recording->channels + reading->names.count);
    for (size_t i = 1; i < reading->names.count; i++) {
        if (!*reading->names.cells[i])
            continue;
        struct xrk_channel *channel = &recording->channels[recording->channel_count];
        const char *unit =
            text_copy(unit_names + i * UNIT_SIZE, UNIT_SIZE, i < row->count ? row->cells[i] : "");
        *channel = (struct xrk_channel){
            .unit = unit, .index = (int)i, .role = role_named(recording, reading->names.cells[i])};
        text_copy(channel->name, sizeof channel->name, reading->names.cells[i]);
        channel->is_wide =
            channel->role == XRK_ROLE_LATITUDE || channel->role == XRK_ROLE_LONGITUDE;
        channel->continuous =
            channel->role != XRK_ROLE_HEADING && channel->role != XRK_ROLE_SATELLITES;
        recording->channel_count++;
        reading->columns[i] = (struct column){channel, 1, 0};
        take_unit(&reading->columns[i], unit);
        if (channel->role == XRK_ROLE_GPS_SPEED && channel->unit == unit)
            return fail_with(&reading->problem,
                             "line %zu: GPS Speed is in \"%s\", and not in km/h, mph or m/s",
                             row->line, unit);
    }
    reading->part = IN_DATA;
    return true;
}

static bool take_samples(struct reading *reading, const struct csv_row *row)
{
    struct xrk_repairs *repairs = &reading->recording->repairs;
    const double time_s = number_in(row->cells[0]);
    if (!(fabs(time_s) < LONGEST_S) ||
        (reading->rows > 0 && lround(time_s * 1000) <= reading->last_ms)) {
        /* Before the first there may be a row of column numbers. */
        repairs->stray_samples += reading->rows > 0 && row->count > 1 ? row->count - 1 : 0;
        return true;
    }
    if (row->count > reading->names.width)
        return fail_with(&reading->problem, "line %zu has more cells than there are names",
                         row->line);
    reading->last_ms = (int32_t)lround(time_s * 1000);
    if (reading->rows++ == 0)
        reading->first_ms = reading->last_ms;
    reading->last_row_is_short = row->width < reading->names.count;
    for (size_t i = 1; i < reading->names.count; i++) {
        const struct column *column = &reading->columns[i];
        /* The last cell of a row that breaks off may have lost digits. */
        const char *cell = i + reading->last_row_is_short < row->width ? row->cells[i] : "";
        const double value = number_in(cell) * column->factor + column->offset;
        if (!column->channel)
            continue;
        if (!xrk_channel_reserve(column->channel, 1))
            return fail_with(&reading->problem, "there is not enough memory for it");
        repairs->unread_cells += *cell && !(fabs(value) < 1e30);
        xrk_channel_push(column->channel, reading->last_ms - reading->first_ms,
                         fabs(value) < 1e30 ? value : NAN);
    }
    return true;
}

static bool take_row(void *context, const struct csv_row *row)
{
    struct reading *reading = context;
    if (reading->part == IN_DATA)
        return take_samples(reading, row);
    if (reading->part == AT_UNITS)
        return take_units(reading, row);
    take_head_row(reading, row);
    return true;
}

/* A date in another language or order stays unknown, which is better than a wrong one. */
static void finish_start(const struct reading *reading)
{
    static const char *const dates[] = {"%A, %B %d, %Y", "%B %d, %Y", "%A, %d %B %Y", "%d %B %Y",
                                        "%Y-%m-%d"};
    static const char *const times[] = {"%I:%M:%S %p", "%I:%M %p", "%H:%M:%S", "%H:%M"};
    for (size_t i = 0; i < COUNT_OF(dates) * COUNT_OF(times); i++) {
        struct tm moment = {0};
        const char *after_date = strptime(reading->date, dates[i / COUNT_OF(times)], &moment);
        const char *after_time = strptime(reading->time, times[i % COUNT_OF(times)], &moment);
        if (after_date && !*after_date && after_time && !*after_time && moment.tm_year >= 0 &&
            strftime(reading->recording->start, XRK_START_SIZE, DATE_FOR_JSON, &moment) > 0)
            return;
    }
}

static void finish_laps(struct reading *reading)
{
    struct xrk_recording *recording = reading->recording;
    const int32_t end_ms = recording->duration_ms = reading->last_ms - reading->first_ms;
    recording->laps = xcalloc(reading->marker_count + 1, sizeof *recording->laps);
    for (int32_t start_ms = 0, marker = 0; start_ms < end_ms; marker++) {
        int32_t to_ms = (size_t)marker < reading->marker_count
                            ? reading->markers_ms[marker] - reading->first_ms
                            : end_ms;
        const bool is_inferred =
            (size_t)marker >= reading->marker_count || to_ms > end_ms + ROUNDING_MS;
        if (to_ms > end_ms + ROUNDING_MS) {
            to_ms = end_ms;
            recording->condition = XRK_CUT_SHORT;
        }
        if (to_ms <= start_ms)
            continue;
        const bool is_last = to_ms > end_ms - ROUNDING_MS;
        recording->laps[recording->lap_count] =
            (struct xrk_lap){.number = (int)recording->lap_count + 1,
                             .kind = start_ms == 0 ? XRK_LAP_OUT
                                     : is_last     ? XRK_LAP_IN
                                                   : XRK_LAP_FULL,
                             .inferred = is_inferred,
                             .start_ms = start_ms,
                             .duration_ms = to_ms - start_ms};
        recording->lap_count++;
        start_ms = is_last ? end_ms : to_ms;
    }
}

/* Until there is a fix, Race Studio writes 0 for both. */
static void mark_missing_fixes(struct xrk_recording *recording, size_t rows)
{
    const struct xrk_channel *latitude = kart_channel_for(recording, XRK_ROLE_LATITUDE);
    const struct xrk_channel *longitude = kart_channel_for(recording, XRK_ROLE_LONGITUDE);
    recording->is_poor_fix = xcalloc(rows, sizeof *recording->is_poor_fix);
    for (size_t i = 0; latitude && longitude && i < rows; i++)
        recording->is_poor_fix[i] = xrk_value(latitude, i) == 0 && xrk_value(longitude, i) == 0;
}

static void finish(struct reading *reading)
{
    struct xrk_recording *recording = reading->recording;
    finish_start(reading);
    finish_laps(reading);
    mark_missing_fixes(recording, reading->rows);
    if (reading->last_row_is_short)
        recording->condition = XRK_CUT_SHORT;
    for (size_t i = 0; reading->rows > 1 && i < recording->channel_count; i++)
        recording->channels[i].period_us = (uint32_t)fmin(
            1000.0 * recording->duration_ms / (double)(reading->rows - 1) + 0.5, UINT32_MAX);
}

/* The one that follows the first key. */
static char delimiter_of(const char *text)
{
    const char *signature = strcasestr(text, SIGNATURE);
    while (signature && signature > text && !strchr(CSV_DELIMITERS, *signature))
        signature--;
    return (char)(signature && signature > text ? *signature : ',');
}

bool aim_csv_read(struct xrk_recording *recording, const uint8_t *bytes, size_t size,
                  struct error *error)
{
    struct buffer text = {0};
    struct reading *reading = xcalloc(1, sizeof *reading);
    *recording = (struct xrk_recording){0};
    reading->recording = recording;
    const bool is_text = decode_text(&text, bytes, size, &reading->problem);
    if (is_text && !csv_read_rows(buffer_text(&text), delimiter_of(buffer_text(&text)), take_row,
                                  reading, NULL))
        recording->condition = XRK_CUT_SHORT;
    if (!*reading->problem.text && (reading->rows == 0 || recording->channel_count == 0))
        error_set(&reading->problem, "this CSV of Race Studio's has no %s",
                  reading->part == IN_HEAD ? "row of names that starts with Time" : "samples");
    const bool ok = !*reading->problem.text || fail_with(error, "%s", reading->problem.text);
    if (ok)
        finish(reading);
    else
        xrk_recording_free(recording);
    buffer_free(&text);
    free(reading->markers_ms);
    free(reading);
    return ok;
}
