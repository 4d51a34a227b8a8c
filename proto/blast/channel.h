/* What an event holds of each channel, and what the channel's own test said of it. */
#ifndef PROTO_BLAST_CHANNEL_H
#define PROTO_BLAST_CHANNEL_H

#include "proto/blast/event.h"

/* Sets of channels have a bit for each. */
enum {
    CHANNELS_OF_A_GEOPHONE = (1U << BLAST_GEOPHONES) - 1,
    CHANNELS_OF_A_BANK = (1U << BLAST_CHANNELS) - 1,
    CHANNELS_IN_THE_GROUND = CHANNELS_OF_A_GEOPHONE | CHANNELS_OF_A_GEOPHONE << BLAST_TRAN2,
    CHANNELS_IN_THE_AIR = 1U << BLAST_MIC | 1U << BLAST_MIC2
};

static inline bool channels_have(unsigned channels, int channel)
{
    return (channels >> channel & 1U) != 0;
}

static inline bool channel_is_air(int channel)
{
    return channels_have(CHANNELS_IN_THE_AIR, channel);
}

static inline unsigned channels_of_bank(int bank)
{
    return (unsigned)CHANNELS_OF_A_BANK << bank * BLAST_CHANNELS;
}

enum sensor_result {
    SENSOR_NOT_READ,
    SENSOR_DISABLED,
    SENSOR_PASSED,
    SENSOR_FAILED /* or in words that are not known */
};

enum sensor_result sensor_result_of(const char *words);

enum channel_state {
    CHANNEL_ABSENT, /* nothing says that the unit had it */
    CHANNEL_OFF,
    CHANNEL_MISSING, /* it was measured, but its samples are not here */
    CHANNEL_RECORDED
};

enum channel_state channel_state(const struct blast_event *event, int channel);

/* It has samples, and they show no movement at all. */
bool channel_is_flat(const struct blast_event *event, int channel);

unsigned channels_in_state(const struct blast_event *event, enum channel_state state);
unsigned channels_failing_their_check(const struct blast_event *event);

/* The directions that a geophone in use lacks, being off or absent. With none in use, those of the
 * first. */
unsigned channels_lacking(const struct blast_event *event);

/* A reader's last step: an event that is not all here is not verified. */
void channels_settle_check(struct blast_event *event);

#endif
