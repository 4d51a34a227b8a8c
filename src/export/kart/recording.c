#include "src/export/kart/recording.h"

#include "src/base/text.h"
#include "src/export/csv.h"
#include "src/export/kart/aim_csv.h"
#include "src/kart/laps.h"
#include "src/kart/trace.h"
#include "src/store/recording_file.h"

#include <math.h>
#include <time.h>

enum {
    CELL_LIMIT = 50 * 1000 * 1000,
    NUMBER_SIZE = 64,
    TITLE_SIZE = 2 * XRK_NAME_SIZE
};

const char *const recording_format_names[] = {"xrk", "laps", "channels", "gpx", "aim", NULL};

struct span {
    int64_t from_ms, to_ms; /* the second is outside it */
};

/* An empty cell for NAN. */
static void put_number(struct csv_writer *csv, int decimals, double value)
{
    char text[NUMBER_SIZE] = "";
    csv_cell(csv, isnan(value) ? text : text_format(text, sizeof text, "%.*f", decimals, value));
}

static void put_seconds(struct csv_writer *csv, int32_t time_ms)
{
    put_number(csv, 3, time_ms > 0 ? time_ms / 1000.0 : NAN);
}

static void write_lap_titles(struct csv_writer *csv, const struct kart_laps *laps)
{
    static const char *const leading[] = {"Lap", "Kind", "Start (s)", "Time (s)"};
    static const char *const trailing[] = {"Distance (m)", "Top speed (km/h)", "Low speed (km/h)",
                                           "RPM min", "RPM max"};
    char title[TITLE_SIZE];
    for (size_t i = 0; i < COUNT_OF(leading); i++)
        csv_cell(csv, leading[i]);
    for (size_t i = 0; i < laps->sector_count; i++)
        csv_cell(csv, text_format(title, sizeof title, "Sector %zu (s)", i + 1));
    for (size_t i = 0; i < COUNT_OF(trailing); i++)
        csv_cell(csv, trailing[i]);
    for (size_t i = 0; i < laps->signals.temperature_count; i++) {
        csv_cell(csv, text_format(title, sizeof title, "%s min (C)",
                                  laps->signals.logged[SIGNAL_TEMPERATURES + i]->name));
        csv_cell(csv, text_format(title, sizeof title, "%s max (C)",
                                  laps->signals.logged[SIGNAL_TEMPERATURES + i]->name));
    }
    csv_cell(csv, "Slow corner RPM");
    csv_cell(csv, "Counts");
    csv_end_row(csv);
}

static void write_laps(struct buffer *out, const struct kart_laps *laps)
{
    struct csv_writer csv = {.out = out};
    write_lap_titles(&csv, laps);
    for (const struct kart_lap *lap = laps->items; lap < laps->items + laps->count; lap++) {
        put_number(&csv, 0, lap->lap->number);
        csv_cell(&csv, kart_lap_kind_name(lap->lap));
        put_number(&csv, 3, lap->lap->start_ms / 1000.0);
        put_seconds(&csv, lap->lap->duration_ms);
        for (size_t i = 0; i < laps->sector_count; i++)
            put_seconds(&csv, lap->sectors_ms[i]);
        put_number(&csv, 1, lap->distance_m);
        put_number(&csv, 1, lap->top_speed_kmh);
        put_number(&csv, 1, lap->low_speed_kmh);
        put_number(&csv, 0, lap->rpm.min);
        put_number(&csv, 0, lap->rpm.max);
        for (size_t i = 0; i < laps->signals.temperature_count; i++) {
            put_number(&csv, 1, lap->temperatures[i].min);
            put_number(&csv, 1, lap->temperatures[i].max);
        }
        put_number(&csv, 0, lap->slow_corner_rpm);
        csv_cell(&csv, lap->standing == LAP_COUNTS ? "yes" : "no");
        csv_end_row(&csv);
    }
}

static void write_channel_titles(struct csv_writer *csv, const struct xrk_recording *recording)
{
    char title[TITLE_SIZE];
    csv_cell(csv, "Time (s)");
    csv_cell(csv, "Lap");
    csv_cell(csv, "Lap distance (m)");
    for (size_t i = 0; i < recording->channel_count; i++) {
        const struct xrk_channel *channel = &recording->channels[i];
        csv_cell(csv, text_format(title, sizeof title, *channel->unit ? "%s (%s)" : "%s%s",
                                  channel->name, channel->unit));
    }
    csv_end_row(csv);
}

/* Follows the laps as time rises. */
struct lap_follower {
    const struct kart_lap *figures;
    const struct xrk_lap *lap;
    size_t laps_left;
    struct kart_trace trace;
    bool traced;
};

static void put_lap(struct csv_writer *csv, struct lap_follower *follower, double time_ms)
{
    while (follower->laps_left > 0 &&
           time_ms >= follower->lap->start_ms + follower->lap->duration_ms) {
        follower->lap++;
        follower->figures++;
        follower->laps_left--;
        follower->traced = false;
    }
    const bool inside = follower->laps_left > 0 && time_ms >= follower->lap->start_ms;
    if (inside && !follower->traced) {
        kart_trace_free(&follower->trace);
        kart_trace_init(&follower->trace, follower->figures->speed, follower->lap);
        follower->traced = true;
    }
    put_number(csv, 0, inside ? follower->lap->number : (double)NAN);
    put_number(csv, 1,
               inside && follower->trace.points ? kart_trace_distance_m(&follower->trace, time_ms)
                                                : NAN);
}

static bool write_channels(struct buffer *out, const struct kart_run *run, struct span span,
                           int rate_hz, bool as_race_studio, struct error *error)
{
    const struct xrk_recording *recording = &run->recording;
    const int64_t rows = ((span.to_ms - span.from_ms) * rate_hz + 999) / 1000;
    if (rows * (int64_t)(recording->channel_count + 3) > CELL_LIMIT)
        return fail_with(error,
                         "that is more than the limit of %d million cells; choose a lower "
                         "rate or one lap",
                         CELL_LIMIT / 1000000);
    if (as_race_studio) {
        aim_csv_write(out, run, span.from_ms, span.to_ms, rate_hz);
        return true;
    }
    struct csv_writer csv = {.out = out};
    struct lap_follower follower = {
        .figures = run->laps.items, .lap = recording->laps, .laps_left = recording->lap_count};
    write_channel_titles(&csv, recording);
    for (int64_t row = 0; row < rows; row++) {
        const double time_ms = span.from_ms + row * 1000.0 / rate_hz;
        put_number(&csv, 3, time_ms / 1000);
        put_lap(&csv, &follower, time_ms);
        for (size_t i = 0; i < recording->channel_count; i++) {
            const struct xrk_channel *channel = &recording->channels[i];
            csv_number(&csv, channel->is_wide ? 11 : 7, kart_value_at(channel, time_ms));
        }
        csv_end_row(&csv);
    }
    kart_trace_free(&follower.trace);
    return true;
}

static void put_xml_text(struct buffer *out, const char *text)
{
    while (*text) {
        const char *start = text;
        const uint32_t character = text_next(&text, NULL);
        if (character == '<' || character == '>' || character == '&')
            buffer_printf(out, "&#%u;", character);
        else if (character != 0xFFFE && character != 0xFFFF) /* which XML forbids */
            buffer_append(out, start, (size_t)(text - start));
    }
}

static void put_gpx_time(struct buffer *out, int64_t utc_ms)
{
    const time_t seconds = utc_ms / 1000;
    struct tm moment;
    char text[NUMBER_SIZE];
    if (gmtime_r(&seconds, &moment) && strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%S", &moment))
        buffer_printf(out, "<time>%s.%03dZ</time>", text, (int)(utc_ms % 1000));
}

static bool write_gpx(struct buffer *out, const struct kart_run *run, struct span span,
                      struct error *error)
{
    const struct xrk_recording *recording = &run->recording;
    const struct xrk_channel *latitude = kart_signal(&run->laps.signals, SIGNAL_LATITUDE);
    const struct xrk_channel *longitude = kart_signal(&run->laps.signals, SIGNAL_LONGITUDE);
    const struct xrk_channel *altitude = kart_channel_for(recording, XRK_ROLE_ALTITUDE);
    const size_t first = latitude ? xrk_channel_seek(latitude, span.from_ms) : 0;
    const size_t end = latitude ? xrk_channel_seek(latitude, span.to_ms) : 0;
    if (end <= first)
        return fail_with(error, "there is no GPS position to export; the other formats need none");
    buffer_printf(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                       "<gpx version=\"1.1\" creator=\"pitwall\" "
                       "xmlns=\"http://www.topografix.com/GPX/1/1\">\n<trk>\n<name>");
    put_xml_text(out, recording->texts[XRK_TRACK]);
    buffer_printf(out, "</name>\n<desc>");
    put_xml_text(out, kart_run_driver(run));
    buffer_printf(out, "</desc>\n<trkseg>\n");
    for (size_t i = first; i < end; i++) {
        buffer_printf(out, "<trkpt lat=\"%.8f\" lon=\"%.8f\">", xrk_value(latitude, i),
                      xrk_value(longitude, i));
        const double height_m = kart_value_at(altitude, latitude->times_ms[i]);
        if (!isnan(height_m))
            buffer_printf(out, "<ele>%.2f</ele>", height_m);
        if (recording->utc_ms > 0)
            put_gpx_time(out, recording->utc_ms + latitude->times_ms[i]);
        buffer_printf(out, "</trkpt>\n");
    }
    buffer_printf(out, "</trkseg>\n</trk>\n</gpx>\n");
    return true;
}

static bool find_span(struct span *span, const struct xrk_recording *recording, int number,
                      struct error *error)
{
    *span = (struct span){0, recording->duration_ms + 1};
    for (size_t i = 0; number != 0 && i < recording->lap_count; i++) {
        const struct xrk_lap *lap = &recording->laps[i];
        if (lap->number == number) {
            *span = (struct span){lap->start_ms, lap->start_ms + lap->duration_ms};
            return true;
        }
    }
    return number == 0 || fail_with(error, "there is no lap %d; the recording has %zu lap%s",
                                    number, recording->lap_count, plural(recording->lap_count));
}

bool recording_export(struct buffer *out, const struct kart_run *run, const char *path,
                      const struct recording_export *export, struct error *error)
{
    struct span span;
    if (export->format == RECORDING_XRK)
        return recording_read_plain(out, path, error);
    if (export->format == RECORDING_LAPS) {
        write_laps(out, &run->laps);
        return true;
    }
    if (!find_span(&span, &run->recording, export->lap, error))
        return false;
    if (export->format == RECORDING_GPX)
        return write_gpx(out, run, span, error);
    return write_channels(out, run, span,
                          export->rate_hz > 0 ? export->rate_hz : RECORDING_USUAL_RATE_HZ,
                          export->format == RECORDING_AIM_CSV, error);
}

bool recording_export_file(struct buffer *out, struct store *store, const char *path,
                           const struct recording_export *export, struct error *error)
{
    struct kart_run run = {0};
    char sha256[SHA256_TEXT_SIZE];
    /* The plain stream needs no decoding, and so can be had of a file that pitwall cannot read. */
    const bool written =
        (export->format == RECORDING_XRK || run_open(&run, sha256, store, path, error)) &&
        recording_export(out, &run, path, export, error);
    kart_run_free(&run);
    return written;
}
