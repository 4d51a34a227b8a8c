#include "src/kart/lap_table.h"

#include "src/base/clock.h"
#include "src/base/text.h"

#include <math.h>
#include <string.h>

PRINTF_LIKE(5, 6)
static void add_column(struct kart_lap_table *table, enum kart_figure figure, size_t which,
                       int width, const char *format, ...)
{
    struct kart_column *column = &table->columns[table->column_count++];
    *column = (struct kart_column){.figure = figure, .which = which, .width = width};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(column->title, sizeof column->title, format, arguments);
    va_end(arguments);
    if (text_width(column->title) > width)
        column->width = text_width(column->title);
}

/* "Water" for "Water Temp", as the unit says the rest. */
static int short_name_length(const char *name)
{
    const char *rest = strrchr(name, ' ');
    return (int)(rest && strncmp(rest, " Temp", strlen(" Temp")) == 0 ? (size_t)(rest - name)
                                                                      : strlen(name));
}

static int time_width(int32_t longest_ms)
{
    char time[TIME_TEXT_SIZE];
    return (int)strlen(format_duration(time, longest_ms * US_PER_MS, 3)) + 1;
}

void kart_lap_table_init(struct kart_lap_table *table, const struct kart_laps *laps,
                         enum kart_units units)
{
    const char *speed = kart_speed_unit(units).name;
    bool has_remark = false;
    int32_t longest_ms = 0, longest_sectors_ms[KART_SECTOR_LIMIT] = {0};
    for (const struct kart_lap *lap = laps->items; lap < laps->items + laps->count; lap++) {
        has_remark |= lap->standing >= LAP_IS_CUT;
        longest_ms = lap->lap->duration_ms > longest_ms ? lap->lap->duration_ms : longest_ms;
        for (size_t i = 0; i < laps->sector_count; i++)
            if (lap->sectors_ms[i] > longest_sectors_ms[i])
                longest_sectors_ms[i] = lap->sectors_ms[i];
    }
    *table = (struct kart_lap_table){.laps = laps, .units = units};
    add_column(table, KART_NUMBER, 0, (laps->count < 100 ? 5 : 8) + (has_remark ? 2 : 0), "Lap");
    add_column(table, KART_TIME, 0, time_width(longest_ms), "Time ");
    if (laps->best)
        add_column(table, KART_GAP, 0, 7, "Gap");
    for (size_t i = 0; i < laps->sector_count; i++)
        add_column(table, KART_SECTOR, i, time_width(longest_sectors_ms[i]), "S%zu ", i + 1);
    if (laps->speed) {
        add_column(table, KART_TOP_SPEED, 0, 5, "Top %s", speed);
        add_column(table, KART_LOW_SPEED, 0, 5, "Low %s", speed);
    }
    if (laps->signals.logged[SIGNAL_RPM]) {
        add_column(table, KART_RPM, 0, 11, "RPM");
        add_column(table, KART_CORNER_RPM, 0, 5, "Corner");
    }
    for (size_t i = 0; i < laps->signals.temperature_count; i++) {
        const struct xrk_channel *channel = laps->signals.logged[SIGNAL_TEMPERATURES + i];
        add_column(table, KART_TEMPERATURE, i, units == KART_IMPERIAL ? 9 : 7, "%.*s %s",
                   short_name_length(channel->name), channel->name,
                   kart_unit_of(channel, units).name);
    }
    if (laps->speed)
        add_column(table, KART_DISTANCE, 0, 6, "Metres");
}

static bool write_time(char *out, size_t size, int32_t time_ms, bool is_best)
{
    char time[TIME_TEXT_SIZE];
    text_format(out, size, "%s%c", format_duration(time, time_ms * US_PER_MS, 3),
                is_best ? '*' : ' ');
    return is_best;
}

static void write_figure(char *out, size_t size, int decimals, double value)
{
    if (!isnan(value))
        text_format(out, size, "%.*f", decimals, value);
}

static void write_range(char *out, size_t size, const struct kart_range *range,
                        struct kart_unit unit)
{
    if (!isnan(range->min))
        text_format(out, size, "%.0f-%.0f", kart_in_unit(unit, range->min),
                    kart_in_unit(unit, range->max));
}

static const char *remark_on(const struct kart_lap *figures)
{
    if (figures->standing >= LAP_IS_CUT)
        return figures->standing == LAP_IS_CUT ? "cut" : "off";
    return figures->lap->kind == XRK_LAP_FULL ? "" : kart_lap_kind_name(figures->lap);
}

bool kart_lap_table_cell(char *out, size_t size, const struct kart_lap_table *table, size_t row,
                         size_t column)
{
    const struct kart_laps *laps = table->laps;
    const struct kart_lap *figures = &laps->items[row];
    const struct xrk_lap *lap = figures->lap;
    const struct kart_unit speed = kart_speed_unit(table->units);
    const size_t which = table->columns[column].which;
    out[0] = '\0';
    switch (table->columns[column].figure) {
    case KART_NUMBER:
        text_format(out, size, "%s %s%d", remark_on(figures),
                    lap->inferred && lap->kind == XRK_LAP_FULL ? "~" : "", lap->number);
        break;
    case KART_TIME:
        return write_time(out, size, lap->duration_ms, figures == laps->best);
    case KART_GAP:
        if (figures->standing == LAP_COUNTS && figures != laps->best)
            text_format(out, size, "%+.3f",
                        (lap->duration_ms - laps->best->lap->duration_ms) / 1000.0);
        break;
    case KART_SECTOR:
        return figures->sectors_ms[which] > 0 &&
               write_time(out, size, figures->sectors_ms[which],
                          figures->standing == LAP_COUNTS &&
                              figures->sectors_ms[which] == laps->best_sectors_ms[which]);
    case KART_TOP_SPEED:
        write_figure(out, size, 1, kart_in_unit(speed, figures->top_speed_kmh));
        break;
    case KART_LOW_SPEED:
        write_figure(out, size, 1, kart_in_unit(speed, figures->low_speed_kmh));
        break;
    case KART_RPM:
        write_range(out, size, &figures->rpm,
                    kart_unit_of(laps->signals.logged[SIGNAL_RPM], table->units));
        break;
    case KART_CORNER_RPM:
        write_figure(out, size, 0, figures->slow_corner_rpm);
        break;
    case KART_TEMPERATURE:
        write_range(out, size, &figures->temperatures[which],
                    kart_unit_of(laps->signals.logged[SIGNAL_TEMPERATURES + which], table->units));
        break;
    case KART_DISTANCE:
        write_figure(out, size, 0, figures->distance_m);
        break;
    }
    return false;
}
