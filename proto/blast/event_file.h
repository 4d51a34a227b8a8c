/* The file that keeps one downloaded event: the unit's replies as they came, ending with the
 * event's memory image. pitwall-blast(7) gives the format. */
#ifndef PROTO_BLAST_EVENT_FILE_H
#define PROTO_BLAST_EVENT_FILE_H

#include "proto/blast/event.h"
#include "proto/wire.h"

struct event_bytes {
    const uint8_t *bytes;
    size_t size;
};

/* The bodies are unescaped, and borrowed. Any may be empty, but not both of the last two. */
struct event_facts {
    char serial[BLAST_SERIAL_SIZE];
    uint32_t key;
    struct event_bytes identity; /* the reply to 01: firmware and calibration */
    struct event_bytes setup;    /* 1A: the setup at the time of the download */
    struct event_bytes header;   /* 0A */
    struct event_bytes summary;  /* 0C */
    struct event_bytes name;     /* of an imported file */
    struct event_bytes text;     /* its ASCII export: a 32-bit size, then zlib */
    struct event_bytes image;    /* 5A, joined */
};

/* All of the file that comes before the image. */
size_t event_file_head_size(const struct event_facts *facts);
void event_file_write_head(struct wire_writer *writer, const struct event_facts *facts);

/* Whether the bytes begin as one of our files, a Blastware binary file or a bare image does. */
bool event_file_recognise(const uint8_t *bytes, size_t size);

/* Takes any of the three, and returns NULL or what is wrong. The facts point into `bytes`. */
const char *event_file_read(struct event_facts *facts, const uint8_t *bytes, size_t size);

#endif
