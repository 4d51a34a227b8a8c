#include "proto/blast/chain.h"

#include "proto/blast/event.h"
#include "proto/blast/layout.h"
#include "proto/minimate/search.h"
#include "proto/minimate/setup.h"

static uint16_t word_at(struct wire_reader reader, size_t offset)
{
    wire_skip(&reader, offset);
    return wire_u16be(&reader);
}

bool chain_next(struct wire_reader *records, struct wire_reader *record)
{
    /* The footer may be the last record, or follow it. */
    if (records->left == 0 ||
        (records->left == IMAGE_FOOTER_SIZE && word_at(*records, 0) == IMAGE_FOOTER_MARK))
        return false;
    *record = wire_slice(records, wire_u16be(records));
    return !records->overrun;
}

bool chain_is_whole(struct wire_reader records)
{
    for (struct wire_reader record; chain_next(&records, &record);)
        continue;
    return !records.overrun;
}

bool label_names_channel(uint8_t label)
{
    return label >= SEGMENT_FIRST_CHANNEL && label < SEGMENT_FIRST_CHANNEL + BLAST_CHANNELS;
}

/* An eight-channel unit presumably counts on. */
static bool label_may_name_channel(uint8_t label)
{
    return label >= SEGMENT_FIRST_CHANNEL && label < SEGMENT_FIRST_CHANNEL + BLAST_ALL_CHANNELS;
}

static bool is_padding(struct wire_reader record)
{
    const uint8_t filler = wire_u8(&record);
    while (record.left > RECORD_WORD_SIZE)
        if (wire_u8(&record) != filler)
            return false;
    return filler == 0 || filler == UINT8_MAX;
}

static bool is_setup(struct wire_reader record)
{
    return minimate_find_text(record, 0, minimate_note_labels[MINIMATE_PROJECT]) !=
               MINIMATE_ABSENT ||
           minimate_setup_read(record.next, record.left).sample_rate_hz > 0;
}

static bool is_footer(struct wire_reader record)
{
    return record.left <= IMAGE_FOOTER_SIZE && word_at(record, 0) == IMAGE_FOOTER_MARK;
}

enum record_kind record_kind(struct wire_reader record)
{
    const uint8_t label = (uint8_t)(word_at(record, 0) >> 8);
    const uint16_t mode = word_at(record, SEGMENT_IDENTIFIER_SIZE);
    if (label == INTERVAL_LABEL && record.left == INTERVAL_SIZE - RECORD_LENGTH_SIZE)
        return RECORD_INTERVAL;
    if (mode == SEGMENT_DELTA_MODE && label_names_channel(label))
        return RECORD_SEGMENT;
    if (is_footer(record) || is_setup(record) || is_padding(record))
        return RECORD_NO_SAMPLES;
    if (mode == SEGMENT_DELTA_MODE)
        return RECORD_SEGMENT;
    if (label_names_channel(label))
        return RECORD_OTHER_MODE;
    return label_may_name_channel(label) || label == INTERVAL_LABEL ||
                   mode == SEGMENT_ABSOLUTE_MODE || mode == SEGMENT_PACKED_MODE ||
                   record.left >= SEGMENT_SAMPLES
               ? RECORD_LIKE_SAMPLES
               : RECORD_UNKNOWN;
}

void leftovers_add(struct leftovers *leftovers, enum record_kind kind)
{
    if (kind == RECORD_UNKNOWN)
        leftovers->trailing++;
    else if (kind != RECORD_NO_SAMPLES)
        leftovers->skipped++;
}

void leftovers_note_samples(struct leftovers *leftovers)
{
    leftovers->skipped += leftovers->trailing;
    leftovers->trailing = 0;
}

void leftovers_add_rest(struct leftovers *leftovers, struct wire_reader rest)
{
    if (chain_is_whole(rest)) {
        for (struct wire_reader record; chain_next(&rest, &record);)
            leftovers_add(leftovers, record_kind(record));
        return;
    }
    leftovers->trailing++;
    for (size_t at = 0; rest.left > IMAGE_FOOTER_SIZE; at++) {
        const bool is_delta_coded = word_at(rest, SEGMENT_IDENTIFIER_SIZE) == SEGMENT_DELTA_MODE;
        const bool may_be_channel = label_may_name_channel(wire_u8(&rest));
        /* Where the next segment would be, either sign of one is enough. */
        leftovers->skipped += at == RECORD_LENGTH_SIZE ? is_delta_coded || may_be_channel
                                                       : is_delta_coded && may_be_channel;
    }
}
