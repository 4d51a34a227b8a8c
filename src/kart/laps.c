#include "src/kart/laps.h"

#include "src/base/alloc.h"
#include "src/kart/trace.h"

#include <math.h>
#include <string.h>

/* A first lap may be marked as full, and yet run only from where recording began. */
static bool lap_counts(const struct xrk_recording *recording, size_t place)
{
    const struct xrk_lap *lap = &recording->laps[place];
    return place > 0 && place + 1 < recording->lap_count && lap->kind == XRK_LAP_FULL &&
           lap->duration_ms > 0;
}

const struct xrk_lap *kart_best_lap(const struct xrk_recording *recording)
{
    const struct xrk_lap *best = NULL;
    for (size_t i = 0; i < recording->lap_count; i++)
        if (lap_counts(recording, i) &&
            (!best || recording->laps[i].duration_ms < best->duration_ms))
            best = &recording->laps[i];
    return best;
}

double kart_top_speed_kmh(const struct xrk_recording *recording)
{
    const struct xrk_channel *speed = kart_speed_channel(recording);
    return kart_speed_kmh(speed, kart_whole_range(speed).max);
}

const char *kart_lap_kind_name(const struct xrk_lap *lap)
{
    static const char *const names[] = {
        [XRK_LAP_FULL] = "full", [XRK_LAP_OUT] = "out", [XRK_LAP_IN] = "in"};
    return names[lap->kind];
}

/* The track has as many splits as most laps that have any. */
static size_t count_sectors(const struct xrk_recording *recording)
{
    size_t laps_with[XRK_SPLIT_LIMIT + 1] = {0}, usual = 1;
    for (size_t i = 0; i < recording->lap_count; i++)
        laps_with[recording->laps[i].split_count]++;
    for (size_t splits = 2; splits <= XRK_SPLIT_LIMIT; splits++)
        if (laps_with[splits] >= laps_with[usual])
            usual = splits;
    return laps_with[usual] > 0 ? usual + 1 : 0;
}

static void time_sectors(struct kart_laps *laps, struct kart_lap *figures)
{
    const struct xrk_lap *lap = figures->lap;
    if (lap->split_count >= laps->sector_count)
        return;
    for (size_t i = 0; i < laps->sector_count; i++) {
        const int32_t from_ms = i > 0 ? lap->splits_ms[i - 1] : 0;
        const int32_t to_ms = i + 1 < laps->sector_count ? lap->splits_ms[i] : lap->duration_ms;
        if ((i > 0 && from_ms == 0) || to_ms <= from_ms)
            continue;
        int32_t *best_ms = &laps->best_sectors_ms[i];
        figures->sectors_ms[i] = to_ms - from_ms;
        if (figures->counts && (*best_ms == 0 || figures->sectors_ms[i] < *best_ms))
            *best_ms = figures->sectors_ms[i];
    }
}

static int32_t sum_best_sectors(const struct kart_laps *laps)
{
    int64_t sum_ms = 0;
    for (size_t i = 0; i < laps->sector_count; i++) {
        if (laps->best_sectors_ms[i] == 0)
            return 0;
        sum_ms += laps->best_sectors_ms[i];
    }
    if (sum_ms == 0 || !laps->best)
        return 0;
    /* The best lap may have missed its splits, and still shows what can be done. */
    return sum_ms < laps->best->lap->duration_ms ? (int32_t)sum_ms : laps->best->lap->duration_ms;
}

static void choose_temperatures(struct kart_laps *laps, const struct xrk_recording *recording)
{
    for (size_t i = 0; i < recording->channel_count; i++) {
        const struct xrk_channel *channel = &recording->channels[i];
        if (channel->role == XRK_ROLE_TEMPERATURE &&
            laps->temperature_count < KART_TEMPERATURE_LIMIT &&
            !strcasestr(channel->name, "logger") && kart_channel_is_live(channel))
            laps->temperatures[laps->temperature_count++] = channel;
    }
}

static void measure(const struct kart_laps *laps, struct kart_lap *figures, int32_t from_ms,
                    int32_t to_ms)
{
    const struct kart_range speed = kart_range(laps->speed, from_ms, to_ms);
    figures->top_speed_kmh = kart_speed_kmh(laps->speed, speed.max);
    figures->low_speed_kmh = kart_speed_kmh(laps->speed, speed.min);
    figures->distance_m = kart_distance_m(laps->speed, from_ms, to_ms);
    figures->rpm = kart_range(laps->rpm, from_ms, to_ms);
    for (size_t i = 0; i < laps->temperature_count; i++)
        figures->temperatures[i] = kart_range(laps->temperatures[i], from_ms, to_ms);
}

void kart_laps_init(struct kart_laps *laps, const struct xrk_recording *recording)
{
    *laps = (struct kart_laps){.items = xcalloc(recording->lap_count, sizeof *laps->items),
                               .count = recording->lap_count,
                               .sector_count = count_sectors(recording),
                               .speed = kart_speed_channel(recording),
                               .rpm = kart_channel_for(recording, XRK_ROLE_RPM)};
    const struct xrk_lap *best = kart_best_lap(recording);
    int32_t measured_to_ms = 0;
    choose_temperatures(laps, recording);
    for (size_t i = 0; i < laps->count; i++) {
        const struct xrk_lap *lap = &recording->laps[i];
        struct kart_lap *figures = &laps->items[i];
        const int32_t end_ms = lap->start_ms + lap->duration_ms;
        *figures = (struct kart_lap){.lap = lap, .counts = lap_counts(recording, i)};
        if (lap == best)
            laps->best = figures;
        time_sectors(laps, figures);
        /* A sample serves one lap only, however a damaged file's laps overlap. */
        measure(laps, figures, lap->start_ms > measured_to_ms ? lap->start_ms : measured_to_ms,
                end_ms);
        measured_to_ms = end_ms > measured_to_ms ? end_ms : measured_to_ms;
    }
    laps->theoretical_ms = sum_best_sectors(laps);
}

void kart_laps_free(struct kart_laps *laps)
{
    free(laps->items);
    *laps = (struct kart_laps){0};
}
