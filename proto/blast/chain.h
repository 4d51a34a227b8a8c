/* The records of an image: what each is, and a count of those that no decoder took. */
#ifndef PROTO_BLAST_CHAIN_H
#define PROTO_BLAST_CHAIN_H

#include "proto/wire.h"

/* Whether the lengths add up, so that the records can be walked. */
bool chain_is_whole(struct wire_reader records);

/* Takes the next record, without its length. False after the last. */
bool chain_next(struct wire_reader *records, struct wire_reader *record);

enum record_kind {
    RECORD_SEGMENT,    /* delta-coded, of whatever channel */
    RECORD_OTHER_MODE, /* a known channel's segment, coded in another way */
    RECORD_INTERVAL,
    RECORD_LIKE_SAMPLES, /* none of those, but with the marks or the size of one */
    RECORD_UNKNOWN,
    RECORD_NO_SAMPLES /* the setup, padding or the footer */
};

enum record_kind record_kind(struct wire_reader record);

/* Whether the first byte of a segment's identifier is that of Tran, Vert, Long or MicL. */
bool label_names_channel(uint8_t label);

/* Zero it. */
struct leftovers {
    size_t skipped;  /* records that hold samples, or may */
    size_t trailing; /* small unknown ones since the last samples, as a trailer has them */
};

void leftovers_add(struct leftovers *leftovers, enum record_kind kind);

/* More samples have come, so what went before them was no trailer. */
void leftovers_note_samples(struct leftovers *leftovers);

/* Adds all that follows the last samples, whether or not its lengths add up. */
void leftovers_add_rest(struct leftovers *leftovers, struct wire_reader rest);

#endif
