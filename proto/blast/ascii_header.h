/* The "Name : value" lines of an ASCII export. */
#ifndef PROTO_BLAST_ASCII_HEADER_H
#define PROTO_BLAST_ASCII_HEADER_H

#include "proto/blast/ascii_text.h"
#include "proto/blast/event.h"

enum air_unit {
    AIR_UNKNOWN,
    AIR_PASCALS,
    AIR_PSI,
    AIR_DECIBELS
};

/* What the lines say besides the event's own fields. Zero it, and set the event. */
struct ascii_header {
    struct blast_event *event;
    char date[BLAST_WORD_SIZE], time[BLAST_WORD_SIZE], sample_check[BLAST_WORD_SIZE];
    double pretrigger_s, record_s, intervals;
    double ground_unit_mm_s;  /* 0 if no line has given it */
    double second_range_mm_s; /* likewise */
    enum air_unit air_unit;
    bool has_over_range_mark; /* on any line */
    size_t notes;
    bool in_notes;
};

/* Returns whether the line has a name that is known. */
bool ascii_header_line(struct ascii_header *header, struct span line);

/* Keeps the sign; no level in decibels means no pressure. */
double air_to_pascals(double value, enum air_unit unit);

#endif
