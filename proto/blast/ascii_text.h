/* The pieces of an ASCII export: lines, numbers and dates, as Windows in any locale writes them. */
#ifndef PROTO_BLAST_ASCII_TEXT_H
#define PROTO_BLAST_ASCII_TEXT_H

#include "proto/blast/event.h"
#include "proto/minimate/timestamp.h"

#define NO_BREAK_SPACE "\xC2\xA0"
#define OVER_RANGE_MARK "OORANGE"
#define ASCII_VALUE_LIMIT 1e6 /* no sample or frequency is this large */

/* What pitwall adds to Blastware's layout, so that an event reads back as it was written. */
#define SAMPLE_CHECK_NAME "Sample Check"
#define SAMPLES_UNCHECKED "Unchecked"
#define SAMPLES_IN_DOUBT "In Doubt"
#define WITHHELD_NAME "Pass Withheld"
#define CAUTION_NAME "Caution"
#define GUESSED_RATE_MARK "assumed"
#define FREQUENCY_COLUMN "_Hz" /* no space, which editors change or split at */

enum {
    QUOTED_LIMIT = 24 /* of a file's own text, in a message */
};

struct span {
    const char *at, *end;
};

/* Takes a line off the front of the text. */
struct span span_line(const char **text);

/* Takes `mark` off the front, if it is there. */
bool span_take(struct span *span, const char *mark);

/* Without the blanks, quotes and empty spreadsheet cells at either end. */
struct span span_trim(struct span span);

/* Takes a number off the front; NAN if there is none. With `decimal_comma`, either mark will do. */
double span_number(struct span *span, bool decimal_comma);

/* Takes a channel's name off the front, in any case: "Tran", "Tran1", "Tran 2", "Mic". False if
 * there is none, or more of a word or number follows. */
bool span_channel(struct span *span, enum blast_channel *channel);

/* In any case. */
bool text_has(const char *text, const char *word);

extern const char *const month_names[12];

/* "June 26, 2026", "26 June 2026" or "2026-06-26", and "15:41:05" or "3:41:05 PM". Anything else,
 * such as 01/02/2026, is unknown. */
struct minimate_time ascii_time(const char *date, const char *time);

#endif
