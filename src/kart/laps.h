/* The figures of each lap, which laps count, and the best lap and the best sectors of a recording.
 */
#ifndef KART_LAPS_H
#define KART_LAPS_H

#include "src/kart/signals.h"

enum {
    KART_SECTOR_LIMIT = XRK_SPLIT_LIMIT + 1,
    LEFT_OUT_LIMIT = 64
};

/* Only a lap that counts can be a best, or the usual reference. */
enum lap_standing {
    LAP_COUNTS,
    LAP_IS_PART, /* an out-lap or an in-lap, the first or the last */
    LAP_IS_CUT,  /* it did not go round */
    LAP_IS_LEFT_OUT
};

/* The user's. Each is a time within its lap, as numbers change when laps are timed anew. */
struct left_out_laps {
    int32_t times_ms[LEFT_OUT_LIMIT];
    size_t count;
};

/* Figures that were not measured are NAN. */
struct kart_lap {
    const struct xrk_lap *lap;
    enum lap_standing standing;
    const struct xrk_channel *speed;       /* the sound signal that covers it best; or NULL */
    int32_t sectors_ms[KART_SECTOR_LIMIT]; /* 0 where a split was missed */
    double top_speed_kmh, low_speed_kmh, distance_m;
    double slow_corner_rpm; /* at the lowest speed */
    struct kart_range rpm;
    struct kart_range temperatures[KART_TEMPERATURE_LIMIT];
};

/* It points into the recording. */
struct kart_laps {
    struct kart_lap *items;
    size_t count;
    struct kart_signals signals;
    const struct kart_lap *best; /* NULL if no lap counts */
    size_t sector_count;         /* 0 without splits */
    int32_t best_sectors_ms[KART_SECTOR_LIMIT];
    int32_t theoretical_ms; /* their sum; 0 if one is missing */
    double top_speed_kmh;
    const struct xrk_channel *speed; /* as logged: the source of most laps; NULL if there is none */
};

/* `left_out` may be NULL. */
void kart_laps_init(struct kart_laps *laps, const struct xrk_recording *recording,
                    const struct left_out_laps *left_out);
void kart_laps_free(struct kart_laps *laps);

/* The median over half a second, which no misfire moves. NAN if it was not measured. */
double kart_rpm_at(const struct kart_laps *laps, double time_ms);
/* Leaves the lap out, or puts it back. False if there is no room for another. */
bool left_out_toggle(struct left_out_laps *left_out, const struct xrk_lap *lap);
/* "out", "full" or "in". */
const char *kart_lap_kind_name(const struct xrk_lap *lap);

#endif
