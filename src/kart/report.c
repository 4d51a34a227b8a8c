#include "src/kart/report.h"

#include "proto/xrk/model.h"
#include "src/base/clock.h"
#include "src/base/text.h"

#include <math.h>
#include <string.h>

enum {
    USUAL_FRAGMENT_LIMIT = 20
};

/* An empty text adds nothing. */
PRINTF_LIKE(3, 4)
static void add(struct kart_lines *lines, const char *label, const char *format, ...)
{
    if (lines->count == KART_LINE_LIMIT)
        return;
    struct kart_line *line = &lines->items[lines->count];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(line->text, sizeof line->text, format, arguments);
    va_end(arguments);
    line->label = label;
    lines->count += *line->text != '\0';
}

static void add_identity(struct kart_lines *lines, const char *label, struct xrk_identity identity)
{
    const char *name = aim_model_name(identity.model, identity.product);
    if (name)
        add(lines, label, "%s, serial %u", name, identity.serial);
    else if (identity.product != 0 || identity.serial != 0)
        add(lines, label, "product %u, serial %u", identity.product, identity.serial);
}

static void add_repairs(struct kart_lines *lines, const struct xrk_repairs *repairs)
{
    if (repairs->poor_fixes > 0)
        add(lines, "Poor fixes", "%zu, which no summary uses", repairs->poor_fixes);
    if (repairs->fragments > 0)
        add(lines, "Fragments", "%zu, of %zu bytes in all; loggers leave a few", repairs->fragments,
            repairs->fragment_bytes);
}

void kart_add_particulars(struct kart_lines *lines, const struct kart_run *run,
                          enum kart_units units)
{
    static const char *const note_labels[NOTE_FIELD_COUNT] = {[NOTE_KART] = "Kart",
                                                              [NOTE_SPROCKETS] = "Sprockets",
                                                              [NOTE_PRESSURES] = "Pressures",
                                                              [NOTE_REMARK] = "Note"};
    const struct xrk_recording *recording = &run->recording;
    const struct kart_laps *laps = &run->laps;
    const struct kart_consistency consistency = kart_consistency(run, TRACK_CORNER_LIMIT);
    static const char *const labels[XRK_TEXT_COUNT] = {
        [XRK_DRIVER] = "Driver",   [XRK_TRACK] = "Track",
        [XRK_VEHICLE] = "Vehicle", [XRK_CHAMPIONSHIP] = "Championship",
        [XRK_RUN_TYPE] = "Run",    [XRK_COMMENT] = "Comment",
        [XRK_DEVICE] = "Device",   [XRK_ECU] = "ECU",
    };
    const struct kart_unit speed = kart_speed_unit(units);
    char time[TIME_TEXT_SIZE];
    if (*recording->start)
        add(lines, "Date", "%.10s %s", recording->start, recording->start + strlen("2016-01-23T"));
    for (size_t i = 0; i < XRK_TEXT_COUNT; i++)
        add(lines, labels[i], "%s", i == XRK_DRIVER ? kart_run_driver(run) : recording->texts[i]);
    for (size_t i = NOTE_KART; i < NOTE_FIELD_COUNT; i++)
        add(lines, note_labels[i], "%s", run->notes.fields[i]);
    add_identity(lines, "Logger", recording->logger);
    for (size_t i = 0; i < recording->module_count; i++)
        add_identity(lines, "Module", recording->modules[i]);
    for (size_t i = 0; i < recording->odometer_count; i++)
        add(lines, "Odometer", "%s: %.1f km in %s", recording->odometers[i].name,
            recording->odometers[i].distance_m / 1000.0,
            format_duration(time, recording->odometers[i].time_s * US_PER_S, 0));
    add(lines, "Length", "%s, %zu lap%s",
        format_duration(time, recording->duration_ms * US_PER_MS, 0), laps->count,
        plural(laps->count));
    if (laps->best)
        add(lines, "Best lap", "%s (lap %d)",
            format_duration(time, laps->best->lap->duration_ms * US_PER_MS, 3),
            laps->best->lap->number);
    if (kart_run_theoretical_ms(run) > 0)
        add(lines, "Theoretical", "%s",
            format_duration(time, kart_run_theoretical_ms(run) * US_PER_MS, 3));
    if (consistency.count > 1)
        add(lines, "Consistency", "%d laps, mean %s, deviation %.3f s", consistency.count,
            format_duration(time, seconds_to_us(consistency.mean_s), 3), consistency.deviation_s);
    if (!isnan(laps->top_speed_kmh))
        add(lines, "Top speed", "%.1f %s", kart_in_unit(speed, laps->top_speed_kmh), speed.name);
    if (run->track && run->track->line_is_moved)
        add(lines, "Start line", "moved by you, so the laps are timed by GPS");
    add_repairs(lines, &recording->repairs);
}

static void add_rpms(struct kart_lines *lines, const char *label,
                     const struct kart_gearing *gearing, double factor)
{
    if (isnan(gearing->slow_corner_rpm))
        add(lines, label, "top %.0f rpm", gearing->top_rpm * factor);
    else
        add(lines, label, "top %.0f rpm, slowest corner %.0f", gearing->top_rpm * factor,
            gearing->slow_corner_rpm * factor);
}

void kart_add_gearing(struct kart_lines *lines, const struct kart_gearing *gearing,
                      enum kart_units units)
{
    static const struct {
        const char *label;
        int front, rear;
    } changes[] = {{"Rear +1", 0, 1}, {"Rear -1", 0, -1}, {"Front +1", 1, 0}, {"Front -1", -1, 0}};
    const struct kart_unit speed = kart_speed_unit(units);
    const struct sprockets *sprockets = &gearing->sprockets;
    if (!isnan(gearing->rpm_per_kmh))
        add(lines, "Gearing", "%.1f rpm per %s%s", gearing->rpm_per_kmh / speed.factor, speed.name,
            gearing->has_gears ? ", but only at the top: it has gears, or slips" : "");
    if (!isnan(gearing->tyre_m))
        add(lines, "Ratio", "%.2f from %d/%d, which makes the tyre %.0f mm round", gearing->ratio,
            sprockets->front, sprockets->rear, gearing->tyre_m * 1000);
    else if (sprockets->front == 0 && !isnan(gearing->ratio))
        add(lines, "Ratio", "about %.1f, if the tyre is a kart's 870 mm round", gearing->ratio);
    add_rpms(lines, "As driven", gearing, 1);
    for (size_t i = 0; sprockets->front > 0 && i < COUNT_OF(changes); i++)
        add_rpms(lines, changes[i].label, gearing,
                 kart_gearing_factor(gearing, changes[i].front, changes[i].rear));
}

void kart_add_warnings(struct kart_lines *lines, const struct xrk_recording *recording)
{
    static const char label[] = "Warning";
    const struct xrk_repairs *repairs = &recording->repairs;
    const struct {
        size_t count;
        const char *thing, *fate;
    } counted[] = {
        {repairs->unread_laps, "lap record", "could not be read"},
        {repairs->unplaced_samples, "expansion sample", "matched no channel"},
        {repairs->stray_samples, "sample", "with a damaged time left out"},
        {repairs->shifted_fixes, "GPS time", "repaired"},
        {repairs->unread_cells, "cell", "could not be read"},
        {repairs->log_lines, "line", "of the logger's debug log removed"},
    };
    if (recording->condition == XRK_DAMAGED)
        add(lines, label,
            "the compressed data is damaged, so figures may be wrong or missing; "
            "download the recording again if the logger still has it");
    else if (recording->condition == XRK_CUT_SHORT || repairs->ends_mid_message)
        add(lines, label, "the recording is cut short; this is what it holds");
    if (repairs->unknown_kind)
        add(lines, label,
            "skipped %zu bytes, with records of the unknown kind \"(%c\"; channels "
            "may be missing",
            repairs->skipped_bytes, repairs->unknown_kind);
    else if (repairs->skipped_bytes > repairs->fragment_bytes ||
             repairs->fragments > USUAL_FRAGMENT_LIMIT ||
             (repairs->skipped_bytes > 0 && recording->condition == XRK_DAMAGED))
        add(lines, label, "skipped %zu byte%s in unknown, damaged or unfinished records",
            repairs->skipped_bytes, plural(repairs->skipped_bytes));
    if (repairs->unread_channels > 0)
        add(lines, label, "left out %zu channel%s of an unknown type, first \"%s\"",
            repairs->unread_channels, plural(repairs->unread_channels), repairs->unread_channel);
    for (size_t i = 0; i < COUNT_OF(counted); i++)
        if (counted[i].count > 0)
            add(lines, label, "%zu %s%s %s", counted[i].count, counted[i].thing,
                plural(counted[i].count), counted[i].fate);
    if (repairs->gps_crossings > 0 && repairs->gps_crossings + 1 == recording->lap_count)
        add(lines, label, "the logger timed no laps, so these are from GPS, to about 0.1 s%s",
            repairs->line_is_guessed ? ", at a line on the fastest straight" : "");
    else if (repairs->gps_crossings > 0)
        add(lines, label,
            "the logger missed the line %zu time%s; laps marked ~ are from GPS, to about 0.1 s",
            repairs->gps_crossings, plural(repairs->gps_crossings));
}
