#include "proto/blast/ascii_header.h"

#include "proto/blast/channel.h"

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
    /* A weighted level cannot be turned into a pressure, and a multiple is not a pascal. */
    static const char *const others[] = {"db(a", "dba", "db(c", "dbc", "kpa", "hpa", "mpa"};
    for (size_t i = 0; i < sizeof others / sizeof others[0]; i++)
        if (text_has(value, others[i]))
            return AIR_UNKNOWN;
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

/* "Geo Range", with or without a geophone's number. */
static bool names_range(const char *name)
{
    return strncasecmp(name, "Geo", strlen("Geo")) == 0 && text_has(name, " Range");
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
        {"Histogram Start Date", header->date, sizeof header->date},
        {"Histogram Start Time", header->time, sizeof header->time},
        {"Scaled Distance", event->scaled_distance, sizeof event->scaled_distance},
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

static double interval_in(const char *value)
{
    const double unit_s = text_has(value, "sec")    ? 1
                          : text_has(value, "min")  ? 60
                          : text_has(value, "hour") ? 3600
                                                    : NAN;
    const double interval_s = number_in(value) * unit_s;
    return interval_s >= 1 && interval_s <= INTERVAL_LIMIT_S ? interval_s : NAN;
}

static bool take_figure(struct ascii_header *header, const char *name, const char *value)
{
    struct blast_event *event = header->event;
    const double number = fabs(number_in(value));
    if (is(name, "Event Type"))
        event->kind = text_has(value, "Histogram") ? BLAST_HISTOGRAM : BLAST_WAVEFORM;
    else if (is(name, "Sample Rate"))
        take_rate(event, value);
    else if (is(name, "Interval Size"))
        event->interval_s = interval_in(value);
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
    else if (names_range(name) && (strchr(name, '2') || !isnan(event->range_mm_s)))
        header->second_range_mm_s = velocity_in(header, value);
    else if (names_range(name))
        event->range_mm_s = velocity_in(header, value);
    else if (is(name, "Peak Vector Sum"))
        event->reported_pvs_mm_s = fmax(event->reported_pvs_mm_s, velocity_in(header, value));
    else if (is(name, WITHHELD_NAME))
        blast_remark(event->unread, "%s", *value ? value : "A pass was withheld at its export.");
    else
        return false;
    return true;
}

static double pressure_in(struct ascii_header *header, const char *value)
{
    if (header->air_unit == AIR_UNKNOWN)
        header->air_unit = air_unit_in(value);
    return air_to_pascals(number_in(value), air_unit_in(value));
}

/* Of two lines for one channel, the worse holds; likewise for the test. */
static void take_test(struct blast_trace *trace, const char *value)
{
    if (sensor_result_of(value) >= sensor_result_of(trace->sensor_check))
        snprintf(trace->sensor_check, sizeof trace->sensor_check, "%s", value);
}

/* False if it is a figure that cannot be read. "<88 dB(L)" is none, and leaves it to the samples.
 */
static bool take_peak(struct ascii_header *header, int channel, const char *value)
{
    struct blast_trace *trace = &header->event->traces[channel];
    const enum sensor_result as_word = sensor_result_of(value);
    if (as_word <= SENSOR_DISABLED) {
        if (as_word == SENSOR_DISABLED)
            take_test(trace, value);
        return true;
    }
    const double peak =
        fabs(channel_is_air(channel) ? pressure_in(header, value) : velocity_in(header, value));
    trace->over_range |= text_has(value, OVER_RANGE_MARK) || *value == '>';
    trace->reported_peak = fmax(trace->reported_peak, peak);
    trace->is_measured |= isnan(peak);
    return !isnan(peak) || trace->over_range || *value == '<' || *value == '*';
}

static bool names_peak(const char *figure)
{
    return is(figure, "PPV") || is(figure, "PSPL");
}

static bool names_test(const char *name)
{
    return text_has(name, "Test Result") || text_has(name, "Channel Test") ||
           text_has(name, "Sensor Check");
}

/* What follows the channel that a line is about, or NULL if it names none. */
static const char *figure_in(const char *name, enum blast_channel *channel)
{
    struct span rest = {name, name + strlen(name)};
    return span_channel(&rest, channel) ? rest.at + strspn(rest.at, " ") : NULL;
}

static bool take_channel_figure(struct ascii_header *header, const char *name, const char *value)
{
    enum blast_channel channel;
    const char *figure = figure_in(name, &channel);
    if (figure && names_peak(figure))
        return take_peak(header, channel, value);
    /* In "Tran 3 Test Results" the channel is not Tran. */
    if (!figure || !names_test(figure) || (*figure >= '0' && *figure <= '9'))
        return false;
    take_test(&header->event->traces[channel], value);
    return true;
}

/* Of a line that was not understood: whether it gives a peak, or a test that did not pass. */
static bool is_measurement(const char *name, const char *value)
{
    const bool is_peak = (text_has(name, "PPV") || text_has(name, "PSPL")) &&
                         !text_has(name, "Time") && !text_has(name, "Date");
    return (is_peak || names_test(name)) && sensor_result_of(value) == SENSOR_FAILED;
}

static void note_unread(struct ascii_header *header, const char *name)
{
    blast_remark(header->event->unread, "The line \"%.*s\" is not understood.", QUOTED_LIMIT, name);
}

static bool ends_notes(const struct ascii_header *header, const char *name, const char *value)
{
    enum blast_channel channel;
    const char *figure = figure_in(name, &channel);
    return names_range(name) || (figure && names_peak(figure)) ||
           (header->notes == BLAST_NOTES &&
            (is(name, "Extended Notes") || (figure && is_measurement(name, value))));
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
    enum blast_channel channel;
    if (!value && figure_in(name, &channel) && is_measurement(name, name))
        note_unread(header, name);
    if (!value)
        return false;
    if (header->in_notes && !ends_notes(header, name, value)) {
        take_note(header, name, value);
        return false;
    }
    header->in_notes = is(name, "Units");
    if (header->in_notes) {
        header->ground_unit_mm_s = ground_unit_in(value);
        header->air_unit = air_unit_in(value);
        return true;
    }
    if (take_text(header, name, value) || is(name, CAUTION_NAME))
        return true;
    header->has_over_range_mark |= text_has(value, OVER_RANGE_MARK);
    if (take_figure(header, name, value) || take_channel_figure(header, name, value))
        return true;
    if (is_measurement(name, value))
        note_unread(header, name);
    return false;
}
