/* Finds the samples that a sensor got wrong: those far from the median of their neighbours. */
#ifndef KART_DESPIKE_H
#define KART_DESPIKE_H

#include "proto/xrk/channel.h"

struct spike_rule {
    int32_t reach_ms; /* of the neighbours, either way */
    double least;     /* a spike differs by more than this, */
    double share;     /* and by more than this share of the median */
};

/* Sets the flag of each spike, and leaves the others. Flagged samples are nobody's neighbours. */
void kart_flag_spikes(bool *flags, const struct xrk_channel *channel, struct spike_rule rule);
/* A copy without the flagged samples and those that have no value. False without memory. */
bool kart_channel_without(struct xrk_channel *copy, const struct xrk_channel *channel,
                          const bool *flags);
/* Sorts the values. NAN if there are none. */
double kart_median(double *values, size_t count);

#endif
