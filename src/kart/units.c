#include "src/kart/units.h"

#include "src/base/text.h"
#include "src/kart/channels.h"

#include <math.h>

#define KM_PER_MILE 1.609344

struct kart_unit kart_speed_unit(enum kart_units units)
{
    return units == KART_IMPERIAL ? (struct kart_unit){"mph", 1 / KM_PER_MILE, 0}
                                  : (struct kart_unit){"km/h", 1, 0};
}

struct kart_unit kart_unit_of(const struct xrk_channel *channel, enum kart_units units)
{
    if (channel->role == XRK_ROLE_GPS_SPEED || channel->role == XRK_ROLE_WHEEL_SPEED) {
        struct kart_unit unit = kart_speed_unit(units);
        unit.factor = kart_speed_kmh(channel, unit.factor);
        return unit;
    }
    if (channel->role == XRK_ROLE_TEMPERATURE && units == KART_IMPERIAL)
        return (struct kart_unit){"F", 1.8, 32};
    return (struct kart_unit){channel->unit, 1, 0};
}

char *kart_format_value(char *out, size_t size, const struct xrk_channel *channel, double value)
{
    if (isnan(value))
        return text_copy(out, size, "-");
    if (fabs(value) >= 1e10)
        return text_format(out, size, "%.3g", value);
    int decimals = fabs(value) >= 10 ? 1 : 2;
    if (channel->role == XRK_ROLE_LATITUDE || channel->role == XRK_ROLE_LONGITUDE)
        decimals = 6;
    else if (fabs(value) >= 1000 || channel->role == XRK_ROLE_RPM ||
             (!channel->continuous && value == round(value)))
        decimals = 0;
    if (fabs(value) < 0.5 * pow(10, -decimals))
        value = 0; /* not "-0.00" */
    return text_format(out, size, "%.*f", decimals, value);
}
