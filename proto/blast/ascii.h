/* Reads Blastware's ASCII export of an event: "Name : value" lines, then a column a channel. */
#ifndef PROTO_BLAST_ASCII_H
#define PROTO_BLAST_ASCII_H

#include "proto/blast/event.h"

/* The text is UTF-8 with LF line ends, and ends with a NUL. */
bool ascii_recognise(const char *text);

/* The event is to be freed even after a failure. */
bool ascii_read(struct blast_event *event, const char *text,
                char problem[static BLAST_REMARK_SIZE]);

#endif
