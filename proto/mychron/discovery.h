/* The UDP probe that finds loggers and keeps a connection alive, and who a logger says it is. */
#ifndef PROTO_MYCHRON_DISCOVERY_H
#define PROTO_MYCHRON_DISCOVERY_H

#include "proto/wire.h"

#define MYCHRON_PROBE "aim-ka"

enum {
    MYCHRON_UDP_PORT = 36002,
    MYCHRON_ANSWER_SIZE = 236,
    MYCHRON_IDENTITY_SIZE = 64,
    MYCHRON_LABEL_SIZE = 65
};

/* All 0 if the logger did not say. */
struct mychron_identity {
    uint32_t product, serial;
    uint8_t firmware[3]; /* probably: nobody has confirmed it */
};

struct mychron_answer {
    struct mychron_identity identity;
    char name[MYCHRON_LABEL_SIZE]; /* the logger's own bytes; may be empty */
    bool has_client;               /* a hint only: it has been seen to stick */
};

/* False for a probe, such as our own broadcast. Anything else from that port is a logger. */
bool mychron_read_answer(struct wire_reader datagram, struct mychron_answer *answer);
void mychron_put_answer(struct wire_writer *writer, const struct mychron_answer *answer);

void mychron_read_identity(struct wire_reader record, struct mychron_identity *identity);
void mychron_put_identity(struct wire_writer *writer, const struct mychron_identity *identity);

/* "MyChron 6", or "AiM logger" for a product that is not known. */
const char *mychron_model(const struct mychron_identity *identity);

#endif
