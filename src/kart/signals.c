#include "src/kart/signals.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/alloc.h"
#include "src/kart/despike.h"

#define WORST_ACCURACY_M 20
#define WORST_JUMP_M 25

enum {
    FEWEST_SATELLITES = 4,
    G_SMOOTHING_MS = 250
};

static struct xrk_channel *gps_channel(const struct xrk_recording *recording, enum xrk_role role)
{
    for (size_t i = 0; i < recording->channel_count; i++)
        if (recording->channels[i].role == role)
            return &recording->channels[i];
    return NULL;
}

static void blank_around_poor_fixes(struct xrk_channel *channel, const bool *is_poor)
{
    for (size_t i = 0, blanked = 0; channel && i < channel->count; i++) {
        if (!is_poor[i])
            continue;
        /* A neighbour always has a share in the smoothing, however seldom the fixes come. */
        const size_t first =
            xrk_channel_seek(channel, channel->times_ms[i > 0 ? i - 1 : 0] - G_SMOOTHING_MS);
        const size_t end = xrk_channel_seek(
            channel, channel->times_ms[i + 1 < channel->count ? i + 1 : i] + G_SMOOTHING_MS);
        for (blanked = first > blanked ? first : blanked; blanked < end; blanked++)
            xrk_set_value(channel, blanked, NAN);
    }
}

void kart_judge_fixes(struct xrk_recording *recording)
{
    const struct xrk_channel *speed = gps_channel(recording, XRK_ROLE_GPS_SPEED);
    const struct xrk_channel *latitude = gps_channel(recording, XRK_ROLE_LATITUDE);
    const struct xrk_channel *longitude = gps_channel(recording, XRK_ROLE_LONGITUDE);
    const struct xrk_channel *accuracy = gps_channel(recording, XRK_ROLE_ACCURACY);
    const struct xrk_channel *satellites = gps_channel(recording, XRK_ROLE_SATELLITES);
    bool *is_poor = recording->is_poor_fix;
    if (!speed)
        return;
    for (size_t i = 0; i < speed->count; i++) {
        /* A receiver that does not say how many it saw leaves 0. */
        const double seen = satellites ? xrk_value(satellites, i) : 0;
        is_poor[i] |=
            (seen > 0 && seen < FEWEST_SATELLITES) ||
            (accuracy && xrk_value(accuracy, i) > WORST_ACCURACY_M) || isnan(xrk_value(speed, i)) ||
            (latitude && longitude && isnan(xrk_value(latitude, i) + xrk_value(longitude, i)));
    }
    kart_flag_spikes(is_poor, speed, (struct spike_rule){500, 8, 0});
    if (latitude && longitude) {
        const struct spike_rule rule = {500, WORST_JUMP_M / METRES_PER_DEGREE, 0};
        kart_flag_spikes(is_poor, latitude, rule);
        kart_flag_spikes(is_poor, longitude, (struct spike_rule){rule.reach_ms, 2 * rule.least, 0});
    }
    for (size_t i = 0; i < speed->count; i++)
        recording->repairs.poor_fixes += is_poor[i];
    blank_around_poor_fixes(gps_channel(recording, XRK_ROLE_FORWARD_G), is_poor);
    blank_around_poor_fixes(gps_channel(recording, XRK_ROLE_SIDEWAYS_G), is_poor);
}

static void take(struct kart_signals *signals, enum kart_signal signal,
                 const struct xrk_channel *channel, const bool *flags)
{
    signals->logged[signal] = channel;
    if (channel && !kart_channel_without(&signals->sound[signal], channel, flags))
        allocated(NULL);
}

/* The first rule finds long dropouts, and the second the short ones among what is left. */
static void take_despiked(struct kart_signals *signals, enum kart_signal signal,
                          const struct xrk_channel *channel,
                          const struct spike_rule rules[static 2])
{
    if (!channel)
        return;
    bool *flags = xcalloc(channel->count + 1, sizeof *flags);
    /* A sensor that has dropped out reads 0, and so does a stopped engine. Neither is a low. */
    for (size_t i = 0; signal != SIGNAL_WHEEL_SPEED && i < channel->count; i++)
        flags[i] =
            xrk_value(channel, i) == 0 || (signal == SIGNAL_RPM && xrk_value(channel, i) < 0);
    kart_flag_spikes(flags, channel, rules[0]);
    kart_flag_spikes(flags, channel, rules[1]);
    take(signals, signal, channel, flags);
    free(flags);
}

void kart_signals_init_gps(struct kart_signals *signals, const struct xrk_recording *recording)
{
    *signals = (struct kart_signals){.sound = xcalloc(SIGNAL_COUNT, sizeof *signals->sound)};
    take(signals, SIGNAL_GPS_SPEED, gps_channel(recording, XRK_ROLE_GPS_SPEED),
         recording->is_poor_fix);
    if (!signals->logged[SIGNAL_GPS_SPEED] || !gps_channel(recording, XRK_ROLE_LATITUDE) ||
        !gps_channel(recording, XRK_ROLE_LONGITUDE))
        return;
    take(signals, SIGNAL_LATITUDE, gps_channel(recording, XRK_ROLE_LATITUDE),
         recording->is_poor_fix);
    take(signals, SIGNAL_LONGITUDE, gps_channel(recording, XRK_ROLE_LONGITUDE),
         recording->is_poor_fix);
}

void kart_signals_init(struct kart_signals *signals, const struct xrk_recording *recording)
{
    static const struct spike_rule for_rpm[] = {{1000, 1000, 0.35}, {250, 300, 0.1}};
    static const struct spike_rule for_wheels[] = {{1000, 30, 0.5}, {250, 10, 0.1}};
    static const struct spike_rule for_temperatures[] = {{2500, 30, 0.4}, {250, 10, 0.1}};
    const struct xrk_channel *wheel = kart_channel_for(recording, XRK_ROLE_WHEEL_SPEED);
    kart_signals_init_gps(signals, recording);
    take_despiked(signals, SIGNAL_WHEEL_SPEED, wheel && kart_channel_is_live(wheel) ? wheel : NULL,
                  for_wheels);
    take_despiked(signals, SIGNAL_RPM, kart_channel_for(recording, XRK_ROLE_RPM), for_rpm);
    for (size_t i = 0;
         i < recording->channel_count && signals->temperature_count < KART_TEMPERATURE_LIMIT; i++) {
        const struct xrk_channel *channel = &recording->channels[i];
        if (channel->role == XRK_ROLE_TEMPERATURE && !strcasestr(channel->name, "logger") &&
            kart_channel_is_live(channel))
            take_despiked(signals, SIGNAL_TEMPERATURES + signals->temperature_count++, channel,
                          for_temperatures);
    }
}

void kart_signals_free(struct kart_signals *signals)
{
    for (size_t i = 0; signals->sound && i < SIGNAL_COUNT; i++)
        xrk_channel_free(&signals->sound[i]);
    free(signals->sound);
    *signals = (struct kart_signals){0};
}

const struct xrk_channel *kart_signal(const struct kart_signals *signals, enum kart_signal signal)
{
    return signals->logged[signal] && signals->sound[signal].count > 0 ? &signals->sound[signal]
                                                                       : NULL;
}

struct kart_position kart_position_at(const struct kart_signals *signals, double time_ms)
{
    return (struct kart_position){kart_value_at(kart_signal(signals, SIGNAL_LATITUDE), time_ms),
                                  kart_value_at(kart_signal(signals, SIGNAL_LONGITUDE), time_ms)};
}
