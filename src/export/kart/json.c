#include "src/export/kart/json.h"

#include "proto/xrk/model.h"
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

static json_t *lap_corners_json(const struct kart_run *run, const struct kart_lap *lap)
{
    const struct corner_figures *corners = kart_run_corners(run, lap),
                                *best = kart_run_corners(run, run->laps.best);
    json_t *list = allocated(json_array());
    for (size_t i = 0; corners && i < run->track->corner_count; i++) {
        json_t *object = allocated(json_object());
        json_put(object, "number", json_integer((json_int_t)i + 1));
        json_put(object, "time_ms", json_integer(corners[i].time_ms));
        json_put(object, "min_speed_kmh", json_figure(corners[i].min_speed_kmh, 2));
        json_put(object, "rpm", json_figure(corners[i].rpm, 0));
        json_put(object, "brake_before_apex_m", json_figure(corners[i].brake_m, 1));
        json_put(object, "lost_ms",
                 best ? json_integer(corners[i].time_ms - best[i].time_ms) : json_null());
        json_push(list, object);
    }
    return list;
}

static json_t *lap_json(const struct kart_run *run, const struct kart_lap *figures)
{
    const struct kart_laps *laps = &run->laps;
    const struct xrk_lap *lap = figures->lap;
    json_t *object = allocated(json_object()), *temperatures = allocated(json_array());
    json_put(object, "number", json_integer(lap->number));
    json_put(object, "duration_ms", json_integer(lap->duration_ms));
    json_put(object, "start_ms", json_integer(lap->start_ms));
    json_put(object, "end_ms", json_integer(lap->start_ms + lap->duration_ms));
    json_put(object, "kind", json_text(kart_lap_kind_name(lap)));
    json_put(object, "inferred", json_boolean(lap->inferred));
    json_put(object, "counts", json_boolean(figures->standing == LAP_COUNTS));
    json_put(object, "cut", json_boolean(figures->standing == LAP_IS_CUT));
    json_put(object, "left_out", json_boolean(figures->standing == LAP_IS_LEFT_OUT));
    json_put(object, "splits_ms", times_json(lap->splits_ms, lap->split_count));
    json_put(object, "sectors_ms", times_json(figures->sectors_ms, laps->sector_count));
    json_put(object, "distance_m", json_figure(figures->distance_m, 1));
    json_put(object, "top_speed_kmh", json_figure(figures->top_speed_kmh, 2));
    json_put(object, "low_speed_kmh", json_figure(figures->low_speed_kmh, 2));
    json_put(object, "min_rpm", json_figure(figures->rpm.min, 0));
    json_put(object, "max_rpm", json_figure(figures->rpm.max, 0));
    json_put(object, "slow_corner_rpm", json_figure(figures->slow_corner_rpm, 0));
    json_put(object, "corners", lap_corners_json(run, figures));
    for (size_t i = 0; i < laps->signals.temperature_count; i++) {
        json_t *temperature = allocated(json_object());
        json_put(temperature, "name",
                 json_text(laps->signals.logged[SIGNAL_TEMPERATURES + i]->name));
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
    json_put(object, "model",
             json_text(aim_model_name(recording->logger.model, recording->logger.product)));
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
    json_put(object, "poor_fixes", json_integer((json_int_t)recording->repairs.poor_fixes));
    json_put(object, "repeated_samples",
             json_integer((json_int_t)recording->repairs.repeated_samples));
}

static json_t *track_corners_json(const struct kart_track *track)
{
    json_t *list = allocated(json_array());
    for (size_t i = 0; track && i < track->corner_count; i++) {
        const struct track_corner *corner = &track->corners[i];
        json_t *object = allocated(json_object());
        json_put(object, "number", json_integer((json_int_t)i + 1));
        json_put(object, "name", json_text(*corner->name ? corner->name : NULL));
        json_put(object, "start_m", json_figure(corner->start_m, 1));
        json_put(object, "apex_m", json_figure(corner->apex_m, 1));
        json_put(object, "end_m", json_figure(track_corner_end_m(track, i), 1));
        json_push(list, object);
    }
    return list;
}

static json_t *gearing_json(const struct kart_run *run)
{
    struct kart_gearing gearing;
    if (!kart_gearing(&gearing, run))
        return json_null();
    json_t *object = allocated(json_object()), *bands = allocated(json_array());
    json_put(object, "rpm_per_kmh", json_figure(gearing.rpm_per_kmh, 2));
    json_put(object, "has_gears", json_boolean(gearing.has_gears));
    json_put(object, "ratio", json_figure(gearing.ratio, 3));
    json_put(object, "ratio_is_estimate", json_boolean(gearing.sprockets.front == 0));
    json_put(object, "top_rpm", json_figure(gearing.top_rpm, 0));
    json_put(object, "slow_corner_rpm", json_figure(gearing.slow_corner_rpm, 0));
    for (int i = 0; i < RPM_BAND_LIMIT; i++)
        if (gearing.band_times_s[i] > 0)
            json_push(bands,
                      allocated(json_pack("{si so}", "from_rpm", i * gearing.band_rpm, "time_s",
                                          json_figure(gearing.band_times_s[i], 2))));
    json_put(object, "bands", bands);
    return object;
}

void json_put_notes(json_t *object, const struct run_notes *notes)
{
    for (size_t i = NOTE_SPROCKETS; i < NOTE_FIELD_COUNT; i++)
        json_put(object, note_field_names[i],
                 json_text(*notes->fields[i] ? notes->fields[i] : NULL));
}

json_t *kart_run_json(const struct kart_run *run)
{
    const struct xrk_recording *recording = &run->recording;
    const struct kart_laps *laps = &run->laps;
    json_t *object = allocated(json_object());
    json_t *lap_list = allocated(json_array()), *channels = allocated(json_array());
    put_particulars(object, recording);
    if (*kart_run_driver(run))
        json_put(object, "driver", json_text(kart_run_driver(run)));
    json_put(object, "kart", json_text(*kart_run_kart(run) ? kart_run_kart(run) : NULL));
    json_put_notes(object, &run->notes);
    put_condition(object, recording);
    json_put(object, "best_lap", count_or_null(laps->best ? laps->best->lap->number : 0));
    json_put(object, "best_ms", count_or_null(laps->best ? laps->best->lap->duration_ms : 0));
    json_put(object, "theoretical_best_ms", count_or_null(kart_run_theoretical_ms(run)));
    json_put(object, "corner_best_ms", count_or_null(run->corner_best_ms));
    json_put(object, "lap_deviation_ms",
             json_figure(kart_consistency(run, TRACK_CORNER_LIMIT).deviation_s * 1000, 0));
    json_put(object, "top_speed_kmh", json_figure(laps->top_speed_kmh, 2));
    json_put(object, "corners", track_corners_json(run->track));
    json_put(object, "gearing", gearing_json(run));
    for (size_t i = 0; i < laps->count; i++)
        json_push(lap_list, lap_json(run, &laps->items[i]));
    for (size_t i = 0; i < recording->channel_count; i++)
        json_push(channels, channel_json(&recording->channels[i]));
    json_put(object, "laps", lap_list);
    json_put(object, "channels", channels);
    return object;
}
