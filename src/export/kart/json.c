#include "src/export/kart/json.h"

#include "src/kart/report.h"

#include <math.h>

/* Zero stands for "not measured". */
static json_t *count_or_null(int64_t value)
{
    return value != 0 ? json_integer(value) : json_null();
}

static json_t *times_json(const int32_t *times_ms, size_t count)
{
    json_t *list = allocated(json_array());
    for (size_t i = 0; i < count; i++)
        json_push(list, count_or_null(times_ms[i]));
    return list;
}

/* With all the digits that the channel holds, and no more. */
static json_t *sample_json(const struct xrk_channel *channel, double value)
{
    const int digits = channel->is_wide ? 12 : 9;
    if (isnan(value) || value == round(value))
        return json_figure(value, 0);
    return json_figure(value, digits - 1 - (int)floor(log10(fabs(value))));
}

static json_t *lap_json(const struct kart_laps *laps, const struct kart_lap *figures)
{
    const struct xrk_lap *lap = figures->lap;
    json_t *object = allocated(json_object()), *temperatures = allocated(json_array());
    json_put(object, "number", json_integer(lap->number));
    json_put(object, "duration_ms", json_integer(lap->duration_ms));
    json_put(object, "start_ms", json_integer(lap->start_ms));
    json_put(object, "end_ms", json_integer(lap->start_ms + lap->duration_ms));
    json_put(object, "kind", json_text(kart_lap_kind_name(lap)));
    json_put(object, "inferred", json_boolean(lap->inferred));
    json_put(object, "splits_ms", times_json(lap->splits_ms, lap->split_count));
    json_put(object, "sectors_ms", times_json(figures->sectors_ms, laps->sector_count));
    json_put(object, "distance_m", json_figure(figures->distance_m, 1));
    json_put(object, "top_speed_kmh", json_figure(figures->top_speed_kmh, 2));
    json_put(object, "low_speed_kmh", json_figure(figures->low_speed_kmh, 2));
    json_put(object, "min_rpm", json_figure(figures->rpm.min, 0));
    json_put(object, "max_rpm", json_figure(figures->rpm.max, 0));
    for (size_t i = 0; i < laps->temperature_count; i++) {
        json_t *temperature = allocated(json_object());
        json_put(temperature, "name", json_text(laps->temperatures[i]->name));
        json_put(temperature, "min_c", json_figure(figures->temperatures[i].min, 2));
        json_put(temperature, "max_c", json_figure(figures->temperatures[i].max, 2));
        json_push(temperatures, temperature);
    }
    json_put(object, "temperatures", temperatures);
    return object;
}

static json_t *channel_json(const struct xrk_channel *channel)
{
    const struct kart_range range = kart_whole_range(channel);
    json_t *object = allocated(json_object());
    json_put(object, "name", json_text(channel->name));
    json_put(object, "unit", json_text(channel->unit));
    json_put(object, "count", json_integer((json_int_t)range.count));
    json_put(object, "min", sample_json(channel, range.min));
    json_put(object, "max", sample_json(channel, range.max));
    json_put(object, "mean", sample_json(channel, range.mean));
    json_put(object, "no_value_count", json_integer((json_int_t)range.no_value_count));
    json_put(object, "index", channel->index >= 0 ? json_integer(channel->index) : json_null());
    json_put(object, "period_us", count_or_null(channel->period_us));
    json_put(object, "first_time_ms", json_integer(channel->times_ms[0]));
    json_put(object, "last_time_ms", json_integer(channel->times_ms[channel->count - 1]));
    return object;
}

static void put_identity(json_t *object, struct xrk_identity identity)
{
    json_put(object, "product", count_or_null(identity.product));
    json_put(object, "serial", count_or_null(identity.serial));
}

static void put_particulars(json_t *object, const struct xrk_recording *recording)
{
    static const char *const keys[XRK_TEXT_COUNT] = {
        [XRK_DRIVER] = "driver",     [XRK_TRACK] = "track",
        [XRK_VEHICLE] = "vehicle",   [XRK_CHAMPIONSHIP] = "championship",
        [XRK_RUN_TYPE] = "run_type", [XRK_COMMENT] = "comment",
        [XRK_DEVICE] = "device",     [XRK_ECU] = "ecu",
    };
    json_t *modules = allocated(json_array()), *odometers = allocated(json_array());
    json_put(object, "time", json_text(*recording->start ? recording->start : NULL));
    for (size_t i = 0; i < XRK_TEXT_COUNT; i++)
        json_put(object, keys[i], json_text(*recording->texts[i] ? recording->texts[i] : NULL));
    put_identity(object, recording->logger);
    for (size_t i = 0; i < recording->module_count; i++) {
        json_t *module = allocated(json_object());
        put_identity(module, recording->modules[i]);
        json_push(modules, module);
    }
    for (size_t i = 0; i < recording->odometer_count; i++) {
        json_t *odometer = allocated(json_object());
        json_put(odometer, "name", json_text(recording->odometers[i].name));
        json_put(odometer, "time_s", json_integer(recording->odometers[i].time_s));
        json_put(odometer, "distance_m", json_integer(recording->odometers[i].distance_m));
        json_push(odometers, odometer);
    }
    json_put(object, "modules", modules);
    json_put(object, "odometers", odometers);
    json_put(object, "duration_ms", json_integer(recording->duration_ms));
    json_put(object, "time_origin_ms", json_integer(recording->origin_ms));
}

static void put_condition(json_t *object, const struct xrk_recording *recording)
{
    static const char *const names[] = {
        [XRK_WHOLE] = "whole", [XRK_CUT_SHORT] = "cut short", [XRK_DAMAGED] = "damaged"};
    struct kart_lines warnings = {0};
    json_t *list = allocated(json_array());
    kart_add_warnings(&warnings, recording);
    for (size_t i = 0; i < warnings.count; i++)
        json_push(list, json_text(warnings.items[i].text));
    json_put(object, "condition", json_text(names[recording->condition]));
    json_put(object, "warnings", list);
    json_put(object, "skipped_bytes", json_integer((json_int_t)recording->repairs.skipped_bytes));
    json_put(object, "repeated_samples",
             json_integer((json_int_t)recording->repairs.repeated_samples));
}

json_t *xrk_json(const struct xrk_recording *recording)
{
    json_t *object = allocated(json_object());
    json_t *lap_list = allocated(json_array()), *channels = allocated(json_array());
    struct kart_laps laps;
    kart_laps_init(&laps, recording);
    put_particulars(object, recording);
    put_condition(object, recording);
    json_put(object, "best_lap", count_or_null(laps.best ? laps.best->lap->number : 0));
    json_put(object, "best_ms", count_or_null(laps.best ? laps.best->lap->duration_ms : 0));
    json_put(object, "theoretical_best_ms", count_or_null(laps.theoretical_ms));
    json_put(object, "top_speed_kmh", json_figure(kart_top_speed_kmh(recording), 2));
    for (size_t i = 0; i < laps.count; i++)
        json_push(lap_list, lap_json(&laps, &laps.items[i]));
    for (size_t i = 0; i < recording->channel_count; i++)
        json_push(channels, channel_json(&recording->channels[i]));
    json_put(object, "laps", lap_list);
    json_put(object, "channels", channels);
    kart_laps_free(&laps);
    return object;
}
