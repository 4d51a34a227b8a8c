/* Makes up the recording of a kart's outing: laps with splits, RPM, temperatures and GPS. */
#ifndef SIM_KART_OUTING_H
#define SIM_KART_OUTING_H

#include "src/base/buffer.h"

#include <stdbool.h>
#include <time.h>

struct kart_outing {
    uint64_t seed;      /* the driving differs with it; the track does not */
    int laps;           /* with the out-lap and the in-lap; each is some 40 s and 40 kB plain */
    time_t start;       /* written in the local zone */
    const char *driver; /* these three may be NULL */
    const char *track;
    const char *device;
    uint32_t serial;
    bool compressed; /* a .xrz, as the logger keeps it; otherwise a .xrk */
};

/* Appends the file. The same outing always gives the same bytes. */
void kart_outing_write(struct buffer *out, const struct kart_outing *outing);

#endif
