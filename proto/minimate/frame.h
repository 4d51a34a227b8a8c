/* MiniMate frames, both ways: a 16-byte header, a body and a sum, with 02, 03, 04 and 10 escaped
 * by a 10. */
#ifndef PROTO_MINIMATE_FRAME_H
#define PROTO_MINIMATE_FRAME_H

#include "proto/wire.h"

enum minimate_command {
    MINIMATE_READ_IDENTITY = 0x01,
    MINIMATE_READ_RANGE = 0x06,
    MINIMATE_READ_SETTINGS = 0x08,
    MINIMATE_READ_HEADER = 0x0A,
    MINIMATE_READ_SUMMARY = 0x0C,
    MINIMATE_READ_CHANNEL = 0x0E,
    MINIMATE_READ_SERIAL = 0x15,
    MINIMATE_READ_SETUP = 0x1A,
    MINIMATE_READ_STATUS = 0x1C,
    MINIMATE_FIRST_RECORD = 0x1E,
    MINIMATE_NEXT_RECORD = 0x1F,
    MINIMATE_READ_DIALLING = 0x2C,
    MINIMATE_READ_MEMORY = 0x5A,
    MINIMATE_POLL = 0x5B,
    MINIMATE_WRITE_SETTINGS = 0x68,
    MINIMATE_WRITE_WAVEFORM = 0x69,
    MINIMATE_WRITE_SETUP = 0x71,
    MINIMATE_COMMIT_SETUP = 0x72,
    MINIMATE_COMMIT_SETTINGS = 0x73,
    MINIMATE_COMMIT_WAVEFORM = 0x74,
    MINIMATE_WRITE_TRIGGER = 0x82,
    MINIMATE_COMMIT_TRIGGER = 0x83,
    MINIMATE_START_MONITORING = 0x96,
    MINIMATE_STOP_MONITORING = 0x97,
    MINIMATE_TEST_TRIGGER = 0x98,
    MINIMATE_COMMIT_ERASE = 0xA2,
    MINIMATE_BEGIN_ERASE = 0xA3,
};

/* A few words, or NULL for a command that is not listed above. */
const char *minimate_command_name(uint8_t command);

enum {
    MINIMATE_ARM = 0xFE, /* the selector that arms a read, and that of an erase */
    MINIMATE_SETUP_SELECTOR = 0x64,
    MINIMATE_FIRST_KEY = 0x01110000,

    MINIMATE_HEADER_SIZE = 16,
    MINIMATE_PIECE_MAX = 0x400, /* the most that one request asks for or supplies */
    MINIMATE_BODY_MAX = 0x1000,
    MINIMATE_WAKE_SIZE = 2,
    MINIMATE_WIRE_MAX = 3 + 2 * (MINIMATE_HEADER_SIZE + MINIMATE_PIECE_MAX + 1),
};

/* Wakes a unit that is monitoring. */
extern const uint8_t minimate_wake[MINIMATE_WAKE_SIZE];

struct minimate_frame {
    bool is_reply;
    uint8_t command; /* in a reply, the one that it answers */
    uint16_t length; /* wanted or supplied; 0 makes a request a probe */
    uint32_t address, selector;
    const uint8_t *body;
    size_t size;
};

void minimate_frame_write(struct wire_writer *writer, const struct minimate_frame *frame);

/* Finds frames in a stream, past boot text and modem messages. Zeroed, it is ready. */
struct minimate_splitter {
    bool in_frame, is_reply, is_escaped;
    uint8_t previous;
    size_t size;
    uint8_t payload[MINIMATE_HEADER_SIZE + MINIMATE_BODY_MAX + 1];
};

enum minimate_split {
    MINIMATE_SPLIT_EMPTY, /* the input is used up */
    MINIMATE_SPLIT_FRAME,
    MINIMATE_SPLIT_DAMAGED, /* too short, too long, or of the wrong sum; the frame is a guess */
    MINIMATE_SPLIT_WAKE,
};

/* The frame's body lasts until the next call. */
enum minimate_split minimate_split(struct minimate_splitter *splitter, struct wire_reader *input,
                                   struct minimate_frame *frame);

/* Whether the frame that has begun is, or may yet be, the reply to this command. */
bool minimate_reply_is_arriving(const struct minimate_splitter *splitter, uint8_t command);

/* Whether the bytes so far end within a frame, or within what may be its start. */
bool minimate_splitter_is_busy(const struct minimate_splitter *splitter);

/* Forgets a frame that has begun. */
void minimate_splitter_reset(struct minimate_splitter *splitter);

/* Counts the replies that come after a 41, which the splitter passes over. Zeroed, it has seen
 * none. */
struct minimate_leads {
    uint32_t last_bytes;
    uint64_t count;
};

void minimate_count_leads(struct minimate_leads *leads, const uint8_t *bytes, size_t size);

#endif
