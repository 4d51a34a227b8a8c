/* An event laid out as Blastware's ASCII export, which other programs already read. */
#include "proto/blast/ascii_text.h"
#include "proto/blast/layout.h"
#include "src/base/text.h"
#include "src/export/blast/event.h"

#include <math.h>

/* A spreadsheet may cut the line at a quote, comma or semicolon; no piece may be a formula. */
PRINTF_LIKE(3, 4)
static void put(struct buffer *out, const char *name, const char *format, ...)
{
    char line[2 * REPORT_PARAGRAPH_SIZE], value[REPORT_PARAGRAPH_SIZE];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(value, sizeof value, format, arguments);
    va_end(arguments);
    text_format(line, sizeof line, "%s : %s", name, value);
    buffer_printf(out, "\"");
    for (const char *at = line; *at; at++) {
        const char first = at[strspn(at, " ")];
        if ((at == line || at[-1] == ';' || at[-1] == ',') && first && strchr("=+-@", first))
            buffer_printf(out, "'");
        buffer_append(out, *at == '"' ? "'" : at, 1);
    }
    buffer_printf(out, "\"\r\n");
}

static void put_value(struct buffer *out, const char *name, double value,
                      const struct blast_unit *unit)
{
    char text[BLAST_TEXT_SIZE];
    put(out, name, "%s", isnan(value) ? "N/A" : blast_value_text(text, value, unit));
}

static void put_heading(struct buffer *out, const struct blast_report *report)
{
    const struct blast_event *event = &report->study->event;
    const struct blast_unit *unit = blast_unit(BLAST_TRAN, report->choices.units);
    const struct minimate_time time = minimate_time_at(event->time_s);
    const size_t count = blast_event_length(event);
    put(out, "Event Type", event->kind == BLAST_WAVEFORM ? "Full Waveform" : "Full Histogram");
    put(out, "Serial Number", "%s", event->serial);
    put(out, "Version", "%s", event->firmware);
    put(out, "File Name", "%s", event->file_name);
    if (time.year > 0) {
        put(out, "Event Time", "%02d:%02d:%02d", time.hour, time.minute, time.second);
        put(out, "Event Date", "%s %d, %d", month_names[time.month - 1], time.day, time.year);
    }
    if (*event->trigger_source)
        put(out, "Trigger", "%s", event->trigger_source);
    put_value(out, "Geo Trigger Level", event->trigger_mm_s, unit);
    if (event->kind == BLAST_WAVEFORM) {
        put(out, "Pre-trigger Length", "%.3f sec", blast_event_seconds(event, 0));
        put(out, "Record Time", "%.3f sec", blast_event_seconds(event, count));
    } else {
        put(out, "Number of Intervals", "%zu", count);
        put_value(out, "Interval Size", event->interval_s,
                  &(struct blast_unit){.name = "sec", .size = 1});
    }
    put(out, "Sample Rate", "%d sps%s", event->rate_hz,
        event->is_rate_guessed && event->rate_hz > USUAL_RATE_HZ ? " " GUESSED_RATE_MARK : "");
    if (!isnan(event->battery_v))
        put(out, "Battery Level", "%.1f Volts", event->battery_v);
    put(out, "Calibration", "%s", event->calibration);
    put(out, "Units", "%s and %s", unit->name,
        report->channels & CHANNELS_IN_THE_AIR ? blast_unit(BLAST_MIC, report->choices.units)->name
                                               : "");
    for (int i = 0; i < BLAST_NOTES; i++)
        put(out, *event->notes[i].label ? event->notes[i].label : "Note:", "%s",
            event->notes[i].text);
    put_value(out, "Geo Range", event->range_mm_s, unit);
    if (*event->extended_notes)
        put(out, "Extended Notes", "%s", event->extended_notes);
}

enum channel_line {
    LINE_PEAK,
    LINE_FREQUENCY,
    LINE_TIME,
    LINE_ACCELERATION,
    LINE_DISPLACEMENT,
    CHANNEL_LINES
};

static void put_channel_line(struct buffer *out, const struct blast_report *report, int channel,
                             enum channel_line line)
{
    static const char *const names[CHANNEL_LINES] = {"PPV", "ZC Freq", "Time of Peak",
                                                     "Peak Acceleration", "Peak Displacement"};
    const struct blast_study *study = report->study;
    const struct blast_trace *trace = &study->event.traces[channel];
    const struct channel_figures *figures = &study->figures.channels[channel];
    const enum blast_units units = report->choices.units;
    char name[BLAST_WORD_SIZE], text[BLAST_TEXT_SIZE];
    if (!channels_have(report->channels, channel) ||
        (line != LINE_PEAK && (trace->count == 0 || !blast_samples_are_trusted(&study->event))))
        return;
    text_format(name, sizeof name, "%s %s", blast_channel_names[channel],
                channel_is_air(channel) && line == LINE_PEAK ? "PSPL" : names[line]);
    if (line == LINE_PEAK && trace->over_range)
        put(out, name, OVER_RANGE_MARK " %s", blast_unit(channel, units)->name);
    else if (line == LINE_PEAK)
        put_value(out, name,
                  study->event.check == BLAST_MISMATCH || trace->count == 0 ? trace->reported_peak
                                                                            : figures->peak,
                  blast_unit(channel, units));
    else if (line == LINE_FREQUENCY)
        put(out, name, "%s", blast_frequency_text(text, figures->zc_hz, study->event.rate_hz));
    else if (line == LINE_TIME && !isnan(figures->peak_s))
        put(out, name, "%.3f sec", figures->peak_s);
    else if (line == LINE_ACCELERATION && !isnan(figures->acceleration_g))
        put(out, name, "%.3f g", figures->acceleration_g);
    else if (line == LINE_DISPLACEMENT && !isnan(figures->displacement_mm))
        put_value(out, name, figures->displacement_mm, blast_length_unit(units));
}

static void put_bank(struct buffer *out, const struct blast_report *report, int bank)
{
    const struct vector_sum sum = blast_study_vector_sum(report->study, bank);
    const int first = bank * BLAST_CHANNELS;
    const char *sum_name = bank == 0 ? "Peak Vector Sum" : "Peak Vector Sum2";
    char name[BLAST_WORD_SIZE];
    for (int line = 0; line < CHANNEL_LINES; line++)
        for (int channel = first; channel < first + BLAST_GEOPHONES; channel++)
            put_channel_line(out, report, channel, line);
    if (sum.is_over_range)
        put(out, sum_name, OVER_RANGE_MARK);
    else
        put_value(out, sum_name, sum.mm_s, blast_unit(BLAST_TRAN, report->choices.units));
    if (!isnan(sum.time_s))
        put(out, text_format(name, sizeof name, "%s Time", sum_name), "%.3f sec", sum.time_s);
    for (int line = 0; line < CHANNEL_LINES; line++)
        put_channel_line(out, report, first + BLAST_MIC, line);
}

static void put_checks(struct buffer *out, const struct blast_report *report)
{
    const struct blast_event *event = &report->study->event;
    const unsigned missing = channels_in_state(event, CHANNEL_MISSING);
    char name[BLAST_NOTE_SIZE];
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++) {
        const char *words = event->traces[channel].sensor_check;
        if (channels_have(report->channels, channel))
            put(out,
                text_format(name, sizeof name, "%s  Test Results", blast_channel_names[channel]),
                "%s", *words ? words : "Not Read");
    }
    if (event->check != BLAST_VERIFIED)
        put(out, SAMPLE_CHECK_NAME, "%s",
            event->check == BLAST_MISMATCH ? SAMPLES_IN_DOUBT : SAMPLES_UNCHECKED);
    if (*event->unread)
        put(out, WITHHELD_NAME, "%s", event->unread);
    if (missing)
        put(out, WITHHELD_NAME, "It was exported without the samples of %s.",
            blast_channels_text(name, missing));
    if (report->marks.is_contradicted)
        put(out, WITHHELD_NAME, "It was exported from a copy that later reads contradicted.");
    if (*report->cautions)
        put(out, CAUTION_NAME, "%s", report->cautions);
}

static void put_row(struct buffer *out, const struct blast_report *report, size_t row)
{
    const struct blast_trace *traces = report->study->event.traces;
    const char *separator = "";
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++) {
        const struct blast_unit *unit = blast_unit(channel, report->choices.units);
        if (traces[channel].count == 0)
            continue;
        buffer_printf(out, "%s%-10.*f", separator, unit->decimals,
                      traces[channel].values[row] / unit->size);
        separator = "\t";
    }
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++) {
        if (!traces[channel].frequency_hz)
            continue;
        const float frequency_hz = traces[channel].frequency_hz[row];
        if (isnan(frequency_hz))
            buffer_printf(out, "\t%-10s", "N/A");
        else
            buffer_printf(out, "\t%-10.4f", frequency_hz);
    }
    buffer_printf(out, "\r\n");
}

static void put_samples(struct buffer *out, const struct blast_report *report)
{
    const struct blast_event *event = &report->study->event;
    const struct blast_trace *traces = event->traces;
    const char *separator = "\r\n";
    size_t count = blast_event_length(event);
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++) {
        if (traces[channel].count == 0)
            continue;
        buffer_printf(out, "%s   %-7s", separator, blast_channel_names[channel]);
        separator = "\t";
        count = traces[channel].count < count ? traces[channel].count : count;
    }
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++)
        if (traces[channel].frequency_hz)
            buffer_printf(out, "\t%s" FREQUENCY_COLUMN, blast_channel_names[channel]);
    buffer_printf(out, "\r\n");
    for (size_t row = 0; row < count; row++)
        put_row(out, report, row);
}

void event_write_ascii(struct buffer *out, const struct blast_report *report)
{
    put_heading(out, report);
    for (int bank = 0; bank < blast_report_banks(report); bank++)
        put_bank(out, report, bank);
    put_checks(out, report);
    put(out, "PC SW Version", "pitwall " PACKAGE_VERSION);
    put_samples(out, report);
}
