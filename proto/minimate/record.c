#include "proto/minimate/record.h"

#include "proto/minimate/search.h"

#include <math.h>
#include <stdlib.h>

enum {
    PEAK_AFTER_LABEL = 6,
    SUM_BEFORE_TRAN = 12,
    PROJECT_PADDING_MAX = 24,
    /* Where minimate_summary_write() puts things; a unit's own offsets are not known. */
    WRITTEN_PROJECT = 12,
    WRITTEN_TRAN = 98,
    WRITTEN_CHANNEL_SIZE = 24
};

/* Well above full scale, which is 10 in/s and 0.07 psi. */
#define LARGEST_PEAK 1000.0F
#define SMALLEST_PEAK 1e-7F
/* Two steps of the coarser range. */
#define ROUNDING_IN_S 0.01F

const char *const minimate_channel_names[] = {"Tran", "Vert", "Long", "MicL"};

const char *minimate_kind_name(enum minimate_kind kind)
{
    static const char *const names[] = {"event", "waveform", "histogram", "log"};
    return names[kind];
}

static float plausible(float peak)
{
    return peak == 0 || (peak >= SMALLEST_PEAK && peak <= LARGEST_PEAK) ? peak : NAN;
}

/* The project's text comes first and may hold "Long" too, so the last label is the real one. */
static size_t find_label(struct wire_reader body, size_t channel)
{
    const char *name = minimate_channel_names[channel];
    size_t best = MINIMATE_ABSENT;
    for (size_t at = 0; (at = minimate_find_channel(body, at, name)) != MINIMATE_ABSENT; at++)
        if (!isnan(plausible(minimate_float_at(body, at, PEAK_AFTER_LABEL))) &&
            (best == MINIMATE_ABSENT || minimate_float_at(body, at, PEAK_AFTER_LABEL) > 0 ||
             minimate_float_at(body, best, PEAK_AFTER_LABEL) == 0))
            best = at;
    return best;
}

static bool peaks_agree(const struct minimate_summary *summary)
{
    float largest = 0;
    float squares = 0;
    for (size_t i = 0; i < MINIMATE_GEOPHONES; i++) {
        largest = fmaxf(largest, summary->peak_in_s[i]);
        squares += summary->peak_in_s[i] * summary->peak_in_s[i];
    }
    return summary->vector_sum_in_s >= largest * 0.99F - ROUNDING_IN_S &&
           summary->vector_sum_in_s <= sqrtf(squares) * 1.01F + ROUNDING_IN_S;
}

static void read_project(char out[static MINIMATE_NOTE_SIZE], struct wire_reader body)
{
    size_t label = minimate_find_text(body, 0, "Project:");
    if (label == MINIMATE_ABSENT)
        return;
    struct wire_reader text = wire_at(body, label + strlen("Project:"));
    for (int padding = 0; padding < PROJECT_PADDING_MAX; padding++) {
        struct wire_reader ahead = text;
        uint8_t byte = wire_u8(&ahead);
        if (byte != 0 && byte != ' ') {
            minimate_text_read(out, MINIMATE_NOTE_SIZE, text);
            return;
        }
        text = ahead;
    }
}

struct minimate_summary minimate_summary_read(const uint8_t *body, size_t size)
{
    const struct wire_reader whole = wire_reader(body, size);
    struct wire_reader start = whole;
    struct minimate_summary summary = {.time = minimate_time_read(&start)};
    for (size_t i = 0; i < MINIMATE_GEOPHONES; i++)
        summary.peak_in_s[i] = minimate_float_at(whole, find_label(whole, i), PEAK_AFTER_LABEL);
    summary.microphone_psi =
        minimate_float_at(whole, find_label(whole, MINIMATE_GEOPHONES), PEAK_AFTER_LABEL);
    summary.vector_sum_in_s = minimate_float_at(whole, find_label(whole, 0), -SUM_BEFORE_TRAN);
    if (!peaks_agree(&summary)) {
        summary.vector_sum_in_s = NAN;
        for (size_t i = 0; i < MINIMATE_GEOPHONES; i++)
            summary.peak_in_s[i] = NAN;
    }
    read_project(summary.project, whole);
    return summary;
}

void minimate_summary_write(uint8_t body[static MINIMATE_SUMMARY_SIZE],
                            const struct minimate_summary *summary)
{
    memset(body, 0, MINIMATE_SUMMARY_SIZE);
    struct wire_writer writer = wire_writer(body, MINIMATE_SUMMARY_SIZE);
    minimate_time_write(&writer, summary->time);
    writer.size = WRITTEN_PROJECT;
    wire_put(&writer, "Project:", sizeof "Project:");
    wire_put(&writer, summary->project, strnlen(summary->project, MINIMATE_NOTE_SIZE - 1));
    writer.size = WRITTEN_TRAN - SUM_BEFORE_TRAN;
    minimate_put_float(&writer, summary->vector_sum_in_s);
    for (size_t i = 0; i <= MINIMATE_GEOPHONES; i++) {
        writer.size = WRITTEN_TRAN + i * WRITTEN_CHANNEL_SIZE;
        wire_put(&writer, minimate_channel_names[i], 4);
        wire_put_be(&writer, 0, PEAK_AFTER_LABEL - 4);
        minimate_put_float(&writer, i < MINIMATE_GEOPHONES ? summary->peak_in_s[i]
                                                           : summary->microphone_psi);
    }
}

struct minimate_log_entry minimate_log_entry_read(const uint8_t *body, size_t size)
{
    const struct wire_reader whole = wire_reader(body, size);
    struct wire_reader times = whole;
    struct minimate_log_entry entry = {.trigger_in_s = NAN};
    entry.start = minimate_time_read(&times);
    entry.stop = minimate_time_read(&times);
    size_t label = minimate_find_text(whole, 0, "Geo: ");
    if (label != MINIMATE_ABSENT) {
        char text[24];
        char *unit;
        minimate_text_read(text, sizeof text, wire_at(whole, label + strlen("Geo: ")));
        float level = strtof(text, &unit);
        /* The body can end inside the text, and a number that it cut short is no level. */
        if (unit > text && (unit[0] == ' ' || label + strlen("Geo: ") + strlen(text) < size))
            entry.trigger_in_s = plausible(strncmp(unit, " m", 2) == 0 ? level / 25.4F : level);
    }
    return entry;
}
