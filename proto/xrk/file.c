#include "proto/xrk/file.h"

#include "proto/xrk/decoder.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    BUDGET_PER_BYTE = 4,
    POOL_PER_BYTE = 3,
    FRAGMENT_LIMIT_BYTES = 512,
    FRAME_BYTES = 20
};

/* Called where a run of bytes that are no message begins. */
static void note_skipping(struct xrk_repairs *repairs, struct wire_reader reader)
{
    const uint8_t opening = wire_u8(&reader), kind = wire_u8(&reader);
    repairs->ends_mid_message = opening == '(' || opening == '<'; /* until a message follows */
    if (opening == '(' && isalpha(kind) && !strchr("SGMc", kind) && !repairs->unknown_kind)
        repairs->unknown_kind = (char)kind;
}

/* Loggers write over the ends of their own messages. A whole header with a wrong sum is damage. */
static void note_skipped(struct xrk_repairs *repairs, struct wire_reader run)
{
    struct wire_reader head = run;
    const bool opens_header = wire_u16be(&head) == ('<' << 8 | 'h');
    wire_skip(&head, XRK_TAG_SIZE);
    if (run.left > FRAGMENT_LIMIT_BYTES ||
        (opens_header && (size_t)wire_u32le(&head) + FRAME_BYTES <= run.left))
        return;
    repairs->fragments++;
    repairs->fragment_bytes += run.left;
}

/* There is no index. After anything that fails a check, the next byte is tried. */
static void scan(struct xrk_decoder *decoder, struct wire_reader stream)
{
    struct xrk_repairs *repairs = &decoder->recording->repairs;
    struct wire_reader run = {0}; /* the bytes being skipped */
    while (stream.left > 0 && !decoder->out_of_memory) {
        struct xrk_header header;
        const bool is_data = xrk_take_data(decoder, &stream);
        if (!is_data && !xrk_header_read(&stream, &header, &decoder->search_budget)) {
            if (run.left == 0)
                note_skipping(repairs, stream);
            run = wire_reader(run.left > 0 ? run.next : stream.next, run.left + 1);
            repairs->skipped_bytes++;
            wire_skip(&stream, 1);
            continue;
        }
        if (!is_data)
            xrk_take_header(decoder, &header);
        if (run.left > 0)
            note_skipped(repairs, run);
        run.left = 0;
    }
    repairs->ends_mid_message &= run.left > 0;
    if (run.left > 0 && !repairs->ends_mid_message)
        note_skipped(repairs, run);
}

/* Moves the samples out of the source. */
static struct xrk_channel channel_from(struct xrk_source *source)
{
    const struct xrk_definition *definition = &source->definition;
    struct xrk_channel channel = source->channel;
    source->channel = (struct xrk_channel){0};
    channel.unit = definition->unit;
    channel.role = definition->role;
    channel.index = definition->index;
    channel.period_us = definition->period_us;
    channel.continuous = definition->type == XRK_TYPE_FLOAT16 ||
                         definition->type == XRK_TYPE_FLOAT32 || definition->role == XRK_ROLE_RPM;
    return channel;
}

/* As AiM's own library does it: by index, over all definitions, with samples or without. */
static void number_repeated_names(struct xrk_decoder *decoder)
{
    struct xrk_source *sources = decoder->sources.items;
    for (size_t i = 0; i < decoder->sources.count; i++) {
        const struct xrk_definition *definition = &sources[i].definition;
        char *name = memcpy(sources[i].channel.name, definition->name, XRK_NAME_SIZE);
        unsigned copy = 1;
        for (size_t other = 0; sources[i].channel.count > 0 && other < decoder->sources.count;
             other++)
            copy += sources[other].definition.index < definition->index &&
                    strcmp(sources[other].definition.name, definition->name) == 0;
        if (copy > 1)
            snprintf(name + strlen(name), XRK_NAME_SIZE - strlen(name), " dup %u", copy);
    }
}

static void gather_channels(struct xrk_decoder *decoder)
{
    struct xrk_recording *recording = decoder->recording;
    struct xrk_source *sources = decoder->sources.items;
    recording->channels =
        calloc(decoder->sources.count + XRK_GPS_CHANNEL_COUNT, sizeof *recording->channels);
    if (!recording->channels) {
        decoder->out_of_memory = true;
        return;
    }
    for (size_t i = 0; i < decoder->sources.count; i++) {
        if (sources[i].has_unread_samples && recording->repairs.unread_channels++ == 0)
            memcpy(recording->repairs.unread_channel, sources[i].definition.name, XRK_NAME_SIZE);
        if (sources[i].channel.count > 0)
            recording->channels[recording->channel_count++] = channel_from(&sources[i]);
    }
    xrk_add_gps_channels(decoder);
}

/* These two count towards time zero, and say nothing that the times do not. */
static void drop_clock_channels(struct xrk_recording *recording)
{
    size_t kept = 0;
    for (size_t i = 0; i < recording->channel_count; i++) {
        struct xrk_channel *channel = &recording->channels[i];
        if (strcmp(channel->name, "Master Clk") == 0 || strcmp(channel->name, "StrtRec") == 0)
            xrk_channel_free(channel);
        else
            recording->channels[kept++] = *channel;
    }
    recording->channel_count = kept;
}

static void free_decoder(struct xrk_decoder *decoder)
{
    struct xrk_source *sources = decoder->sources.items;
    for (size_t i = 0; i < decoder->sources.count; i++)
        xrk_channel_free(&sources[i].channel);
    free(decoder->sources.items);
    for (size_t i = 0; i < decoder->groups.count; i++)
        free(((struct xrk_group *)decoder->groups.items)[i].places);
    free(decoder->groups.items);
    free(decoder->fixes.items);
    free(decoder->lap_records.items);
    free(decoder->expansions.items);
    free(decoder);
}

static enum xrk_result decode_stream(struct xrk_recording *recording, struct wire_reader stream)
{
    struct xrk_decoder *decoder = calloc(1, sizeof *decoder);
    if (!decoder)
        return XRK_NO_MEMORY;
    decoder->recording = recording;
    decoder->search_budget = stream.left * BUDGET_PER_BYTE;
    xrk_pool_open(&recording->pool, stream.left * POOL_PER_BYTE);
    scan(decoder, stream);
    xrk_place_expansions(decoder);
    xrk_drop_strays(decoder);
    xrk_finish_metadata(decoder);
    xrk_finish_laps(decoder);
    number_repeated_names(decoder);
    gather_channels(decoder);
    const bool out_of_memory = decoder->out_of_memory;
    free_decoder(decoder);
    if (out_of_memory)
        return XRK_NO_MEMORY;
    xrk_move_to_time_zero(recording);
    drop_clock_channels(recording);
    if (!recording->compressed && recording->repairs.ends_mid_message)
        recording->condition = XRK_CUT_SHORT;
    const bool is_empty = recording->channel_count == 0 && recording->lap_count == 0;
    const bool is_sound =
        recording->condition == XRK_WHOLE && recording->repairs.skipped_bytes == 0;
    return is_empty && !is_sound ? XRK_NOTHING_READABLE : XRK_OK;
}

enum xrk_result xrk_decode(struct xrk_recording *recording, const uint8_t *bytes, size_t size)
{
    struct xrk_stream stream;
    enum xrk_result result = xrk_stream_open(&stream, bytes, size, XRK_SIZE_LIMIT);
    *recording = (struct xrk_recording){.compressed = stream.compressed,
                                        .condition = stream.condition,
                                        .repairs.log_lines = stream.log_lines};
    if (result != XRK_OK)
        return result;
    result = decode_stream(recording, wire_reader(stream.bytes, stream.size));
    xrk_stream_close(&stream);
    if (result != XRK_OK)
        xrk_recording_free(recording);
    return result;
}
