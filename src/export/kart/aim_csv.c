#include "src/export/kart/aim_csv.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "src/base/alloc.h"
#include "src/base/clock.h"
#include "src/base/period.h"
#include "src/base/text.h"
#include "src/export/csv.h"
#include "src/kart/aim_columns.h"

struct column {
    const struct xrk_channel *channel;
    const char *name, *unit;
};

static void put_pair(struct csv_writer *csv, const char *key, const char *value)
{
    csv_cell(csv, key);
    csv_cell(csv, value);
    csv_end_row(csv);
}

static void put_start(struct csv_writer *csv, const char *start)
{
    const time_t civil_s = (time_t)civil_time_of(start);
    char date[64] = "", time[TIME_TEXT_SIZE] = "";
    struct tm moment;
    if (civil_s != 0 && gmtime_r(&civil_s, &moment) &&
        strftime(date, sizeof date, "%A, %B ", &moment) > 0) {
        text_append(date, sizeof date, "%d, %d", moment.tm_mday, moment.tm_year + 1900);
        text_format(time, sizeof time, "%d:%02d %s", (moment.tm_hour + 11) % 12 + 1, moment.tm_min,
                    moment.tm_hour < 12 ? "AM" : "PM");
    }
    put_pair(csv, "Date", date);
    put_pair(csv, "Time", time);
}

/* Each lap's end, or its length. */
static void put_laps(struct csv_writer *csv, const struct xrk_recording *recording, int64_t from_ms,
                     int64_t to_ms, bool as_markers)
{
    char text[TIME_TEXT_SIZE];
    csv_cell(csv, as_markers ? "Beacon Markers" : "Segment Times");
    for (size_t i = 0; i < recording->lap_count; i++) {
        const int32_t time_ms = recording->laps[i].duration_ms,
                      end_ms = recording->laps[i].start_ms + time_ms;
        if (end_ms <= from_ms || end_ms > to_ms)
            continue;
        if (as_markers)
            text_format(text, sizeof text, "%.3f", (double)(end_ms - from_ms) / 1000);
        else
            text_format(text, sizeof text, "%d:%06.3f", time_ms / 60000, time_ms % 60000 / 1000.0);
        csv_cell(csv, text);
    }
    csv_end_row(csv);
}

static void put_head(struct csv_writer *csv, const struct kart_run *run, int64_t from_ms,
                     int64_t to_ms, int rate_hz)
{
    const struct xrk_recording *recording = &run->recording;
    const char *remark = run->notes.fields[NOTE_REMARK], *vehicle = recording->texts[XRK_VEHICLE];
    char text[TIME_TEXT_SIZE];
    put_pair(csv, "Format", "AiM CSV File");
    put_pair(csv, "Venue", recording->texts[XRK_TRACK]);
    put_pair(csv, "Vehicle",
             *vehicle && !*run->notes.fields[NOTE_KART] ? vehicle : kart_run_kart(run));
    put_pair(csv, "Racer", kart_run_driver(run));
    put_pair(csv, "Championship", recording->texts[XRK_CHAMPIONSHIP]);
    put_pair(csv, "Comment", *remark ? remark : recording->texts[XRK_COMMENT]);
    put_start(csv, recording->start);
    put_pair(csv, "Sample Rate", text_format(text, sizeof text, "%d", rate_hz));
    put_pair(csv, "Duration",
             text_format(text, sizeof text, "%.3f", (double)(to_ms - from_ms) / 1000));
    put_pair(csv, "Segment", "Session");
    put_laps(csv, recording, from_ms, to_ms, true);
    put_laps(csv, recording, from_ms, to_ms, false);
    csv_end_row(csv);
}

static const struct aim_column *known_as(enum xrk_role role)
{
    const struct aim_column *known = aim_columns;
    while (known->name && known->role != role)
        known++;
    return known->name ? known : NULL;
}

/* GPS comes first, without its poor fixes. Returns the count. */
static size_t choose_columns(struct column *columns, const struct kart_run *run)
{
    const struct xrk_recording *recording = &run->recording;
    const struct kart_signals *signals = &run->laps.signals;
    size_t count = 0;
    for (const struct aim_column *known = aim_columns; known->name; known++) {
        const struct xrk_channel *channel = kart_channel_for(recording, known->role);
        for (enum kart_signal signal = SIGNAL_GPS_SPEED; channel && signal <= SIGNAL_LONGITUDE;
             signal++)
            channel = channel == signals->logged[signal] ? kart_signal(signals, signal) : channel;
        if (channel)
            columns[count++] = (struct column){channel, known->name, known->unit};
    }
    for (size_t i = 0; i < recording->channel_count; i++) {
        const struct xrk_channel *channel = &recording->channels[i];
        const bool is_engine =
            channel == signals->logged[SIGNAL_RPM] && !kart_channel_named(recording, "RPM");
        const char *unit = channel->role == XRK_ROLE_TEMPERATURE ? "°C" : channel->unit;
        if (!known_as(channel->role) && !isnan(kart_whole_range(channel).max))
            columns[count++] =
                (struct column){channel, is_engine ? "RPM" : channel->name, *unit ? unit : " "};
    }
    return count;
}

/* As Race Studio does, a channel keeps its first value before it begins, and its last after. */
static double value_at(const struct xrk_channel *channel, double time_ms)
{
    const double value = kart_value_at(
        channel, fmin(fmax(time_ms, channel->times_ms[0]), channel->times_ms[channel->count - 1]));
    if (channel->role == XRK_ROLE_HEADING)
        return remainder(value, 360);
    return channel->role == XRK_ROLE_GPS_SPEED ? value * KMH_PER_MPS : value;
}

void aim_csv_write(struct buffer *out, const struct kart_run *run, int64_t from_ms, int64_t to_ms,
                   int rate_hz)
{
    struct csv_writer csv = {.out = out};
    struct column *columns = xcalloc(run->recording.channel_count + 1, sizeof *columns);
    const size_t count = choose_columns(columns, run);
    char time[TIME_TEXT_SIZE];
    put_head(&csv, run, from_ms, to_ms, rate_hz);
    for (int is_units = 0; is_units <= 1; is_units++) {
        csv_cell(&csv, is_units ? "s" : "Time");
        for (size_t i = 0; i < count; i++)
            csv_cell(&csv, is_units ? columns[i].unit : columns[i].name);
        csv_end_row(&csv);
    }
    csv_end_row(&csv);
    for (int64_t row = 0; row * 1000 < (to_ms - from_ms) * rate_hz; row++) {
        csv_cell(&csv, text_format(time, sizeof time, "%.3f", (double)row / rate_hz));
        for (size_t i = 0; i < count; i++)
            csv_number(
                &csv, columns[i].channel->is_wide ? 11 : 7,
                value_at(columns[i].channel, (double)from_ms + (double)row * 1000 / rate_hz));
        csv_end_row(&csv);
    }
    free(columns);
}
