/* The channels that summaries are made from, without poor fixes, dropouts and spikes. The
 * recording's own channels stay as they were logged. */
#ifndef KART_SIGNALS_H
#define KART_SIGNALS_H

#include "src/kart/channels.h"
#include "src/kart/place.h"

enum {
    KART_TEMPERATURE_LIMIT = 4
};

enum kart_signal {
    SIGNAL_GPS_SPEED, /* these three share their times */
    SIGNAL_LATITUDE,
    SIGNAL_LONGITUDE,
    SIGNAL_WHEEL_SPEED,
    SIGNAL_RPM,
    SIGNAL_TEMPERATURES,
    SIGNAL_COUNT = SIGNAL_TEMPERATURES + KART_TEMPERATURE_LIMIT
};

struct kart_signals {
    const struct xrk_channel *logged[SIGNAL_COUNT]; /* NULL if there is none */
    struct xrk_channel *sound;                      /* one for each of those */
    size_t temperature_count;
};

/* Judges each GPS fix, and blanks the g around the poor ones. Call it once, after decoding. */
void kart_judge_fixes(struct xrk_recording *recording);

void kart_signals_init(struct kart_signals *signals, const struct xrk_recording *recording);
/* The same with only the GPS. */
void kart_signals_init_gps(struct kart_signals *signals, const struct xrk_recording *recording);
void kart_signals_free(struct kart_signals *signals);
/* NULL unless it has a sound sample. */
const struct xrk_channel *kart_signal(const struct kart_signals *signals, enum kart_signal signal);

/* Both NAN where there was no sound fix. */
struct kart_position kart_position_at(const struct kart_signals *signals, double time_ms);

#endif
