/* TrackMate's text lines, and those of the decoders that share their layout. */
#ifndef PROTO_TRACKMATE_LINE_H
#define PROTO_TRACKMATE_LINE_H

#include "proto/wire.h"

/* These start the reports, and set the decoder's clock to zero. */
#define TRACKMATE_INIT "\001?,202,0,11,\r\n"
#define ILAP_INIT "\001%\r\n"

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
