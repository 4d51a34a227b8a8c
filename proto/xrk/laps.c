/* Laps and splits from the logger's records, and the laps that it left out. */
#include "proto/xrk/decoder.h"

enum {
    KIND_OUT = 1,
    KIND_IN = 3
};

struct lap_record {
    size_t sequence;
    uint16_t number; /* for a split, of the lap before the one that it lies in */
    uint8_t segment; /* 0 for a whole lap */
    uint8_t kind;
    int32_t duration_ms, end_ms;
};

void xrk_take_lap(struct xrk_decoder *decoder, struct wire_reader payload)
{
    /* Only the length tells the two apart: the shorter has the higher version. */
    static const struct layout {
        size_t size, kind_at, end_at;
    } short_layout = {20, 13, 16}, long_layout = {32, 25, 28};
    const struct layout *layout = payload.left == short_layout.size ? &short_layout : &long_layout;
    struct wire_reader head = wire_at(payload, 1), kind = wire_at(payload, layout->kind_at),
                       end = wire_at(payload, layout->end_at);
    const uint8_t segment = wire_u8(&head);
    const uint16_t number = wire_u16le(&head);
    const int64_t duration_ms = wire_u32le(&head), end_ms = wire_u32le(&end);
    if (payload.left != layout->size || !xrk_time_is_possible(end_ms) ||
        !xrk_time_is_possible(end_ms - duration_ms)) {
        decoder->recording->repairs.unread_laps++;
        return;
    }
    if (end_ms > decoder->last_lap_end_ms)
        decoder->last_lap_end_ms = (int32_t)end_ms;
    struct lap_record *record = xrk_list_add(decoder, &decoder->lap_records, sizeof *record);
    if (record)
        *record = (struct lap_record){.sequence = decoder->lap_records.count,
                                      .number = number,
                                      .segment = segment,
                                      .kind = wire_u8(&kind),
                                      .duration_ms = (int32_t)duration_ms,
                                      .end_ms = (int32_t)end_ms};
}

static int by_number_and_sequence(const void *left, const void *right)
{
    const struct lap_record *a = left, *b = right;
    if (a->number != b->number)
        return a->number < b->number ? -1 : 1;
    return (a->sequence > b->sequence) - (a->sequence < b->sequence);
}

static void add_lap(struct xrk_decoder *decoder, struct xrk_list *laps, struct xrk_lap lap)
{
    struct xrk_lap *added = xrk_list_add(decoder, laps, sizeof *added);
    if (added)
        *added = lap;
}

static const struct xrk_lap *last_of(const struct xrk_list *laps)
{
    return laps->count > 0 ? (const struct xrk_lap *)laps->items + laps->count - 1 : NULL;
}

/* From the end of the lap before, or for the first from `start_ms`. */
static void infer_lap(struct xrk_decoder *decoder, struct xrk_list *laps, enum xrk_lap_kind kind,
                      int32_t start_ms, int32_t end_ms)
{
    const struct xrk_lap *last = last_of(laps);
    if (last)
        start_ms = last->start_ms + last->duration_ms;
    if (end_ms > start_ms)
        add_lap(decoder, laps,
                (struct xrk_lap){.number = last ? last->number + 1 : 1,
                                 .kind = kind,
                                 .inferred = true,
                                 .start_ms = start_ms,
                                 .duration_ms = end_ms - start_ms});
}

static void add_recorded_laps(struct xrk_decoder *decoder, struct xrk_list *laps)
{
    const struct lap_record *records = decoder->lap_records.items;
    for (size_t i = 0; i < decoder->lap_records.count; i++) {
        const struct lap_record *record = &records[i];
        const struct xrk_lap *last = last_of(laps);
        const int32_t start_ms = record->end_ms - record->duration_ms;
        if (record->segment != 0 || (last && last->number == record->number))
            continue;
        if (last && last->number + 2 == record->number)
            infer_lap(decoder, laps, XRK_LAP_FULL, 0, start_ms);
        add_lap(decoder, laps,
                (struct xrk_lap){.number = record->number,
                                 .kind = record->kind == KIND_OUT  ? XRK_LAP_OUT
                                         : record->kind == KIND_IN ? XRK_LAP_IN
                                                                   : XRK_LAP_FULL,
                                 .start_ms = start_ms,
                                 .duration_ms = record->duration_ms});
    }
}

/* Both lists are in order of number. */
static void add_splits(const struct xrk_decoder *decoder, struct xrk_lap *laps, size_t lap_count)
{
    const struct lap_record *records = decoder->lap_records.items;
    size_t place = 0;
    for (size_t i = 0; i < decoder->lap_records.count; i++) {
        const struct lap_record *split = &records[i];
        while (place < lap_count && laps[place].number <= split->number)
            place++;
        if (place == lap_count)
            return;
        struct xrk_lap *lap = &laps[place];
        if (split->segment == 0 || split->segment > XRK_SPLIT_LIMIT ||
            lap->number != split->number + 1 || split->duration_ms >= lap->duration_ms ||
            lap->splits_ms[split->segment - 1] != 0)
            continue;
        lap->splits_ms[split->segment - 1] = split->duration_ms;
        if (split->segment > lap->split_count)
            lap->split_count = split->segment;
    }
}

/* From the first sample or fix to the last data message, or with no data to the last fix. */
static void find_extent(const struct xrk_decoder *decoder, int32_t *start_ms, int32_t *end_ms)
{
    const struct xrk_source *sources = decoder->sources.items;
    const struct xrk_fix *fixes = decoder->fixes.items;
    *start_ms = decoder->fixes.count > 0 ? fixes[0].time_ms : XRK_LATEST_MS;
    *end_ms = XRK_EARLIEST_MS;
    for (size_t i = 0; i < decoder->sources.count; i++) {
        const struct xrk_channel *channel = &sources[i].channel;
        if (channel->count == 0)
            continue;
        const size_t last = sources[i].last_message_at < channel->count ? sources[i].last_message_at
                                                                        : channel->count - 1;
        *start_ms = channel->times_ms[0] < *start_ms ? channel->times_ms[0] : *start_ms;
        *end_ms = channel->times_ms[last] > *end_ms ? channel->times_ms[last] : *end_ms;
    }
    /* Channels are buffered apart, so the last message need not hold the latest time. */
    if (decoder->last_data_ms < *end_ms &&
        *end_ms - decoder->last_data_ms < XRK_CLOCK_STEP_LIMIT_MS)
        *end_ms = decoder->last_data_ms;
    if (*end_ms == XRK_EARLIEST_MS && decoder->fixes.count > 0)
        *end_ms = fixes[decoder->fixes.count - 1].time_ms;
}

void xrk_finish_laps(struct xrk_decoder *decoder)
{
    struct xrk_list laps = {0};
    int32_t start_ms, end_ms;
    find_extent(decoder, &start_ms, &end_ms);
    if (decoder->lap_records.count > 0)
        qsort(decoder->lap_records.items, decoder->lap_records.count, sizeof(struct lap_record),
              by_number_and_sequence);
    add_recorded_laps(decoder, &laps);
    const struct xrk_lap *last = last_of(&laps);
    if (!last || last->kind != XRK_LAP_IN)
        infer_lap(decoder, &laps, last ? XRK_LAP_IN : XRK_LAP_OUT, start_ms, end_ms);
    if (laps.items)
        add_splits(decoder, laps.items, laps.count);
    decoder->recording->laps = laps.items;
    decoder->recording->lap_count = laps.count;
}
