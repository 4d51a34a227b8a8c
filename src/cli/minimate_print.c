/* What `pitwall minimate` prints. */
#include "proto/blast/event.h"
#include "src/base/text.h"
#include "src/cli/minimate.h"
#include "src/device/minimate/decode.h"

#include <inttypes.h>
#include <math.h>

PRINTF_LIKE(2, 3) static void print_row(const char *label, const char *format, ...)
{
    char raw[256];
    char clean[2 * sizeof raw];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(raw, sizeof raw, format, arguments);
    va_end(arguments);
    printf("%-13s %s\n", label, text_clean(clean, sizeof clean, raw, sizeof raw));
}

static const char *velocity_text(char out[static 48], float in_s)
{
    return isnan(in_s) ? "unknown"
                       : text_format(out, 48, "%.3f in/s (%.2f mm/s)", in_s, in_s * MM_PER_INCH);
}

static void print_setup(const struct minimate_setup *setup)
{
    char levels[3][48];
    print_row("Mode", "%s", minimate_mode_name(setup->mode));
    if (setup->sample_rate_hz)
        print_row("Recording", "%d samples/s for %g s; histogram interval %d s",
                  setup->sample_rate_hz, setup->record_time_s, setup->histogram_interval_s);
    for (size_t i = 0; i < MINIMATE_GEOPHONES; i++)
        print_row(minimate_channel_names[i], "trigger %s, alarm %s",
                  velocity_text(levels[0], setup->geophones[i].trigger_in_s),
                  velocity_text(levels[1], setup->geophones[i].alarm_in_s));
    print_row("Range", "%s", velocity_text(levels[2], setup->geophones[0].range_in_s));
    for (size_t i = 0; i < MINIMATE_NOTES; i++)
        print_row(minimate_note_labels[i], "%s", setup->notes[i]);
}

static void print_dialling(const struct minimate_dialling *dialling)
{
    char when[64] = "";
    if (dialling->after_event)
        text_append(when, sizeof when, ", after each event");
    for (size_t i = 0; i < COUNT_OF(dialling->times); i++)
        if (dialling->at_times && dialling->times[i].is_enabled)
            text_append(when, sizeof when, ", at %02d:%02d", dialling->times[i].hour,
                        dialling->times[i].minute);
    if (dialling->is_enabled)
        print_row("Call home", "\"%s\"%s; %d retries, %d s apart", dialling->dial, when,
                  dialling->retries, dialling->retry_gap_s);
    else
        print_row("Call home", "off");
}

static void print_info(const struct minimate_unit *unit)
{
    const struct minimate_identity *identity = &unit->identity;
    char year[16] = "unknown";
    if (identity->calibration_year)
        text_format(year, sizeof year, "%d", identity->calibration_year);
    print_row("Firmware", "%s", *identity->firmware ? identity->firmware : "unknown");
    print_row("Calibrated", "%s", year);
    print_setup(&unit->setup);
    if (unit->preferences.backlight_s >= 0)
        print_row("Display", "backlight %d s, power saving after %d min",
                  unit->preferences.backlight_s, unit->preferences.power_saving_min);
    if (unit->has_dialling)
        print_dialling(&unit->dialling);
}

static void print_clock(const struct minimate_unit *unit)
{
    char time[MINIMATE_TIME_TEXT_SIZE];
    minimate_time_format(time, unit->status.clock, ' ');
    if (unit->status.clock.year == 0)
        print_row("Clock", "%s", time);
    else if (unit->status.clock.year == MINIMATE_RESET_YEAR)
        print_row("Clock", "%s; it has been lost, so set it at the keypad", time);
    else
        print_row("Clock", "%s, %" PRIdMAX " s %s this computer", time, imaxabs(unit->drift_s),
                  unit->drift_s < 0 ? "behind" : "ahead of");
}

void minimate_print_status(const struct minimate_unit *unit, bool with_info, bool as_json)
{
    const struct minimate_status *status = &unit->status;
    if (as_json) {
        json_write_line(stdout, minimate_unit_json(unit, with_info));
        return;
    }
    char sizes[2][16];
    print_row("Serial", "%s", unit->serial);
    print_row("State", "%s", status->is_monitoring ? "monitoring" : "not monitoring");
    print_row("Battery", "%.2f V", status->battery_v);
    print_row("Memory", "%s free of %s",
              format_size(sizes[0], sizeof sizes[0], status->memory_free),
              format_size(sizes[1], sizeof sizes[1], status->memory_total));
    print_clock(unit);
    if (with_info)
        print_info(unit);
}

/* Leaves the line open. */
static void print_record(const struct minimate_record *record)
{
    const float *peaks = record->summary.peak_in_s;
    float peak_in_s = fmaxf(peaks[0], fmaxf(peaks[1], peaks[2]));
    char time[MINIMATE_TIME_TEXT_SIZE];
    char peak[24] = "";
    if (record->kind != MINIMATE_LOG)
        text_format(peak, sizeof peak, isnan(peak_in_s) ? "unknown" : "%.2f",
                    peak_in_s * MM_PER_INCH);
    printf("%08" PRIx32 "  %-9s  %-19s  %8s  ", record->key, minimate_record_kind(record),
           minimate_time_format(time, record->time, ' '), peak);
}

void minimate_print_list(const struct minimate_unit *unit, bool as_json)
{
    if (as_json) {
        json_write_line(stdout, minimate_records_json(unit));
        return;
    }
    puts(unit->record_count ? "Key       Kind       Time                 PPV mm/s  Downloaded"
                            : "The unit holds no records");
    for (size_t i = 0; i < unit->record_count; i++) {
        print_record(&unit->records[i]);
        puts(unit->records[i].stored_id ? "yes" : "no");
    }
}

void minimate_print_download(const struct minimate_unit *unit, bool as_json)
{
    json_t *list = as_json ? json_array() : NULL;
    for (size_t i = 0; i < unit->record_count; i++) {
        const struct minimate_record *record = &unit->records[i];
        if (record->kind == MINIMATE_LOG || !(record->is_fresh || record->problem))
            continue;
        if (as_json) {
            json_t *object = minimate_record_json(record);
            json_put(object, "file", json_text(record->copy.path));
            json_put(object, "verified", json_boolean(!record->problem));
            json_put(object, "samples_match", json_boolean(record->samples_match));
            json_put(object, "problem", json_text(record->problem));
            json_push(list, object);
            continue;
        }
        print_record(record);
        if (record->problem)
            printf("NOT WHOLE: %s%s", record->problem, record->copy.path ? "; kept in " : "");
        printf("%s%s\n", record->copy.path ? record->copy.path : "",
               record->problem || record->samples_match ? "" : "  (samples UNVERIFIED)");
    }
    if (as_json)
        json_write_line(stdout, list);
}

void minimate_print_test(const struct minimate_unit *unit, bool as_json)
{
    const struct minimate_channel_test *test = &unit->test;
    json_t *channels = as_json ? json_array() : NULL;
    if (!as_json)
        printf("Channel  %-20s  %s\n", "First pass", "After the trigger test");
    for (int i = 0; i < MINIMATE_TEST_CHANNELS; i++) {
        char hex[2][2 * MINIMATE_TEST_SIZE + 1];
        const char *passes[2] = {NULL, NULL};
        for (size_t pass = 0; pass < 2; pass++)
            if (test->readings[pass][i].answered)
                passes[pass] =
                    text_hex(hex[pass], test->readings[pass][i].bytes, MINIMATE_TEST_SIZE);
        if (as_json)
            json_push(channels, json_pack("{siss?ss?}", "channel", i, "first", passes[0], "second",
                                          passes[1]));
        else
            printf("%7d  %-20s  %s\n", i, passes[0] ? passes[0] : "no answer",
                   passes[1] ? passes[1] : "no answer");
    }
    if (as_json)
        json_write_line(stdout, json_pack("{sssosb}", "serial", unit->serial, "channels", channels,
                                          "trigger_answered", test->trigger_answered));
    else
        printf("Trigger test: %s\n", test->trigger_answered ? "answered" : "no answer");
}
