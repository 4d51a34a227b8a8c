#include "src/export/blast/event.h"

#include "proto/minimate/timestamp.h"
#include "src/base/text.h"
#include "src/export/csv.h"

#include <math.h>

enum {
    LABEL_COLUMNS = 17,
    CELL_COLUMNS = 15
};

static void write_labelled(struct buffer *out, const char *label, const char *value)
{
    const int padding = LABEL_COLUMNS - text_width(label);
    buffer_printf(out, "%s%*s%s", label, padding > 1 ? padding : 1, "", value);
}

static void write_facts(struct buffer *out, const struct report_facts *facts)
{
    for (size_t i = 0; i < facts->count; i++) {
        write_labelled(out, facts->items[i].label, facts->items[i].value);
        buffer_printf(out, "\n");
    }
}

static void write_row(struct buffer *out, const struct report_row *row, unsigned channels)
{
    buffer_printf(out, "%-*s", LABEL_COLUMNS, row->label);
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++)
        if (channels_have(channels, channel) && (!channel_is_air(channel) || *row->cells[channel]))
            buffer_printf(out, " %*s", CELL_COLUMNS - 1, row->cells[channel]);
    buffer_printf(out, "\n");
}

static void write_figures(struct buffer *out, const struct blast_report *report, int bank)
{
    const unsigned channels = report->channels & channels_of_bank(bank);
    buffer_printf(out, "\n");
    write_row(out, &report->names, channels);
    for (size_t i = 0; i < report->row_count; i++)
        write_row(out, &report->rows[i], channels);
    buffer_printf(out, "\n");
    write_labelled(out, "Peak vector sum", report->vector_sums[bank]);
    buffer_printf(out, "\n");
}

void event_write_text(struct buffer *out, const struct blast_report *report)
{
    buffer_printf(out, "%s\n\n%s\n%s\n", report->title, report->headline, report->reasons);
    if (*report->cautions)
        buffer_printf(out, "%s\n", report->cautions);
    for (int bank = 0; bank < blast_report_banks(report); bank++)
        write_figures(out, report, bank);
    write_facts(out, &report->notes);
    write_facts(out, &report->recording);
}

static void csv_figure(struct csv_writer *csv, double value, int decimals)
{
    char text[BLAST_TEXT_SIZE] = "";
    if (!isnan(value))
        text_format(text, sizeof text, "%.*f", decimals, value);
    csv_cell(csv, text);
}

static void write_csv_heading(struct csv_writer *csv, const struct blast_report *report)
{
    static const char *const names[BLAST_ALL_CHANNELS] = {"tran",  "vert",  "long",  "mic",
                                                          "tran2", "vert2", "long2", "mic2"};
    const bool is_histogram = report->study->event.kind == BLAST_HISTOGRAM;
    char text[BLAST_TEXT_SIZE];
    if (is_histogram)
        csv_cell(csv, "interval_end");
    csv_cell(csv, "time_s");
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++) {
        if (!channels_have(report->channels, channel))
            continue;
        csv_cell(csv, text_format(text, sizeof text, "%s_%s", names[channel],
                                  blast_unit(channel, report->choices.units)->key));
        if (is_histogram)
            csv_cell(csv, text_format(text, sizeof text, "%s_hz", names[channel]));
    }
    csv_end_row(csv);
}

void event_write_csv(struct buffer *out, const struct blast_report *report)
{
    const struct blast_event *event = &report->study->event;
    const bool is_histogram = event->kind == BLAST_HISTOGRAM;
    struct csv_writer csv = {.out = out};
    char text[BLAST_TEXT_SIZE];
    write_csv_heading(&csv, report);
    for (size_t i = 0; i < blast_event_length(event); i++) {
        const double seconds = blast_event_seconds(event, i);
        if (is_histogram)
            csv_cell(&csv, isnan(seconds) || event->time_s == BLAST_NO_TIME
                               ? ""
                               : blast_time_text(text, event->time_s + (int64_t)seconds));
        csv_figure(&csv, seconds, is_histogram ? 0 : 6);
        for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++) {
            if (!channels_have(report->channels, channel))
                continue;
            const struct blast_trace *trace = &event->traces[channel];
            const struct blast_unit *unit = blast_unit(channel, report->choices.units);
            csv_figure(&csv, i < trace->count ? trace->values[i] / unit->size : NAN,
                       unit->decimals);
            if (is_histogram)
                csv_figure(&csv, i < trace->count ? trace->frequency_hz[i] : NAN, 1);
        }
        csv_end_row(&csv);
    }
}

json_t *json_unit_time(int64_t time_s)
{
    char text[MINIMATE_TIME_TEXT_SIZE];
    const struct minimate_time time = minimate_time_at(time_s);
    return json_text(time.year ? minimate_time_format(text, time, 'T') : NULL);
}

void json_put_marks(json_t *object, struct event_marks marks)
{
    json_put(object, "twin_of", marks.twin_of ? json_integer(marks.twin_of) : json_null());
    json_put(object, "contradicted", json_boolean(marks.is_contradicted));
}

static json_t *json_if_said(const char *text)
{
    return json_text(*text ? text : NULL);
}

void json_put_site(json_t *object, const struct blast_limits *limits, struct blast_verdict verdict,
                   struct firing firing)
{
    json_put(object, "site", json_if_said(limits->site));
    json_put(object, "warning", json_boolean(verdict.is_warning));
    json_put(object, "distance_m", json_figure(firing.distance_m > 0 ? firing.distance_m : NAN, 2));
    json_put(object, "charge_kg", json_figure(firing.charge_kg > 0 ? firing.charge_kg : NAN, 3));
}

static json_t *json_series(const float *values, size_t count, int decimals)
{
    json_t *array = allocated(json_array());
    for (size_t i = 0; i < count; i++)
        json_push(array, json_figure(values[i], decimals));
    return array;
}

static json_t *channel_json(const struct blast_study *study, int channel, bool with_samples)
{
    static const char *const states[] = {[CHANNEL_ABSENT] = "absent",
                                         [CHANNEL_OFF] = "off",
                                         [CHANNEL_MISSING] = "missing",
                                         [CHANNEL_RECORDED] = "recorded"};
    static const char *const results[] = {[SENSOR_NOT_READ] = "not read",
                                          [SENSOR_DISABLED] = "disabled",
                                          [SENSOR_PASSED] = "passed",
                                          [SENSOR_FAILED] = "failed"};
    const struct blast_trace *trace = &study->event.traces[channel];
    const struct channel_figures *figures = &study->figures.channels[channel];
    const bool is_air = channel_is_air(channel);
    json_t *object = allocated(json_object());
    json_put(object, "name", json_text(blast_channel_names[channel]));
    json_put(object, "count", json_integer((json_int_t)trace->count));
    json_put(object, "ppv_mm_s", json_figure(is_air ? NAN : figures->peak, 4));
    json_put(object, "zc_hz", json_figure(figures->zc_hz, 3));
    json_put(object, "fft_hz", json_figure(study->spectra[channel].dominant_hz, 3));
    json_put(object, "peak_time_s", json_figure(figures->peak_s, 6));
    if (is_air) {
        json_put(object, "peak_pa", json_figure(figures->peak, 3));
        json_put(object, "peak_db", json_figure(blast_decibels(figures->peak), 2));
    } else {
        json_put(object, "acceleration_g", json_figure(figures->acceleration_g, 5));
        json_put(object, "displacement_mm", json_figure(figures->displacement_mm, 5));
    }
    json_put(object, is_air ? "reported_peak_pa" : "reported_ppv_mm_s",
             json_figure(trace->reported_peak, 4));
    json_put(object, "over_range", json_boolean(trace->over_range));
    json_put(object, "sensor_check", json_if_said(trace->sensor_check));
    json_put(object, "sensor_result", json_text(results[sensor_result_of(trace->sensor_check)]));
    json_put(object, "state", json_text(states[channel_state(&study->event, channel)]));
    json_put(object, "flat", json_boolean(channel_is_flat(&study->event, channel)));
    if (with_samples)
        json_put(object, is_air ? "samples_pa" : "samples_mm_s",
                 json_series(trace->values, trace->count, 4));
    if (with_samples && trace->frequency_hz)
        json_put(object, "frequencies_hz", json_series(trace->frequency_hz, trace->count, 2));
    return object;
}

static json_t *compliance_json(const struct blast_report *report)
{
    json_t *object = allocated(json_object());
    json_put(object, "limits", json_text(report->choices.limits.name));
    json_put(object, "verdict", json_text(blast_outcome_name(report->verdict.overall)));
    json_put(object, "passes", json_boolean(report->verdict.overall == OUTCOME_WITHIN));
    json_put(object, "ground", json_text(blast_outcome_name(report->verdict.ground)));
    json_put(object, "air", json_text(blast_outcome_name(report->verdict.air)));
    json_put(object, "ground_percent", json_figure(100 * report->verdict.share, 1));
    json_put(object, "reasons", json_text(report->reasons));
    return object;
}

static void put_description(json_t *object, const struct blast_report *report)
{
    const struct blast_event *event = &report->study->event;
    const bool is_waveform = event->kind == BLAST_WAVEFORM;
    char key[BLAST_TEXT_SIZE];
    json_t *notes = allocated(json_array());
    for (size_t i = 0; i < report->notes.count; i++)
        json_push(notes, json_pack("{soso}", "label", json_text(report->notes.items[i].label),
                                   "text", json_text(report->notes.items[i].value)));
    json_put(object, "kind", json_text(blast_kind_name(event->kind)));
    json_put(object, "serial", json_if_said(event->serial));
    json_put(
        object, "key",
        json_text(event->key ? text_format(key, sizeof key, "%08x", (unsigned)event->key) : NULL));
    json_put(object, "time", json_unit_time(event->time_s));
    json_put(object, "firmware", json_if_said(event->firmware));
    json_put(object, "calibration", json_if_said(event->calibration));
    json_put(object, "notes", notes);
    json_put(object, "sample_rate_hz",
             json_figure(event->rate_hz > 0 ? (double)event->rate_hz : NAN, 0));
    json_put(object, "pretrigger_s",
             json_figure(is_waveform ? -blast_event_seconds(event, 0) : NAN, 6));
    json_put(object, "interval_s", json_figure(event->interval_s, 0));
    json_put(object, "range_mm_s", json_figure(event->range_mm_s, 3));
    json_put(object, "trigger_mm_s", json_figure(event->trigger_mm_s, 3));
}

json_t *event_json(const struct blast_report *report, bool with_samples)
{
    const struct blast_study *study = report->study;
    json_t *object = allocated(json_object());
    json_t *channels = allocated(json_array());
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++)
        if (channels_have(report->channels, channel))
            json_push(channels, channel_json(study, channel, with_samples));
    put_description(object, report);
    json_put(object, "channels", channels);
    json_put(object, "pvs_mm_s", json_figure(study->figures.pvs_mm_s[0], 4));
    json_put(object, "pvs_time_s", json_figure(study->figures.pvs_s[0], 6));
    json_put(object, "pvs2_mm_s", json_figure(study->figures.pvs_mm_s[1], 4));
    json_put(object, "pvs2_time_s", json_figure(study->figures.pvs_s[1], 6));
    json_put(object, "reported_pvs_mm_s", json_figure(study->event.reported_pvs_mm_s, 4));
    json_put(object, "peak_mm_s", json_figure(blast_digest_ppv(&study->digest), 4));
    json_put(object, "over_range", json_boolean(study->digest.over_range));
    json_put(object, "waveform_verified", json_boolean(study->event.check == BLAST_VERIFIED));
    json_put(object, "false_trigger", json_boolean(report->marks.false_trigger));
    json_put_marks(object, report->marks);
    json_put_site(object, &report->choices.limits, report->verdict, report->marks.firing);
    json_put(object, "cautions", json_if_said(report->cautions));
    json_put(object, "compliance", compliance_json(report));
    return object;
}
