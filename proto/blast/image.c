#include "proto/blast/image.h"

#include "proto/blast/channel.h"
#include "proto/blast/histogram.h"
#include "proto/blast/layout.h"
#include "proto/blast/waveform.h"
#include "proto/minimate/search.h"
#include "proto/minimate/setup.h"
#include "proto/minimate/status.h"

#include <math.h>
#include <stdio.h>

#define TOLERANCE_COUNTS 2.01
#define SMALLEST_PEAK 1e-6 /* in a summary, in in/s or psi */
#define LARGEST_PEAK 100
#define EXTENDED_NOTES_LABEL "Extended Notes"

enum {
    CONVERTER_COUNTS = 2048,
    FASTEST_RATE_HZ = 4096,
    LONGEST_PRETRIGGER_S = 60,
    LABEL_PADDING_LIMIT = 32,
    PEAK_AFTER_LABEL = 6
};

struct setups {
    struct minimate_setup own;   /* the copy in the image */
    struct minimate_setup later; /* the unit's at the download */
};

struct footer {
    bool is_present;
    int64_t start_s, stop_s;
};

static struct footer read_footer(struct wire_reader image)
{
    struct footer footer = {0};
    if (image.left < IMAGE_BODY_AT + IMAGE_FOOTER_SIZE)
        return footer;
    wire_skip(&image, image.left - IMAGE_FOOTER_SIZE);
    footer.is_present = wire_u16be(&image) == IMAGE_FOOTER_MARK;
    if (footer.is_present) {
        footer.start_s = minimate_time_seconds(minimate_time_read(&image));
        footer.stop_s = minimate_time_seconds(minimate_time_read(&image));
    }
    return footer;
}

static void read_extended_notes(struct blast_event *event, struct wire_reader image)
{
    const size_t label = minimate_find_text(image, 0, EXTENDED_NOTES_LABEL);
    if (label == MINIMATE_ABSENT)
        return;
    wire_skip(&image, label + sizeof EXTENDED_NOTES_LABEL - 1);
    for (int padding = 0; padding < LABEL_PADDING_LIMIT; padding++, wire_skip(&image, 1)) {
        struct wire_reader next = image;
        const uint8_t first = wire_u8(&next);
        if (first == '\0' || first == ' ' || first == ':')
            continue;
        if (first > ' ' && first <= '~')
            minimate_text_read(event->extended_notes, sizeof event->extended_notes, image);
        break;
    }
    /* Empty notes leave the setup's next label in their place. */
    if (strcmp(event->extended_notes, blast_channel_names[BLAST_TRAN]) == 0)
        event->extended_notes[0] = '\0';
}

/* No eight-channel summary has been seen; its second bank is taken to be laid out as the first. */
static void read_second_peaks(struct blast_event *event, struct event_bytes summary)
{
    const struct wire_reader body = wire_reader(summary.bytes, summary.size);
    for (int channel = BLAST_TRAN2; channel < BLAST_ALL_CHANNELS; channel++) {
        struct blast_trace *trace = &event->traces[channel];
        const char *name = blast_channel_names[channel];
        const double peak = minimate_float_at(body, minimate_find(body, 0, name, strlen(name) + 1),
                                              PEAK_AFTER_LABEL);
        trace->is_measured = fabs(peak) > 0;
        if (peak >= SMALLEST_PEAK && peak <= LARGEST_PEAK)
            trace->reported_peak = peak * (channel_is_air(channel) ? PA_PER_PSI : MM_PER_INCH);
    }
}

static void describe(struct blast_event *event, const struct event_facts *facts,
                     const struct minimate_setup *setup)
{
    const struct minimate_identity identity =
        minimate_identity_read(facts->identity.bytes, facts->identity.size);
    const struct minimate_summary summary =
        minimate_summary_read(facts->summary.bytes, facts->summary.size);
    snprintf(event->serial, sizeof event->serial, "%s", facts->serial);
    snprintf(event->firmware, sizeof event->firmware, "%s", identity.firmware);
    if (identity.calibration_year)
        snprintf(event->calibration, sizeof event->calibration, "%d", identity.calibration_year);
    event->key = facts->key;
    event->time_s = minimate_time_seconds(summary.time);
    event->trigger_mm_s = setup->geophones[BLAST_TRAN].trigger_in_s * MM_PER_INCH;

    /* The image has the project from when monitoring began, and the summary the event's own. */
    for (int i = 0; i < BLAST_NOTES; i++) {
        struct blast_note *note = &event->notes[i];
        snprintf(note->label, sizeof note->label, "%s", minimate_note_labels[i]);
        snprintf(note->text, sizeof note->text, "%s",
                 i == MINIMATE_PROJECT && *summary.project ? summary.project : setup->notes[i]);
    }
    for (int channel = 0; channel < BLAST_GEOPHONES; channel++)
        event->traces[channel].reported_peak = summary.peak_in_s[channel] * MM_PER_INCH;
    event->traces[BLAST_MIC].reported_peak = summary.microphone_psi * PA_PER_PSI;
    event->reported_pvs_mm_s = summary.vector_sum_in_s * MM_PER_INCH;
    read_second_peaks(event, facts->summary);
}

/* Whole seconds after a quarter of a second of pre-trigger fit only one of the rates. */
static int rate_by_length(size_t count)
{
    for (int rate_hz = USUAL_RATE_HZ; rate_hz <= FASTEST_RATE_HZ; rate_hz *= 2)
        if (count > (size_t)rate_hz && count % (size_t)rate_hz == (size_t)rate_hz / 4)
            return rate_hz;
    return 0;
}

static int choose_rate(struct blast_event *event, const struct setups *setups)
{
    if (setups->own.sample_rate_hz > 0)
        return setups->own.sample_rate_hz;
    const struct minimate_setup *later = &setups->later;
    const size_t count = event->traces[BLAST_TRAN].count;
    const int by_length = rate_by_length(count);
    const double later_count = (later->record_time_s + USUAL_PRETRIGGER_S) * later->sample_rate_hz;
    const bool fits_later = count > 0 && fabs(later_count - (double)count) < 1;
    event->is_rate_guessed = !fits_later;
    if (by_length > 0 && !fits_later) {
        blast_remark(event->assumed, "The sample rate is inferred from the record's length.");
        return by_length;
    }
    if (later->sample_rate_hz > 0) {
        blast_remark(event->assumed, "The sample rate is the one set at the download.");
        return later->sample_rate_hz;
    }
    blast_remark(event->assumed, "The sample rate is not recorded; the usual one is assumed.");
    return USUAL_RATE_HZ;
}

static double choose_interval_s(struct blast_event *event, const struct setups *setups,
                                struct footer footer)
{
    const size_t count = event->traces[BLAST_TRAN].count;
    if (setups->own.histogram_interval_s > 0)
        return setups->own.histogram_interval_s;
    if (count > 0 && footer.start_s != BLAST_NO_TIME &&
        footer.stop_s - footer.start_s >= (int64_t)count) {
        blast_remark(event->assumed, "The interval is inferred from the start and the finish.");
        return round((double)(footer.stop_s - footer.start_s) / (double)count);
    }
    if (setups->later.histogram_interval_s <= 0)
        return NAN;
    blast_remark(event->assumed, "The interval is the one set at the download.");
    return setups->later.histogram_interval_s;
}

static void doubt(struct blast_event *event, enum blast_check check, const char *why)
{
    if (check > event->check) {
        event->check = check;
        snprintf(event->doubt, sizeof event->doubt, "%s", why);
    }
}

static bool agrees(double counts, double reported, double step)
{
    const double reported_counts = reported / step;
    return fabs(counts - reported_counts) <= TOLERANCE_COUNTS ||
           fmin(counts, reported_counts + 0.5) >= FULL_SCALE_COUNTS;
}

static bool fits_step(const struct blast_event *event, double step_in_s)
{
    const double step_mm_s = step_in_s * MM_PER_INCH;
    bool fits = true;
    for (int channel = 0; channel < BLAST_GEOPHONES; channel++) {
        const struct blast_trace *trace = &event->traces[channel];
        fits &=
            fabs(blast_trace_peak(trace) - trace->reported_peak / step_mm_s) <= TOLERANCE_COUNTS;
    }
    return fits;
}

static bool stops_at_sensitive_full_scale(const struct blast_event *event)
{
    double peak_mm_s = 0;
    for (int channel = 0; channel < BLAST_GEOPHONES; channel++)
        peak_mm_s = fmax(peak_mm_s, event->traces[channel].reported_peak);
    const double counts = round(peak_mm_s / MM_PER_INCH / SENSITIVE_STEP_IN_S);
    return counts >= FULL_SCALE_COUNTS && counts <= CONVERTER_COUNTS;
}

/* The summary's peaks over the decoded counts give the scale; failing that, a setup does. */
static double choose_step_in_s(struct blast_event *event, const struct setups *setups)
{
    const bool normal = fits_step(event, NORMAL_STEP_IN_S);
    if (normal != fits_step(event, SENSITIVE_STEP_IN_S))
        return normal ? NORMAL_STEP_IN_S : SENSITIVE_STEP_IN_S;
    const double own_in_s = setups->own.geophones[BLAST_TRAN].range_in_s;
    if (!(own_in_s > 0) && stops_at_sensitive_full_scale(event)) {
        blast_remark(event->assumed, "The range is not recorded; the peak suggests Sensitive.");
        return SENSITIVE_STEP_IN_S;
    }
    const double range_in_s =
        own_in_s > 0 ? own_in_s : setups->later.geophones[BLAST_TRAN].range_in_s;
    const bool is_sensitive = range_in_s < NORMAL_STEP_IN_S * FULL_SCALE_COUNTS / 2;
    if (!(own_in_s > 0)) {
        blast_remark(event->assumed, range_in_s > 0
                                         ? "The range is the one set at the download."
                                         : "The range is not recorded; Normal is assumed.");
        if (is_sensitive && isnan(event->traces[BLAST_TRAN].reported_peak))
            doubt(event, BLAST_MISMATCH, "The samples may be eight times as large as shown.");
    }
    return is_sensitive ? SENSITIVE_STEP_IN_S : NORMAL_STEP_IN_S;
}

static void check_and_scale(struct blast_event *event, int channel, double step)
{
    struct blast_trace *trace = &event->traces[channel];
    const double counts = blast_trace_peak(trace);
    const bool is_switched_off = channel == BLAST_MIC && trace->count == 0;
    /* Counts that no converter could give are a failure to decode, if the unit knows better. */
    const bool is_credible = counts <= CONVERTER_COUNTS || isnan(trace->reported_peak);
    trace->over_range =
        fmax(is_credible ? counts : 0, trace->reported_peak / step + 0.5) >= FULL_SCALE_COUNTS;
    if (is_switched_off ? trace->reported_peak > 0
                        : trace->count != event->traces[BLAST_TRAN].count)
        doubt(event, BLAST_MISMATCH, "The decoded channels differ in length.");
    else if (!is_switched_off && isnan(trace->reported_peak))
        doubt(event, BLAST_UNCHECKED, "There is no peak from the unit to check the samples by.");
    else if (!is_switched_off && !agrees(counts, trace->reported_peak, step))
        doubt(event, BLAST_MISMATCH, "The decoded peaks differ from the unit's own.");
    for (size_t i = 0; i < trace->count; i++)
        trace->values[i] = (float)(trace->values[i] * step);
}

/* A unit may record for longer than it was set to, but not for less. */
static void check_waveform_length(struct blast_event *event, const struct minimate_setup *own)
{
    const size_t count = blast_event_length(event);
    const double least = own->record_time_s > 0
                             ? own->record_time_s * event->rate_hz + (double)event->pretrigger
                             : (SHORTEST_RECORD_S + USUAL_PRETRIGGER_S) * USUAL_RATE_HZ;
    if (count > 0 && (double)count + 1 < least)
        blast_remark(event->unread, "Only %zu of at least %.0f samples a channel were found.",
                     count, least);
}

/* Only whole intervals count, as the last may have been cut short and left out. */
static void check_histogram_length(struct blast_event *event, const struct minimate_setup *own,
                                   struct footer footer)
{
    if (own->histogram_interval_s <= 0 || footer.start_s == BLAST_NO_TIME)
        return;
    const size_t count = blast_event_length(event);
    const int64_t least = (footer.stop_s - footer.start_s) / own->histogram_interval_s;
    if ((int64_t)count < least)
        blast_remark(event->unread, "Only %zu of %lld intervals were found.", count,
                     (long long)least);
}

static void check_size(struct blast_event *event, struct wire_reader image)
{
    struct wire_reader addresses = wire_at(image, IMAGE_END_AT);
    const int64_t end = wire_u32be(&addresses);
    const int64_t size = end - wire_u32be(&addresses);
    if (size > (int64_t)image.left)
        blast_remark(event->unread, "The image has %zu of its %lld bytes.", image.left,
                     (long long)size);
}

static void note_leftovers(struct blast_event *event, struct leftovers leftovers)
{
    if (leftovers.skipped > 0)
        blast_remark(event->unread, "%zu record%s that may hold samples could not be decoded.",
                     leftovers.skipped, leftovers.skipped == 1 ? "" : "s");
    else if (leftovers.trailing > 0)
        blast_remark(event->assumed, "The trailer after the samples is not decoded.");
}

static const char *decode_waveform(struct blast_event *event, struct wire_reader image,
                                   const struct setups *setups)
{
    struct leftovers leftovers = {0};
    const char *problem = waveform_decode(event->traces, image, &leftovers);
    const double given_s = setups->own.pretrigger_s;
    event->rate_hz = choose_rate(event, setups);
    event->pretrigger = (size_t)lround(
        event->rate_hz *
        (given_s >= 0 && given_s <= LONGEST_PRETRIGGER_S ? given_s : USUAL_PRETRIGGER_S));
    note_leftovers(event, leftovers);
    check_waveform_length(event, &setups->own);
    return problem;
}

static const char *decode_histogram(struct blast_event *event, struct wire_reader image,
                                    const struct setups *setups)
{
    const struct footer footer = read_footer(image);
    struct leftovers leftovers = {0};
    event->kind = BLAST_HISTOGRAM;
    event->rate_hz = choose_rate(event, setups);
    const char *problem = histogram_decode(event->traces, image, event->rate_hz, &leftovers);
    event->interval_s = choose_interval_s(event, setups, footer);
    note_leftovers(event, leftovers);
    check_histogram_length(event, &setups->own, footer);
    return problem;
}

void image_decode(struct blast_event *event, const struct event_facts *facts)
{
    const struct wire_reader image = wire_reader(facts->image.bytes, facts->image.size);
    const struct footer footer = read_footer(image);
    const struct setups setups = {minimate_setup_read(facts->image.bytes, facts->image.size),
                                  minimate_setup_read(facts->setup.bytes, facts->setup.size)};
    blast_event_init(event);
    describe(event, facts, &setups.own);
    read_extended_notes(event, image);
    if (event->time_s == BLAST_NO_TIME)
        event->time_s = footer.start_s;

    event->check = BLAST_VERIFIED;
    const char *problem = image_is_histogram(image) ? decode_histogram(event, image, &setups)
                                                    : decode_waveform(event, image, &setups);
    if (problem)
        doubt(event, BLAST_MISMATCH, problem);
    if (!footer.is_present)
        doubt(event, BLAST_MISMATCH, "The image does not end as a whole one does.");
    const double step_mm_s = choose_step_in_s(event, &setups) * MM_PER_INCH;
    event->range_mm_s = step_mm_s * FULL_SCALE_COUNTS;
    for (int channel = 0; channel < BLAST_CHANNELS; channel++)
        check_and_scale(event, channel, channel == BLAST_MIC ? MICROPHONE_STEP_PA : step_mm_s);
    check_size(event, image);
    channels_settle_check(event);
}
