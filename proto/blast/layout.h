/* Where things are in an event's memory image. It is a chain of records, each a 16-bit length and
 * that many bytes, of which the last two are an unexplained word. */
#ifndef PROTO_BLAST_LAYOUT_H
#define PROTO_BLAST_LAYOUT_H

#define IMAGE_OPENING "\x00\x12\x03\x00STRT"

/* What one count stands for. The setup's 6.206053 is a sensor constant, and no scale. */
#define NORMAL_STEP_IN_S 0.005
#define SENSITIVE_STEP_IN_S 0.000625
#define MICROPHONE_STEP_PA 0.25
#define USUAL_PRETRIGGER_S 0.25
#define SHORTEST_RECORD_S 1.0

enum {
    IMAGE_END_AT = 10,
    IMAGE_KEY_AT = 14,
    IMAGE_BODY_AT = 20,
    IMAGE_FOOTER_SIZE = 26,
    IMAGE_FOOTER_MARK = 0x0E08,
    RECORD_LENGTH_SIZE = 2,
    RECORD_WORD_SIZE = 2,

    FULL_SCALE_COUNTS = 2000,
    USUAL_RATE_HZ = 1024,

    SEGMENT_SAMPLES = 512,
    SEGMENT_IDENTIFIER_SIZE = 4,
    SEGMENT_FIRST_CHANNEL = 0x46, /* the first byte of its identifier */
    SEGMENT_DELTA_MODE = 0x0200,
    SEGMENT_ABSOLUTE_MODE = 0x0100, /* these two are not decoded */
    SEGMENT_PACKED_MODE = 0x0003,

    INTERVAL_LABEL = 0x0A,
    INTERVAL_MARK = 0x001E00 | INTERVAL_LABEL, /* with the record's length */
    INTERVAL_MARK_SIZE = 3,
    INTERVAL_PEAKS_AT = 10,
    INTERVAL_SIZE = 32
};

/* A block of deltas opens with a tag: its type in 4 bits, then their number in 12. */
enum block_type {
    BLOCK_ZEROS,
    BLOCK_4_BIT,
    BLOCK_8_BIT,
    BLOCK_12_BIT,
    BLOCK_16_BIT
};

enum {
    BLOCK_COUNT_BITS = 12,
    BLOCK_CLOSING_TAG = BLOCK_16_BIT << BLOCK_COUNT_BITS | 2
};

#endif
