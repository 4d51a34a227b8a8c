#include "src/kart/report.h"

#include "src/base/clock.h"
#include "src/base/text.h"

#include <math.h>
#include <string.h>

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
    static const struct {
        uint32_t product;
        const char *name;
    } products[] = {
        {430, "MyChron 5"}, {432, "MyChron 5S"}, {437, "MyChron 6"}, {510, "Solo 2 DL"}};
    char name[32];
    text_format(name, sizeof name, "product %u", identity.product);
    for (size_t i = 0; i < COUNT_OF(products); i++)
        if (products[i].product == identity.product)
            text_copy(name, sizeof name, products[i].name);
    if (identity.product != 0 || identity.serial != 0)
        add(lines, label, "%s, serial %u", name, identity.serial);
}

void kart_add_particulars(struct kart_lines *lines, const struct xrk_recording *recording,
                          const struct kart_laps *laps, enum kart_units units)
{
    static const char *const labels[XRK_TEXT_COUNT] = {
        [XRK_DRIVER] = "Driver",   [XRK_TRACK] = "Track",
        [XRK_VEHICLE] = "Vehicle", [XRK_CHAMPIONSHIP] = "Championship",
        [XRK_RUN_TYPE] = "Run",    [XRK_COMMENT] = "Comment",
        [XRK_DEVICE] = "Device",   [XRK_ECU] = "ECU",
    };
    const struct kart_unit speed = kart_speed_unit(units);
    double top_speed_kmh = NAN;
    char time[TIME_TEXT_SIZE];
    if (*recording->start)
        add(lines, "Date", "%.10s %s", recording->start, recording->start + strlen("2016-01-23T"));
    for (size_t i = 0; i < XRK_TEXT_COUNT; i++)
        add(lines, labels[i], "%s", recording->texts[i]);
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
    if (laps->theoretical_ms > 0)
        add(lines, "Theoretical", "%s", format_duration(time, laps->theoretical_ms * US_PER_MS, 3));
    for (size_t i = 0; i < laps->count; i++)
        top_speed_kmh = fmax(top_speed_kmh, laps->items[i].top_speed_kmh);
    if (!isnan(top_speed_kmh))
        add(lines, "Top speed", "%.1f %s", kart_in_unit(speed, top_speed_kmh), speed.name);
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
    else if (repairs->skipped_bytes > 0)
        add(lines, label, "skipped %zu byte%s in unknown, damaged or unfinished records",
            repairs->skipped_bytes, plural(repairs->skipped_bytes));
    if (repairs->unread_channels > 0)
        add(lines, label, "left out %zu channel%s of an unknown type, first \"%s\"",
            repairs->unread_channels, plural(repairs->unread_channels), repairs->unread_channel);
    for (size_t i = 0; i < COUNT_OF(counted); i++)
        if (counted[i].count > 0)
            add(lines, label, "%zu %s%s %s", counted[i].count, counted[i].thing,
                plural(counted[i].count), counted[i].fate);
    if (repairs->laps_from_gps)
        add(lines, label, "the logger timed no laps, so these are from GPS, to about 0.1 s");
}
