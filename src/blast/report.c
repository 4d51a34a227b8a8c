#include "src/blast/report.h"

#include "src/base/text.h"

#include <math.h>

PRINTF_LIKE(3, 4)
static void add_fact(struct report_facts *facts, const char *label, const char *format, ...)
{
    struct report_fact *fact = &facts->items[facts->count];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(fact->value, sizeof fact->value, format, arguments);
    va_end(arguments);
    text_copy(fact->label, sizeof fact->label, label);
    const size_t length = strlen(fact->label);
    if (length > 0 && fact->label[length - 1] == ':')
        fact->label[length - 1] = '\0';
    facts->count += *fact->value != '\0';
}

static void list_notes(struct blast_report *report)
{
    const struct blast_event *event = &report->study->event;
    char firing[FIRING_TEXT_SIZE];
    add_fact(&report->notes, "Site", "%s", report->choices.limits.site);
    for (int i = 0; i < BLAST_NOTES; i++)
        add_fact(&report->notes, event->notes[i].label, "%s", event->notes[i].text);
    add_fact(&report->notes, "Notes", "%s", event->extended_notes);
    add_fact(&report->notes, "Scaled dist.", "%s",
             *firing_text(firing, report->marks.firing, report->choices.units)
                 ? firing
                 : event->scaled_distance);
}

static void list_length(struct report_facts *facts, const struct blast_event *event)
{
    const size_t count = blast_event_length(event);
    char text[BLAST_TEXT_SIZE];
    if (count == 0 && event->kind == BLAST_HISTOGRAM && !isnan(event->interval_s))
        add_fact(facts, "Intervals", "of %g s", event->interval_s);
    if (count <= event->pretrigger)
        return;
    if (event->kind == BLAST_WAVEFORM) {
        add_fact(facts, "Record", "%g s + %g s pre-trigger",
                 round(blast_event_seconds(event, count) * 1000) / 1000,
                 (double)event->pretrigger / event->rate_hz);
    } else if (isnan(event->interval_s)) {
        add_fact(facts, "Intervals", "%zu, of unknown length", count);
    } else {
        add_fact(facts, "Intervals", "%zu of %g s", count, event->interval_s);
        if (event->time_s != BLAST_NO_TIME)
            add_fact(facts, "Finish", "%s",
                     blast_time_text(text, event->time_s +
                                               (int64_t)blast_event_seconds(event, count - 1)));
    }
}

static void list_recording(struct blast_report *report)
{
    const struct blast_event *event = &report->study->event;
    const struct blast_unit *unit = blast_unit(BLAST_TRAN, report->choices.units);
    struct report_facts *facts = &report->recording;
    char text[BLAST_TEXT_SIZE];
    add_fact(facts, "Unit", "%s%s%s", *event->serial ? event->serial : "unknown",
             *event->firmware ? ", " : "", event->firmware);
    add_fact(facts, "Calibration", "%s", *event->calibration ? event->calibration : "unknown");
    if (event->kind == BLAST_WAVEFORM && !isnan(event->trigger_mm_s))
        add_fact(facts, "Trigger", "%s%s%s", event->trigger_source,
                 *event->trigger_source ? " at " : "",
                 blast_value_text(text, event->trigger_mm_s, unit));
    else
        add_fact(facts, "Trigger", "%s", event->trigger_source);
    add_fact(facts, "Range", "%s", blast_value_text(text, event->range_mm_s, unit));
    if (event->rate_hz > 0)
        add_fact(facts, "Sample rate", "%d samples/s", event->rate_hz);
    list_length(facts, event);
    if (!isnan(event->battery_v))
        add_fact(facts, "Battery", "%.1f V", event->battery_v);
    add_fact(facts, "Mic test", "%s", event->traces[BLAST_MIC].sensor_check);
    add_fact(facts, "File", "%s", event->file_name);
    if (event->key)
        add_fact(facts, "Record key", "%08x", (unsigned)event->key);
}

char *blast_moment_text(char out[static BLAST_TEXT_SIZE], const struct blast_event *event,
                        size_t index)
{
    const double seconds = blast_event_seconds(event, index);
    if (event->kind == BLAST_WAVEFORM)
        return text_format(out, BLAST_TEXT_SIZE, "%.3f s", seconds);
    if (isnan(seconds) || event->time_s == BLAST_NO_TIME)
        return text_format(out, BLAST_TEXT_SIZE, "interval %zu", index + 1);
    return blast_time_text(out, event->time_s + (int64_t)seconds);
}

typedef void cell_fn(char out[static BLAST_TEXT_SIZE], const struct blast_report *report,
                     int channel);

static void peak_cell(char out[static BLAST_TEXT_SIZE], const struct blast_report *report,
                      int channel)
{
    const double peak = report->study->digest.peak[channel];
    if (report->study->event.traces[channel].over_range)
        text_copy(out, BLAST_TEXT_SIZE, "OVER RANGE");
    else if (channel_state(&report->study->event, channel) == CHANNEL_OFF)
        text_copy(out, BLAST_TEXT_SIZE, "off");
    else if (channel_is_air(channel) && peak > 0)
        text_format(out, BLAST_TEXT_SIZE, "%.1f dB(L)", blast_decibels(peak));
    else
        blast_value_text(out, peak, blast_unit(channel, report->choices.units));
}

static void other_peak_cell(char out[static BLAST_TEXT_SIZE], const struct blast_report *report,
                            int channel)
{
    const enum blast_units own = report->choices.units;
    const enum blast_units other = own == BLAST_METRIC ? BLAST_IMPERIAL : BLAST_METRIC;
    const double peak = report->study->digest.peak[channel];
    char text[BLAST_TEXT_SIZE];
    if (!isnan(peak) && channel_state(&report->study->event, channel) != CHANNEL_OFF)
        text_format(out, BLAST_TEXT_SIZE, "%s%s",
                    report->study->event.traces[channel].over_range ? ">" : "",
                    blast_value_text(text, peak,
                                     blast_unit(channel, channel_is_air(channel) ? own : other)));
}

static void decoded_cell(char out[static BLAST_TEXT_SIZE], const struct blast_report *report,
                         int channel)
{
    if (report->study->event.check == BLAST_MISMATCH)
        blast_value_text(out, report->study->figures.channels[channel].peak,
                         blast_unit(channel, report->choices.units));
}

/* A histogram's moments have a date too, for which one cell is too narrow. */
static char *time_of_day_in(char *moment)
{
    return strchr(moment, ':') ? strchr(moment, ' ') + 1 : moment;
}

static void date_cell(char out[static BLAST_TEXT_SIZE], const struct blast_report *report,
                      int channel)
{
    blast_moment_text(out, &report->study->event, report->study->figures.channels[channel].peak_at);
    *time_of_day_in(out) = '\0';
    text_trim(out);
}

static void moment_cell(char out[static BLAST_TEXT_SIZE], const struct blast_report *report,
                        int channel)
{
    char moment[BLAST_TEXT_SIZE];
    blast_moment_text(moment, &report->study->event,
                      report->study->figures.channels[channel].peak_at);
    text_copy(out, BLAST_TEXT_SIZE, time_of_day_in(moment));
}

static void zero_crossing_cell(char out[static BLAST_TEXT_SIZE], const struct blast_report *report,
                               int channel)
{
    blast_frequency_text(out, report->study->figures.channels[channel].zc_hz,
                         report->study->event.rate_hz);
}

static void spectrum_cell(char out[static BLAST_TEXT_SIZE], const struct blast_report *report,
                          int channel)
{
    const double frequency_hz = report->study->spectra[channel].dominant_hz;
    if (!isnan(frequency_hz))
        text_format(out, BLAST_TEXT_SIZE, "%.1f Hz", frequency_hz);
}

static void acceleration_cell(char out[static BLAST_TEXT_SIZE], const struct blast_report *report,
                              int channel)
{
    const double acceleration_g = report->study->figures.channels[channel].acceleration_g;
    if (!isnan(acceleration_g))
        text_format(out, BLAST_TEXT_SIZE, "%.3f g", acceleration_g);
}

static void displacement_cell(char out[static BLAST_TEXT_SIZE], const struct blast_report *report,
                              int channel)
{
    const double displacement_mm = report->study->figures.channels[channel].displacement_mm;
    if (!isnan(displacement_mm))
        blast_value_text(out, displacement_mm, blast_length_unit(report->choices.units));
}

static void sensor_cell(char out[static BLAST_TEXT_SIZE], const struct blast_report *report,
                        int channel)
{
    const char *words = report->study->event.traces[channel].sensor_check;
    /* Figures in brackets would not fit. */
    text_format(out, BLAST_TEXT_SIZE, "%.*s", (int)strcspn(words, *words == '(' ? "" : "("), words);
    if (sensor_result_of(words) == SENSOR_NOT_READ)
        text_copy(out, BLAST_TEXT_SIZE, "not read");
    text_trim(out);
}

/* A row with nothing in it is left out. */
static void fill_rows(struct blast_report *report)
{
    static const struct {
        const char *label;
        cell_fn *fill;
        bool needs_samples;
    } rows[] = {
        {"Peak", peak_cell, false},
        {"", other_peak_cell, false},
        {"Peak of samples", decoded_cell, false},
        {"Date of peak", date_cell, true},
        {"Time of peak", moment_cell, true},
        {"ZC frequency", zero_crossing_cell, true},
        {"FFT frequency", spectrum_cell, true},
        {"Acceleration", acceleration_cell, true},
        {"Displacement", displacement_cell, true},
        {"Sensor check", sensor_cell, false},
    };
    const struct blast_event *event = &report->study->event;
    const unsigned trusted =
        blast_samples_are_trusted(event) ? channels_in_state(event, CHANNEL_RECORDED) : 0;
    report->names.label = "";
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++)
        text_copy(report->names.cells[channel], BLAST_TEXT_SIZE, blast_channel_names[channel]);
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct report_row *row = &report->rows[report->row_count];
        bool is_used = false;
        row->label = rows[i].label;
        for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++) {
            if (channels_have(rows[i].needs_samples ? trusted : report->channels, channel))
                rows[i].fill(row->cells[channel], report, channel);
            is_used |= *row->cells[channel] != '\0';
        }
        report->row_count += is_used;
    }
}

static void write_vector_sum(struct blast_report *report, int bank)
{
    const struct vector_sum sum = blast_study_vector_sum(report->study, bank);
    char text[BLAST_TEXT_SIZE];
    text_format(report->vector_sums[bank], REPORT_LINE_SIZE, "%s%s",
                sum.is_over_range && !isnan(sum.mm_s) ? "more than " : "",
                blast_value_text(text, sum.mm_s, blast_unit(BLAST_TRAN, report->choices.units)));
    if (!isnan(sum.time_s))
        text_append(report->vector_sums[bank], REPORT_LINE_SIZE, " at %.3f s", sum.time_s);
}

/* A bank that has any column has all three of its geophone's. */
static unsigned choose_columns(const struct blast_event *event)
{
    const unsigned present = ~channels_in_state(event, CHANNEL_ABSENT);
    const unsigned second = channels_of_bank(1);
    return CHANNELS_OF_A_GEOPHONE | (present & CHANNELS_IN_THE_AIR) |
           (present & second ? second & CHANNELS_IN_THE_GROUND : 0);
}

void blast_report_make(struct blast_report *report, const struct blast_study *study,
                       const struct blast_choices *choices, const struct event_marks *marks)
{
    const struct blast_event *event = &study->event;
    char text[BLAST_TEXT_SIZE];
    *report = (struct blast_report){.study = study,
                                    .choices = *choices,
                                    .marks = marks ? *marks : (struct event_marks){0},
                                    .channels = choose_columns(event)};
    text_format(report->title, sizeof report->title, "%s%s%s, %s", event->serial,
                *event->serial ? " " : "", blast_kind_name(event->kind),
                event->time_s == BLAST_NO_TIME ? "time unknown"
                                               : blast_time_text(text, event->time_s));
    blast_report_judge(report);
    blast_report_caution(report);
    list_notes(report);
    list_recording(report);
    fill_rows(report);
    for (int bank = 0; bank < BLAST_BANKS; bank++)
        write_vector_sum(report, bank);
}

int blast_report_banks(const struct blast_report *report)
{
    return report->channels & channels_of_bank(1) ? 2 : 1;
}
