/* One measured quantity of a recording: its samples in order of time, in its own unit. */
#ifndef PROTO_XRK_CHANNEL_H
#define PROTO_XRK_CHANNEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    XRK_NAME_SIZE = 96 /* 24 bytes of a file, were each to take three in UTF-8, and a suffix */
};

/* Owners rename channels, so this comes from the unit. */
enum xrk_role {
    XRK_ROLE_OTHER,
    XRK_ROLE_BOOKKEEPING,
    XRK_ROLE_RPM,
    XRK_ROLE_TEMPERATURE,
    XRK_ROLE_WHEEL_SPEED, /* km/h */
    XRK_ROLE_GPS_SPEED,   /* m/s; this and the rest share their times */
    XRK_ROLE_LATITUDE,
    XRK_ROLE_LONGITUDE,
    XRK_ROLE_ALTITUDE,
    XRK_ROLE_FORWARD_G,
    XRK_ROLE_SIDEWAYS_G,
    XRK_ROLE_HEADING,
    XRK_ROLE_ACCURACY, /* m */
    XRK_ROLE_SATELLITES
};

struct xrk_channel {
    char name[XRK_NAME_SIZE];
    const char *unit; /* "" if it has none */
    size_t count, capacity;
    int32_t *times_ms; /* strictly rising */
    void *values;      /* read them with xrk_value(); the times follow in the same block */
    enum xrk_role role;
    int index;          /* the logger's; -1 for those worked out from GPS fixes */
    uint32_t period_us; /* nominal; 0 if there is none */
    bool continuous;    /* a value between samples is interpolated; otherwise it is held */
    bool is_wide;       /* its values are doubles; most fit a float, which saves a third */
    bool owns_samples;  /* if not, they lie in the recording's pool */
};

/* NAN for "no value". */
static inline double xrk_value(const struct xrk_channel *channel, size_t sample)
{
    return channel->is_wide ? ((const double *)channel->values)[sample]
                            : ((const float *)channel->values)[sample];
}

/* The first sample at or after the time; the count if there is none. */
size_t xrk_channel_seek(const struct xrk_channel *channel, int64_t time_ms);

/* Of a value and its time. */
size_t xrk_sample_size(const struct xrk_channel *channel);

/* Moves the samples to a block that has room for `capacity`, and takes it over. */
void xrk_channel_move(struct xrk_channel *channel, void *block, size_t capacity);

/* Makes room for so many more samples. */
bool xrk_channel_reserve(struct xrk_channel *channel, size_t extra);

static inline void xrk_set_value(struct xrk_channel *channel, size_t sample, double value)
{
    if (channel->is_wide)
        ((double *)channel->values)[sample] = value;
    else
        ((float *)channel->values)[sample] = (float)value;
}

/* There must be room. */
static inline void xrk_channel_push(struct xrk_channel *channel, int32_t time_ms, double value)
{
    xrk_set_value(channel, channel->count, value);
    channel->times_ms[channel->count++] = time_ms;
}

/* Keeps only the samples from `first` up to `end`. */
void xrk_channel_crop(struct xrk_channel *channel, size_t first, size_t end);
void xrk_channel_free(struct xrk_channel *channel);

#endif
