/* Vibration figures as people read and type them, in either system of units. */
#ifndef BLAST_UNITS_H
#define BLAST_UNITS_H

#include "proto/blast/channel.h"

enum blast_units {
    BLAST_METRIC,
    BLAST_IMPERIAL
};

/* Ends with NULL. */
extern const char *const blast_units_names[];

struct blast_unit {
    const char *name;
    const char *key; /* for the name of a column */
    double size;     /* in mm/s, mm or Pa */
    int decimals;    /* enough for a sample */
};

/* The unit of a channel's samples. */
const struct blast_unit *blast_unit(enum blast_channel channel, enum blast_units units);
const struct blast_unit *blast_length_unit(enum blast_units units);

enum {
    BLAST_TEXT_SIZE = 32
};

/* These return `out`, and write "unknown" for NAN. The first leaves the unit's name out. */
char *blast_number_text(char out[static BLAST_TEXT_SIZE], double value,
                        const struct blast_unit *unit);
char *blast_value_text(char out[static BLAST_TEXT_SIZE], double value,
                       const struct blast_unit *unit);
char *blast_time_text(char out[static BLAST_TEXT_SIZE], int64_t time_s);

/* "Tran, Vert and MicL". Returns `out`. */
char *blast_channels_text(char out[static BLAST_NOTE_SIZE], unsigned channels);

/* With Blastware's special readings: ">100 Hz" where too few samples are left to tell, "<1 Hz", and
 * "N/A" for NAN. */
char *blast_frequency_text(char out[static BLAST_TEXT_SIZE], double frequency_hz, int rate_hz);

/* "12.7mm/s" or "0.5 in/s", as mm/s. A bare number is in `usual`, or if that is NULL is refused. */
bool blast_velocity_parse(const char *text, const struct blast_unit *usual, double *mm_s);

#endif
