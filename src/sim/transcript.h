/* One device's part of a capture, as requests and what followed each; and finding the answer to a
 * request. */
#ifndef SIM_TRANSCRIPT_H
#define SIM_TRANSCRIPT_H

#include "src/device/driver.h"
#include "src/sim/dialect.h"

struct answer_piece {
    size_t offset, size; /* in the transcript's `bytes` */
    int64_t delay_us;    /* since the request */
};

struct exchange {
    struct request_key request;
    size_t subject; /* the exchange that last set one */
    size_t first_piece, piece_count;
    int64_t asked_us;
};

/* The first exchange has no request. It holds what came before any. */
struct transcript {
    struct exchange *exchanges;
    size_t count, capacity;
    struct answer_piece *pieces;
    size_t piece_count, piece_capacity;
    struct buffer bytes;
    struct buffer datagram; /* the first */
};

/* How far one client has come. Zeroed, it is at the start. */
struct transcript_place {
    size_t exchange, subject;
};

/* Free the transcript whether or not this succeeds. */
bool transcript_read(struct transcript *transcript, const char *path, const struct driver *driver,
                     struct error *error);
void transcript_free(struct transcript *transcript);

/* The next exchange with that request, or failing that the latest before; NULL if there is none. */
const struct exchange *transcript_answer(const struct transcript *transcript,
                                         struct transcript_place *place,
                                         const struct request_key *request);

#endif
