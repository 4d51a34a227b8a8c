/* Reading a recording's channels: which one to use, its value at a time, and its range. */
#ifndef KART_CHANNELS_H
#define KART_CHANNELS_H

#include "proto/xrk/recording.h"

#define KMH_PER_MPS 3.6

struct kart_range {
    size_t count, no_value_count;
    double min, max, mean; /* NAN if no sample has a value */
    double min_at_ms;      /* likewise */
};

/* Of the samples with from <= time < to. The channel may be NULL. */
struct kart_range kart_range(const struct xrk_channel *channel, int64_t from_ms, int64_t to_ms);
struct kart_range kart_whole_range(const struct xrk_channel *channel);

/* Interpolated or held, as suits the channel. NAN where nothing was measured, or for NULL. */
double kart_value_at(const struct xrk_channel *channel, double time_ms);

/* Whether a sensor is there: an absent one logs zeros or "no value". */
bool kart_channel_is_live(const struct xrk_channel *channel);

/* These give NULL if there is none. Of several with a role, the first live one is chosen. */
const struct xrk_channel *kart_channel_for(const struct xrk_recording *recording,
                                           enum xrk_role role);
const struct xrk_channel *kart_channel_named(const struct xrk_recording *recording,
                                             const char *name);

double kart_speed_kmh(const struct xrk_channel *speed, double value);

/* The lowest and the highest sample of every few hundred, which plot like the whole channel when
 * many share a column. Free it with xrk_channel_free(). False without memory. */
bool kart_outline(struct xrk_channel *outline, const struct xrk_channel *channel);

#endif
