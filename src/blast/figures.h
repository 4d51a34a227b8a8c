/* The figures of an event report, worked out from the samples as Blastware does. */
#ifndef BLAST_FIGURES_H
#define BLAST_FIGURES_H

#include "proto/blast/channel.h"

/* A run of samples of one sign. */
struct half_cycle {
    size_t first, count, peak_at;
    double peak;         /* absolute */
    double sum;          /* of the absolute values */
    double frequency_hz; /* NAN if an end of the record cuts it off */
};

/* Moves on to the next one, from a zeroed start. False after the last. */
bool half_cycle_next(struct half_cycle *cycle, const struct blast_trace *trace, int rate_hz);

/* NAN where a figure does not apply, or cannot be had. */
struct channel_figures {
    double peak;
    size_t peak_at;
    double peak_s;
    double zc_hz;
    double acceleration_g, displacement_mm;
};

struct blast_figures {
    struct channel_figures channels[BLAST_ALL_CHANNELS];
    double pvs_mm_s[BLAST_BANKS], pvs_s[BLAST_BANKS];
};

void blast_figures_compute(struct blast_figures *figures, const struct blast_event *event);

/* The geophone with the largest peak. */
enum blast_channel blast_strongest_channel(const struct blast_figures *figures);

#endif
