/* The units in which a recording is shown. JSON and exports keep to the logger's own. */
#ifndef KART_UNITS_H
#define KART_UNITS_H

#include "proto/xrk/channel.h"

enum kart_units {
    KART_METRIC,
    KART_IMPERIAL /* mph and degrees Fahrenheit */
};

struct kart_unit {
    const char *name;
    double factor, offset;
};

/* For a channel's samples. */
struct kart_unit kart_unit_of(const struct xrk_channel *channel, enum kart_units units);

/* For a figure in km/h. */
struct kart_unit kart_speed_unit(enum kart_units units);

static inline double kart_in_unit(struct kart_unit unit, double value)
{
    return value * unit.factor + unit.offset;
}

/* With as many decimals as its size deserves; "-" for NAN. Returns `out`. */
char *kart_format_value(char *out, size_t size, const struct xrk_channel *channel, double value);

#endif
