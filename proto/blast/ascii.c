#include "proto/blast/ascii.h"

#include "proto/blast/ascii_header.h"
#include "proto/blast/ascii_table.h"
#include "proto/blast/channel.h"
#include "proto/blast/layout.h"

#include <math.h>
#include <stdio.h>

/* No microphone reads this much in psi, and none reads so little in decibels. */
#define LEAST_DECIBELS 20
#define FULL_SCALE_SHARE 0.9995
/* A header's peak is rounded, and a microphone's to a tenth of a decibel. */
#define PEAK_TOLERANCE_SHARE 0.02
#define PEAK_TOLERANCE_STEPS 0.002
#define LENGTH_TOLERANCE_S 0.005 /* so is its record time */

enum {
    RECOGNISED_WITHIN_LINES = 20
};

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

static void scale_microphone(struct blast_event *event, int channel, enum air_unit unit)
{
    struct blast_trace *trace = &event->traces[channel];
    if (unit == AIR_PSI && finite_peak(trace) > LEAST_DECIBELS)
        unit = AIR_DECIBELS;
    if (unit == AIR_UNKNOWN && trace->count > 0) {
        blast_remark(event->assumed, "The %s samples are in no known unit, and are left out.",
                     blast_channel_names[channel]);
        trace->is_measured |= blast_trace_peak(trace) > 0;
        blast_trace_clear(trace);
    }
    for (size_t i = 0; i < trace->count; i++) {
        const double pressure_pa = air_to_pascals(trace->values[i], unit);
        trace->values[i] =
            (float)(fabs(pressure_pa) < ASCII_VALUE_LIMIT ? pressure_pa
                                                          : copysign(INFINITY, pressure_pa));
    }
    /* Microphones of other models reach further, so only the export's own mark counts. */
    saturate(trace, trace->over_range ? FULL_SCALE_COUNTS * MICROPHONE_STEP_PA : NAN);
}

static void scale_geophone(const struct ascii_header *header, int channel)
{
    struct blast_trace *trace = &header->event->traces[channel];
    const double range_mm_s = channel >= BLAST_TRAN2 && header->second_range_mm_s > 0
                                  ? header->second_range_mm_s
                                  : header->event->range_mm_s;
    for (size_t i = 0; i < trace->count; i++)
        trace->values[i] = (float)(trace->values[i] * header->ground_unit_mm_s);
    saturate(trace, range_mm_s < ASCII_VALUE_LIMIT ? range_mm_s : NAN);
}

static void scale(const struct ascii_header *header)
{
    struct blast_event *event = header->event;
    bool is_over_range = false;
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++) {
        if (channel_is_air(channel))
            scale_microphone(event, channel, header->air_unit);
        else
            scale_geophone(header, channel);
        is_over_range |= event->traces[channel].over_range;
    }
    if (header->has_over_range_mark && !is_over_range)
        blast_remark(event->unread, "The header marks a figure as over range, but no channel.");
}

static void check(const struct ascii_header *header)
{
    struct blast_event *event = header->event;
    const size_t count = blast_event_length(event);
    const double promised = (header->pretrigger_s + header->record_s) * event->rate_hz;
    bool is_checked = false;
    if ((double)count < fmax(promised - LENGTH_TOLERANCE_S * event->rate_hz, header->intervals))
        blast_remark(event->doubt, "The file has %zu of the %.0f samples that its header promises.",
                     count, fmax(promised, header->intervals));
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++) {
        const struct blast_trace *trace = &event->traces[channel];
        const double tolerance = channel_is_air(channel)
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

/* Takes the lines up to the row of channel names, and returns its number, or 0 if there is none. */
static size_t read_header(struct ascii_header *header, struct ascii_table *table, const char **text)
{
    struct blast_event *event = header->event;
    size_t lines = 0, stray_row = 0;
    bool has_table = false;
    while (**text && !has_table) {
        const struct span line = span_line(text);
        lines++;
        has_table = !ascii_header_line(header, line) && ascii_table_open(table, line);
        if (stray_row == 0 && ascii_is_row(line))
            stray_row = lines;
    }
    if (stray_row > 0 && has_table)
        blast_remark(event->unread, "Line %zu has values, but comes before the channel names.",
                     stray_row);
    event->time_s = minimate_time_seconds(ascii_time(header->date, header->time));
    if (event->time_s == BLAST_NO_TIME && *header->date)
        blast_remark(event->assumed, "The date \"%s\" is in no form that can be read safely.",
                     header->date);
    return has_table ? lines : 0;
}

static bool refuse(char problem[static BLAST_REMARK_SIZE], const char *why)
{
    snprintf(problem, BLAST_REMARK_SIZE, "%s", why);
    return false;
}

bool ascii_read(struct blast_event *event, const char *text, char problem[static BLAST_REMARK_SIZE])
{
    struct ascii_header header = {.event = event};
    struct ascii_table table = {0};
    problem[0] = '\0';
    blast_event_init(event);
    event->is_export = true;
    const size_t table_line = read_header(&header, &table, &text);
    if (event->kind == BLAST_HISTOGRAM && !(table_line > 0 && table.has_frequencies)) {
        blast_remark(event->unread, "Only the header of a histogram's export is read.");
        return true;
    }
    if (table_line == 0)
        return refuse(problem, "it has no row of channel names (Tran, Vert, Long); export the "
                               "event again with its samples");
    if (event->rate_hz <= 0)
        return refuse(problem, "it has no usable \"Sample Rate\" line; export the event again");
    if (header.ground_unit_mm_s == 0)
        return refuse(problem,
                      "its \"Units\" line names neither mm/s nor in/s; export the event again");
    if (!ascii_table_read(&table, event, text, table_line, problem))
        return false;
    event->pretrigger =
        (size_t)lround(fmin(header.pretrigger_s * event->rate_hz, BLAST_SAMPLE_LIMIT));
    scale(&header);
    check(&header);
    restore_doubt(&header);
    channels_settle_check(event);
    return true;
}
