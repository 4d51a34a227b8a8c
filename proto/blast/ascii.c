#include "proto/blast/ascii.h"

#include "proto/blast/ascii_header.h"
#include "proto/blast/layout.h"

#include <math.h>
#include <stdio.h>
#include <strings.h>

/* No microphone reads this much in psi, and none reads so little in decibels. */
#define LEAST_DECIBELS 20
#define VALUE_LIMIT 1e6
#define FULL_SCALE_SHARE 0.9995
/* A header's peak is rounded, and a microphone's to a tenth of a decibel. */
#define PEAK_TOLERANCE_SHARE 0.02
#define PEAK_TOLERANCE_STEPS 0.002
#define LENGTH_TOLERANCE_S 0.1

enum {
    COLUMN_LIMIT = 16,
    OTHER_COLUMN = -1,
    RECOGNISED_WITHIN_LINES = 20,
    QUOTED_LIMIT = 24
};

/* A column holds a channel's samples or, from BLAST_CHANNELS on, its frequencies. */
struct columns {
    size_t count;
    int contents[COLUMN_LIMIT];
    char separator;
    bool has_frequencies; /* for every channel, as in a histogram that pitwall wrote */
};

struct reading {
    struct ascii_header header;
    struct columns columns;
    struct blast_trace frequencies[BLAST_CHANNELS];
    const char *rest;
    size_t line_number;
    char *problem;
};

#define FAIL(reading, ...) (snprintf((reading)->problem, BLAST_REMARK_SIZE, __VA_ARGS__), false)

bool ascii_recognise(const char *text)
{
    struct blast_event event;
    struct ascii_header header = {.event = &event};
    int known = 0;
    blast_event_init(&event);
    for (int i = 0; i < RECOGNISED_WITHIN_LINES; i++)
        known += ascii_header_line(&header, span_line(&text));
    return known >= 2;
}

static struct span next_line(struct reading *reading)
{
    reading->line_number++;
    return span_line(&reading->rest);
}

/* Where spaces are the separator, a run of them is one. Quotes only ever guard a decimal comma;
 * otherwise they may be around the whole row. */
static struct span take_cell(struct span *line, char separator)
{
    while (separator == ' ' && line->at < line->end && *line->at == ' ')
        line->at++;
    struct span cell = {line->at, line->at};
    bool is_quoted = false;
    for (; cell.end < line->end && (is_quoted || *cell.end != separator); cell.end++)
        is_quoted ^= *cell.end == '"' && separator == ',';
    line->at = cell.end + (cell.end < line->end);
    return span_trim(cell);
}

static bool cell_is(struct span cell, const char *word)
{
    return (size_t)(cell.end - cell.at) == strlen(word) &&
           strncasecmp(cell.at, word, strlen(word)) == 0;
}

static char separator_in(struct span line)
{
    line = span_trim(line);
    const char *separator = "\t;,| ";
    while (separator[1] && !memchr(line.at, *separator, (size_t)(line.end - line.at)))
        separator++;
    return *separator;
}

static int contents_of(struct span heading)
{
    for (int contents = 0; contents < 2 * BLAST_CHANNELS; contents++) {
        char name[BLAST_WORD_SIZE];
        snprintf(name, sizeof name, "%s%s", blast_channel_names[contents % BLAST_CHANNELS],
                 contents < BLAST_CHANNELS ? "" : FREQUENCY_COLUMN);
        if (cell_is(heading, name))
            return contents;
    }
    return OTHER_COLUMN;
}

/* Whether this is the row of channel names. */
static bool read_columns(struct columns *columns, struct span line)
{
    const unsigned all_channels = (1U << BLAST_CHANNELS) - 1;
    unsigned seen = 0;
    *columns = (struct columns){.separator = separator_in(line)};
    for (size_t i = 0; i < COLUMN_LIMIT && line.at < line.end; i++) {
        const int contents = contents_of(take_cell(&line, columns->separator));
        columns->contents[i] = OTHER_COLUMN;
        if (contents != OTHER_COLUMN && !(seen & 1U << contents)) {
            seen |= 1U << contents;
            columns->contents[i] = contents;
            columns->count = i + 1;
        }
    }
    columns->has_frequencies = seen >> BLAST_CHANNELS == (seen & all_channels);
    return ((seen & all_channels) | 1U << BLAST_MIC) == all_channels;
}

static bool add_value(struct reading *reading, struct blast_trace *trace, double value)
{
    return blast_trace_add(trace, (float)value) ||
           FAIL(reading, "it has too many samples; the limit is %d a channel", BLAST_SAMPLE_LIMIT);
}

/* An over-range sample is infinite until the scale is known. */
static bool read_sample(struct reading *reading, int channel, struct span cell)
{
    struct span rest = cell;
    double value = span_number(&rest, true);
    if (cell.at == cell.end)
        return FAIL(reading, "line %zu has no %s value; if the file is cut short, export it again",
                    reading->line_number, blast_channel_names[channel]);
    if (cell_is(cell, OVER_RANGE_MARK) || cell_is(cell, "-" OVER_RANGE_MARK))
        value = *cell.at == '-' ? -INFINITY : INFINITY;
    else if (rest.at != rest.end || !(fabs(value) < VALUE_LIMIT))
        return FAIL(reading, "line %zu: \"%.*s\" is not a %s sample; export the event again",
                    reading->line_number, (int)fmin(QUOTED_LIMIT, (double)(cell.end - cell.at)),
                    cell.at, blast_channel_names[channel]);
    return add_value(reading, &reading->header.event->traces[channel], value);
}

static bool read_cell(struct reading *reading, int contents, struct span cell)
{
    if (contents < BLAST_CHANNELS)
        return contents == OTHER_COLUMN || read_sample(reading, contents, cell);
    const double frequency_hz = span_number(&cell, true);
    return add_value(reading, &reading->frequencies[contents - BLAST_CHANNELS],
                     frequency_hz > 0 && frequency_hz < VALUE_LIMIT ? frequency_hz : NAN);
}

static bool read_rows(struct reading *reading)
{
    const struct columns *columns = &reading->columns;
    while (*reading->rest) {
        struct span line = next_line(reading);
        const struct span trimmed = span_trim(line);
        for (size_t i = 0; i < columns->count && trimmed.at < trimmed.end; i++)
            if (!read_cell(reading, columns->contents[i], take_cell(&line, columns->separator)))
                return false;
        line = span_trim(line);
        if (columns->separator == ',' && line.at < line.end)
            return FAIL(reading,
                        "line %zu has more values than there are channels; save it with "
                        "tabs between them",
                        reading->line_number);
    }
    return reading->header.event->traces[BLAST_TRAN].count > 0 ||
           FAIL(reading, "it has no samples after the channel names; export the event again");
}

static double finite_peak(const struct blast_trace *trace)
{
    double peak = 0;
    for (size_t i = 0; i < trace->count; i++)
        if (isfinite(trace->values[i]))
            peak = fmax(peak, fabsf(trace->values[i]));
    return peak;
}

static void saturate(struct blast_trace *trace, double full_scale)
{
    const double peak = finite_peak(trace);
    trace->over_range |= full_scale > 0 && peak >= full_scale * FULL_SCALE_SHARE;
    for (size_t i = 0; i < trace->count; i++) {
        if (isinf(trace->values[i])) {
            trace->values[i] = (float)copysign(fmax(peak, full_scale), trace->values[i]);
            trace->over_range = true;
        }
    }
}

static void scale_microphone(struct blast_event *event, enum air_unit unit)
{
    struct blast_trace *trace = &event->traces[BLAST_MIC];
    if (unit == AIR_PSI && finite_peak(trace) > LEAST_DECIBELS)
        unit = AIR_DECIBELS;
    if (unit == AIR_UNKNOWN && trace->count > 0) {
        blast_remark(event->assumed, "The microphone's samples have no unit, and are left out.");
        blast_trace_clear(trace);
    }
    for (size_t i = 0; i < trace->count; i++) {
        const double pressure_pa = air_to_pascals(trace->values[i], unit);
        trace->values[i] =
            (float)(fabs(pressure_pa) < VALUE_LIMIT ? pressure_pa
                                                    : copysign(INFINITY, pressure_pa));
    }
    /* Microphones of other models reach further, so only the export's own mark counts. */
    saturate(trace, trace->over_range ? FULL_SCALE_COUNTS * MICROPHONE_STEP_PA : NAN);
}

static void scale(const struct ascii_header *header)
{
    struct blast_event *event = header->event;
    for (int channel = 0; channel < BLAST_GEOPHONES; channel++) {
        struct blast_trace *trace = &event->traces[channel];
        for (size_t i = 0; i < trace->count; i++)
            trace->values[i] = (float)(trace->values[i] * header->ground_unit_mm_s);
        saturate(trace, event->range_mm_s < VALUE_LIMIT ? event->range_mm_s : NAN);
    }
    scale_microphone(event, header->air_unit);
}

static void check(const struct ascii_header *header)
{
    struct blast_event *event = header->event;
    const size_t count = event->traces[BLAST_TRAN].count;
    const double promised = (header->pretrigger_s + header->record_s) * event->rate_hz;
    bool is_checked = false;
    if ((double)count < fmax(promised - LENGTH_TOLERANCE_S * event->rate_hz, header->intervals))
        blast_remark(event->doubt, "The file has %zu of the %.0f samples that its header promises.",
                     count, fmax(promised, header->intervals));
    for (int channel = 0; channel < BLAST_CHANNELS; channel++) {
        const struct blast_trace *trace = &event->traces[channel];
        const double tolerance = channel == BLAST_MIC
                                     ? 2 * MICROPHONE_STEP_PA
                                     : PEAK_TOLERANCE_STEPS * header->ground_unit_mm_s;
        is_checked |= !isnan(trace->reported_peak) || trace->over_range;
        if (fabs(blast_trace_peak(trace) - trace->reported_peak) >
            tolerance + PEAK_TOLERANCE_SHARE * trace->reported_peak)
            blast_remark(event->doubt, "The %s samples do not peak as the header says.",
                         blast_channel_names[channel]);
    }
    event->check = *event->doubt ? BLAST_MISMATCH : is_checked ? BLAST_VERIFIED : BLAST_UNCHECKED;
    if (event->check == BLAST_UNCHECKED)
        blast_remark(event->doubt, "The header has no peaks to check the samples by.");
}

/* Being exported does not verify samples: the header's peaks may have come from them. */
static void restore_doubt(const struct ascii_header *header)
{
    struct blast_event *event = header->event;
    const bool is_in_doubt = text_has(header->sample_check, SAMPLES_IN_DOUBT);
    if (event->is_rate_guessed)
        blast_remark(event->assumed, "The sample rate was assumed.");
    if (!*header->sample_check)
        return;
    blast_remark(event->doubt, "It was exported from an unverified event.");
    event->is_export = !is_in_doubt;
    if (is_in_doubt || event->check == BLAST_VERIFIED)
        event->check = is_in_doubt ? BLAST_MISMATCH : BLAST_UNCHECKED;
}

static void settle_frequencies(struct reading *reading)
{
    struct blast_event *event = reading->header.event;
    for (int channel = 0; channel < BLAST_CHANNELS; channel++) {
        if (event->kind == BLAST_HISTOGRAM)
            event->traces[channel].frequency_hz = reading->frequencies[channel].values;
        else
            blast_trace_clear(&reading->frequencies[channel]);
    }
}

static bool read_header(struct reading *reading)
{
    struct ascii_header *header = &reading->header;
    bool has_columns = false;
    while (*reading->rest && !has_columns) {
        const struct span line = next_line(reading);
        has_columns = !ascii_header_line(header, line) && read_columns(&reading->columns, line);
    }
    header->event->time_s = minimate_time_seconds(ascii_time(header->date, header->time));
    if (header->event->time_s == BLAST_NO_TIME && *header->date)
        blast_remark(header->event->assumed,
                     "The date \"%s\" is in no form that can be read safely.", header->date);
    return has_columns;
}

bool ascii_read(struct blast_event *event, const char *text, char problem[static BLAST_REMARK_SIZE])
{
    struct reading reading = {.header.event = event, .rest = text, .problem = problem};
    problem[0] = '\0';
    blast_event_init(event);
    event->is_export = true;
    const bool has_columns = read_header(&reading);
    if (event->kind == BLAST_HISTOGRAM && !(has_columns && reading.columns.has_frequencies)) {
        blast_remark(event->doubt, "Only the header of a histogram's export is read.");
        return true;
    }
    if (!has_columns)
        return FAIL(&reading, "it has no row of channel names (Tran, Vert, Long); export the event "
                              "again with its samples");
    if (event->rate_hz <= 0)
        return FAIL(&reading, "it has no usable \"Sample Rate\" line; export the event again");
    if (reading.header.ground_unit_mm_s == 0)
        return FAIL(&reading,
                    "its \"Units\" line names neither mm/s nor in/s; export the event again");
    const bool has_rows = read_rows(&reading);
    settle_frequencies(&reading);
    if (!has_rows)
        return false;
    event->pretrigger =
        (size_t)lround(fmin(reading.header.pretrigger_s * event->rate_hz, BLAST_SAMPLE_LIMIT));
    scale(&reading.header);
    check(&reading.header);
    restore_doubt(&reading.header);
    return true;
}
