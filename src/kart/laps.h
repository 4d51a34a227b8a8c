/* The figures of each lap, and the best lap and the best sectors of a recording. */
#ifndef KART_LAPS_H
#define KART_LAPS_H

#include "src/kart/channels.h"

enum {
    KART_SECTOR_LIMIT = XRK_SPLIT_LIMIT + 1,
    KART_TEMPERATURE_LIMIT = 4
};

/* Figures that were not measured are NAN. */
struct kart_lap {
    const struct xrk_lap *lap;
    bool counts;                           /* for the best lap and the best sectors */
    int32_t sectors_ms[KART_SECTOR_LIMIT]; /* 0 where a split was missed */
    double top_speed_kmh, low_speed_kmh, distance_m;
    struct kart_range rpm;
    struct kart_range temperatures[KART_TEMPERATURE_LIMIT];
};

/* It points into the recording. */
struct kart_laps {
    struct kart_lap *items;
    size_t count;
    const struct kart_lap *best; /* NULL if no lap counts */
    size_t sector_count;         /* 0 without splits */
    int32_t best_sectors_ms[KART_SECTOR_LIMIT];
    int32_t theoretical_ms;                /* their sum; 0 if one is missing */
    const struct xrk_channel *speed, *rpm; /* NULL if not logged */
    const struct xrk_channel *temperatures[KART_TEMPERATURE_LIMIT];
    size_t temperature_count;
};

void kart_laps_init(struct kart_laps *laps, const struct xrk_recording *recording);
void kart_laps_free(struct kart_laps *laps);

/* As the logger chooses it, never the first lap or the last. NULL if there is none. */
const struct xrk_lap *kart_best_lap(const struct xrk_recording *recording);

/* NAN if not measured. */
double kart_top_speed_kmh(const struct xrk_recording *recording);

/* "out", "full" or "in". */
const char *kart_lap_kind_name(const struct xrk_lap *lap);

#endif
