/* TrackMate's text lines, and those of the decoders that share their layout. */
#ifndef PROTO_TRACKMATE_LINE_H
#define PROTO_TRACKMATE_LINE_H

#include "proto/wire.h"

/* These start the reports, and set the decoder's clock to zero. */
#define TRACKMATE_INIT "\001?,202,0,11,\r\n"
#define ILAP_INIT "\001%\r\n"

/* The Franklin lap counter's start: an empty line, a wait, and four commands whose meanings are
 * unknown. */
#define FRANKLIN_WAKE "\r\n"
#define FRANKLIN_WAIT_US INT64_C(100000)
#define FRANKLIN_INIT         \
    "\001?,232,0,14,0,1,\r\n" \
    "\001?,232,0,24,0,\r\n"   \
    "\001?,232,0,9,0,\r\n"    \
    "\001?,232,0,14,1,0\r\n"

enum {
    TRACKMATE_LINE_LIMIT = 128,
    TRACKMATE_ABSENT = -1
};

enum trackmate_type {
    TRACKMATE_HEARTBEAT,
    TRACKMATE_PASSING,
    TRACKMATE_STATUS
};

struct trackmate_message {
    enum trackmate_type type;
    int64_t decoder;
    int64_t sequence; /* absent from I-Lap's lines and from replies */
    /* Passings only. */
    int64_t transponder;
    int64_t time_ms;
    int64_t hits, strength; /* may be absent */
};

/* Zeroed, it is ready. */
struct trackmate_parser {
    uint8_t line[TRACKMATE_LINE_LIMIT];
    size_t size;
    bool overlong;
    uint64_t rejected;
};

/* Reads up to the end of the next good line. False when the input has run out. */
bool trackmate_parse(struct trackmate_parser *parser, struct wire_reader *input,
                     struct trackmate_message *message);

#endif
