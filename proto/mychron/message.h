/* What the frames carry: hellos, commands and their replies, the clock, and chunks of data. */
#ifndef PROTO_MYCHRON_MESSAGE_H
#define PROTO_MYCHRON_MESSAGE_H

#include "proto/mychron/frame.h"

#include <time.h>

enum {
    MYCHRON_OFFSET_SIZE = 4,
    MYCHRON_HELLO_SIZE = 8,
    MYCHRON_BLOCK_SIZE = 64,
    MYCHRON_CLOCK_SIZE = MYCHRON_OFFSET_SIZE + MYCHRON_BLOCK_SIZE,
    MYCHRON_SHORT_FRAME_SIZE = MYCHRON_FRAMING_SIZE + MYCHRON_CLOCK_SIZE, /* all but chunks */
    MYCHRON_PATH_SIZE = 32,
    MYCHRON_NAME_SIZE = 25,
    MYCHRON_TIME_SIZE = sizeof "2026-01-25T13:21:40"
};

#define MYCHRON_FOLDER "1:/mem/"

/* The only commands that can be sent. Formatting the memory is one byte away from deleting. */
enum mychron_command {
    MYCHRON_LIST,
    MYCHRON_READ,
    MYCHRON_DELETE,
    MYCHRON_INFO, /* the logger wants the time for it */
    MYCHRON_SET_CLOCK,
    MYCHRON_LIVE_TABLE,
    MYCHRON_LIVE_VALUES,
    MYCHRON_LIVE_END,
    MYCHRON_LIVE_SCHEMA, /* after power-on, snapshots are stale until it has been read */
    MYCHRON_UNKNOWN      /* only ever read */
};

enum mychron_hello_flag {
    MYCHRON_HELLO_CLIENT = 0x806,
    MYCHRON_HELLO_LOGGER = 0x906,
    MYCHRON_HELLO_PASSWORD = 0x200,
    MYCHRON_HELLO_REFUSED = 0x400
};

/* The values are those that loggers send; mychron_status() goes by single bits. */
enum mychron_status {
    MYCHRON_WANTS_UPLOAD = 0xA01,
    MYCHRON_WORKING = 0xA09,
    MYCHRON_DONE = 0xA11,
    MYCHRON_FAILED = 0xA1D,
    MYCHRON_BUSY = 0xA25
};

/* A command and its replies share this layout. */
struct mychron_block {
    uint16_t code, group;
    uint32_t length; /* to upload, or in the last reply to pull */
    uint32_t chunk_size;
    uint32_t flags; /* 1 in a command; a reply's status */
    char path[MYCHRON_PATH_SIZE + 1];
};

struct mychron_clock {
    struct tm utc, local; /* to the minute */
};

/* As in the size above, or "" for a time that does not take that form. Returns `out`. */
char *mychron_format_time(char out[static MYCHRON_TIME_SIZE], const struct tm *time);

/* Whether a recording's name is fit for a path, on the logger or here. */
bool mychron_name_is_safe(const char *name);

/* `name` is for reading and deleting. False for an unsafe one, and for MYCHRON_UNKNOWN. */
bool mychron_command_block(struct mychron_block *block, enum mychron_command command,
                           const char *name);
enum mychron_command mychron_block_command(const struct mychron_block *block);
const char *mychron_command_name(enum mychron_command command);

enum mychron_status mychron_status(const struct mychron_block *reply);
const char *mychron_status_name(enum mychron_status status);

/* These go by the payload's size, which is no proof: a short chunk can pass for any of them. */
bool mychron_read_hello(struct wire_reader payload, uint32_t *flags);
bool mychron_read_block(struct wire_reader payload, struct mychron_block *block);
bool mychron_read_clock(struct wire_reader payload, struct mychron_clock *clock);

/* Each writes one frame into an empty writer. A chunk without data asks for that offset. */
void mychron_put_hello(struct wire_writer *writer, uint32_t flags);
void mychron_put_block(struct wire_writer *writer, enum mychron_tag tag,
                       const struct mychron_block *block);
void mychron_put_clock(struct wire_writer *writer, const struct mychron_clock *clock);
void mychron_put_chunk(struct wire_writer *writer, uint32_t offset, const void *data, size_t size);

#endif
