/* The amplitude spectrum of a channel, over the band that the instrument measures. */
#ifndef BLAST_SPECTRUM_H
#define BLAST_SPECTRUM_H

#include "proto/blast/event.h"

enum {
    SPECTRUM_LOWEST_HZ = 2,
    SPECTRUM_HIGHEST_HZ = 250
};

struct spectrum {
    float *amplitudes; /* from 0 Hz, in the samples' unit */
    size_t count;
    double step_hz;
    double dominant_hz; /* NAN if nothing moved */
};

/* The spectrum is empty if the trace is, or if memory is short. */
void spectrum_compute(struct spectrum *spectrum, const struct blast_trace *trace, int rate_hz);
void spectrum_free(struct spectrum *spectrum);

#endif
