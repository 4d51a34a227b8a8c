#include "proto/blast/ascii_header.h"

#include <math.h>
#include <stdio.h>
#include <strings.h>

enum {
    LINE_SIZE = 512,
    RATE_LIMIT_HZ = 1 << 17,
    INTERVAL_LIMIT_S = 86400
};

static double number_in(const char *value)
{
    return span_number(&(struct span){value, value + strlen(value)}, true);
}

static double ground_unit_in(const char *value)
{
    if (text_has(value, "mm/s"))
        return 1;
    return text_has(value, "in/s") || text_has(value, "in./s") ? MM_PER_INCH : 0;
}

static enum air_unit air_unit_in(const char *value)
{
    if (text_has(value, "psi"))
        return AIR_PSI;
    if (text_has(value, "pa"))
        return AIR_PASCALS;
    return text_has(value, "db") ? AIR_DECIBELS : AIR_UNKNOWN;
}

double air_to_pascals(double value, enum air_unit unit)
{
    switch (unit) {
    case AIR_PASCALS:
        return value;
    case AIR_PSI:
        return value * PA_PER_PSI;
    case AIR_DECIBELS:
        return value == 0 ? 0 : copysign(blast_pascals(fabs(value)), value);
    default:
        return NAN;
    }
}

/* The unit that is written after a figure also stands for the samples, if nothing else says. */
static double velocity_in(struct ascii_header *header, const char *value)
{
    const double unit_mm_s = ground_unit_in(value);
    if (header->ground_unit_mm_s == 0)
        header->ground_unit_mm_s = unit_mm_s;
    if (header->ground_unit_mm_s == 0)
        return NAN;
    return number_in(value) * (unit_mm_s > 0 ? unit_mm_s : header->ground_unit_mm_s);
}

static bool is(const char *name, const char *wanted)
{
    return strcasecmp(name, wanted) == 0;
}

static bool take_text(struct ascii_header *header, const char *name, const char *value)
{
    struct blast_event *event = header->event;
    const struct {
        const char *name;
        char *text;
        size_t size;
    } fields[] = {
        {"Serial Number", event->serial, sizeof event->serial},
        {"Version", event->firmware, sizeof event->firmware},
        {"File Name", event->file_name, sizeof event->file_name},
        {"Calibration", event->calibration, sizeof event->calibration},
        {"Trigger", event->trigger_source, sizeof event->trigger_source},
        {"Extended Notes", event->extended_notes, sizeof event->extended_notes},
        {"Event Date", header->date, sizeof header->date},
        {"Event Time", header->time, sizeof header->time},
        {SAMPLE_CHECK_NAME, header->sample_check, sizeof header->sample_check},
    };
    for (size_t i = 0; i < sizeof fields / sizeof fields[0]; i++) {
        if (is(name, fields[i].name)) {
            snprintf(fields[i].text, fields[i].size, "%s", value);
            return true;
        }
    }
    return false;
}

static void take_rate(struct blast_event *event, const char *value)
{
    const double rate_hz = fabs(number_in(value));
    event->rate_hz = rate_hz <= RATE_LIMIT_HZ && rate_hz == floor(rate_hz) ? (int)rate_hz : 0;
    event->is_rate_guessed = text_has(value, GUESSED_RATE_MARK);
}

static bool take_figure(struct ascii_header *header, const char *name, const char *value)
{
    struct blast_event *event = header->event;
    const double number = fabs(number_in(value));
    if (is(name, "Event Type"))
        event->kind = text_has(value, "Histogram") ? BLAST_HISTOGRAM : BLAST_WAVEFORM;
    else if (is(name, "Sample Rate"))
        take_rate(event, value);
    else if (is(name, "Interval Size") && text_has(value, "sec"))
        event->interval_s = number >= 1 && number <= INTERVAL_LIMIT_S ? number : NAN;
    else if (is(name, "Pre-trigger Length"))
        header->pretrigger_s = isnan(number) ? 0 : number;
    else if (is(name, "Record Time"))
        header->record_s = isnan(number) ? 0 : number;
    else if (is(name, "Number of Intervals"))
        header->intervals = number;
    else if (is(name, "Battery Level"))
        event->battery_v = number;
    else if (is(name, "Geo Trigger Level"))
        event->trigger_mm_s = velocity_in(header, value);
    else if (is(name, "Geo Range"))
        event->range_mm_s = velocity_in(header, value);
    else if (is(name, "Peak Vector Sum"))
        event->reported_pvs_mm_s = velocity_in(header, value);
    else
        return false;
    return true;
}

static void take_peak(struct ascii_header *header, int channel, const char *value)
{
    struct blast_trace *trace = &header->event->traces[channel];
    trace->over_range = text_has(value, OVER_RANGE_MARK);
    if (channel != BLAST_MIC) {
        trace->reported_peak = fabs(velocity_in(header, value));
        return;
    }
    if (header->air_unit == AIR_UNKNOWN)
        header->air_unit = air_unit_in(value);
    trace->reported_peak = fabs(air_to_pascals(number_in(value), air_unit_in(value)));
}

static bool take_channel_figure(struct ascii_header *header, const char *name, const char *value)
{
    for (int channel = 0; channel < BLAST_CHANNELS; channel++) {
        struct blast_trace *trace = &header->event->traces[channel];
        const size_t length = strlen(blast_channel_names[channel]);
        if (strncasecmp(name, blast_channel_names[channel], length) != 0 || name[length] != ' ')
            continue;
        const char *figure = name + length + strspn(name + length, " ");
        if (is(figure, channel == BLAST_MIC ? "PSPL" : "PPV"))
            take_peak(header, channel, value);
        else if (is(figure, "Test Results"))
            snprintf(trace->sensor_check, sizeof trace->sensor_check, "%s", value);
        else
            return false;
        return true;
    }
    return false;
}

/* Users rename the labels, even to names like the others, so the notes are known by their place.
 * They are the last four lines there: a Micromate puts its operator and setup first. */
static void take_note(struct ascii_header *header, const char *name, const char *value)
{
    struct blast_note *notes = header->event->notes;
    if (header->notes == BLAST_NOTES)
        memmove(notes, notes + 1, --header->notes * sizeof *notes);
    struct blast_note *note = &notes[header->notes++];
    snprintf(note->label, sizeof note->label, "%.*s", (int)sizeof note->label - 1, name);
    snprintf(note->text, sizeof note->text, "%s", value);
}

/* Copies the line and cuts it in two. Returns the value, or NULL if the line has no such form. */
static const char *split(char name[static LINE_SIZE], struct span line)
{
    line = span_trim(line);
    size_t length = 0;
    while (line.at < line.end && length + 1 < LINE_SIZE)
        name[length++] = span_take(&line, NO_BREAK_SPACE) ? ' ' : *line.at++;
    name[length] = '\0';
    char *colon = strstr(name, " : ");
    if (!colon && length >= 2 && strcmp(name + length - 2, " :") == 0)
        colon = name + length - 2;
    if (!colon)
        return NULL;
    const char *value = colon + 2 + strspn(colon + 2, " ");
    while (colon > name && colon[-1] == ' ')
        colon--;
    *colon = '\0';
    return value;
}

bool ascii_header_line(struct ascii_header *header, struct span line)
{
    char name[LINE_SIZE];
    const char *value = split(name, line);
    if (!value)
        return false;
    if (header->in_notes && !is(name, "Geo Range") && !is(name, "Tran PPV") &&
        (header->notes < BLAST_NOTES || !is(name, "Extended Notes"))) {
        take_note(header, name, value);
        return false;
    }
    header->in_notes = is(name, "Units");
    if (header->in_notes) {
        header->ground_unit_mm_s = ground_unit_in(value);
        header->air_unit = air_unit_in(value);
        return true;
    }
    return take_text(header, name, value) || take_figure(header, name, value) ||
           take_channel_figure(header, name, value);
}
