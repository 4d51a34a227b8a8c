#include "proto/mychron/message.h"

#include <stdio.h>

enum {
    REPLY_WANTED = 0x01,
    BIT_ERROR = 0x04,
    BIT_ACCEPTED = 0x08,
    BIT_FINISHED = 0x10,
    BIT_BUSY = 0x20,
    TIME_SIZE = 32,
    TM_YEAR_ZERO = 1900
};

static const struct {
    const char *name;
    uint16_t code, group;
    uint32_t upload_size;
    bool takes_name;
    const char *argument;
} allowed[MYCHRON_UNKNOWN] = {
    [MYCHRON_LIST] = {"list", .code = 0x24, .group = 2},
    [MYCHRON_READ] = {"read", .code = 0x02, .group = 4, .takes_name = true},
    [MYCHRON_DELETE] = {"delete", .code = 0x06, .group = 4, .takes_name = true},
    [MYCHRON_INFO] = {"info", .code = 0x10, .group = 1, .upload_size = MYCHRON_BLOCK_SIZE},
    [MYCHRON_SET_CLOCK] = {"set clock", .code = 0x06, .group = 1,
                           .upload_size = MYCHRON_BLOCK_SIZE},
    [MYCHRON_LIVE_TABLE] = {"live table", .code = 0x02, .group = 2},
    [MYCHRON_LIVE_VALUES] = {"live values", .code = 0x03, .group = 2},
    [MYCHRON_LIVE_SCHEMA] = {"live schema", .code = 0x09, .group = 2},
    [MYCHRON_LIVE_END] = {"end live", .code = 0x51, .group = 2, .argument = "\xFF\xFF\xFF\xFF"},
};

char *mychron_format_time(char out[static MYCHRON_TIME_SIZE], const struct tm *time)
{
    if (strftime(out, MYCHRON_TIME_SIZE, "%Y-%m-%dT%H:%M:%S", time) != MYCHRON_TIME_SIZE - 1)
        out[0] = '\0';
    return out;
}

bool mychron_name_is_safe(const char *name)
{
    size_t length =
        strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-.");
    return length > 0 && length < MYCHRON_NAME_SIZE && !name[length] && *name != '.';
}

bool mychron_command_block(struct mychron_block *block, enum mychron_command command,
                           const char *name)
{
    if (command >= MYCHRON_UNKNOWN ||
        (allowed[command].takes_name && !(name && mychron_name_is_safe(name))))
        return false;
    *block = (struct mychron_block){.code = allowed[command].code,
                                    .group = allowed[command].group,
                                    .length = allowed[command].upload_size,
                                    .flags = REPLY_WANTED};
    if (allowed[command].takes_name)
        snprintf(block->path, sizeof block->path, MYCHRON_FOLDER "%s", name);
    else if (allowed[command].argument)
        snprintf(block->path, sizeof block->path, "%s", allowed[command].argument);
    return true;
}

enum mychron_command mychron_block_command(const struct mychron_block *block)
{
    enum mychron_command command = 0;
    while (command < MYCHRON_UNKNOWN &&
           (allowed[command].code != block->code || allowed[command].group != block->group))
        command++;
    return command;
}

const char *mychron_command_name(enum mychron_command command)
{
    return command < MYCHRON_UNKNOWN ? allowed[command].name : "unknown";
}

enum mychron_status mychron_status(const struct mychron_block *reply)
{
    if (reply->flags & BIT_BUSY)
        return MYCHRON_BUSY;
    if (reply->flags & BIT_ERROR)
        return MYCHRON_FAILED;
    if (reply->flags & BIT_FINISHED)
        return MYCHRON_DONE;
    return reply->flags & BIT_ACCEPTED ? MYCHRON_WORKING : MYCHRON_WANTS_UPLOAD;
}

const char *mychron_status_name(enum mychron_status status)
{
    switch (status) {
    case MYCHRON_WANTS_UPLOAD:
        return "wants upload";
    case MYCHRON_WORKING:
        return "working";
    case MYCHRON_DONE:
        return "done";
    case MYCHRON_BUSY:
        return "busy";
    case MYCHRON_FAILED:
        break;
    }
    return "failed";
}

bool mychron_read_hello(struct wire_reader payload, uint32_t *flags)
{
    wire_skip(&payload, 4);
    *flags = wire_u32le(&payload);
    return !payload.overrun && payload.left == 0;
}

bool mychron_read_block(struct wire_reader payload, struct mychron_block *block)
{
    if (payload.left != MYCHRON_BLOCK_SIZE)
        return false;
    *block = (struct mychron_block){0};
    wire_skip(&payload, 8);
    block->code = wire_u16le(&payload);
    block->group = wire_u16le(&payload);
    wire_skip(&payload, 4);
    block->length = wire_u32le(&payload);
    block->chunk_size = wire_u32le(&payload);
    block->flags = wire_u32le(&payload);
    wire_skip(&payload, 4);
    for (size_t i = 0; i < MYCHRON_PATH_SIZE; i++)
        block->path[i] = (char)wire_u8(&payload);
    return true;
}

static struct tm read_time(struct wire_reader bytes)
{
    struct tm time = {0};
    wire_skip(&bytes, 8);
    time.tm_year = (uint16_t)wire_u32le(&bytes) - TM_YEAR_ZERO;
    time.tm_mon = (uint8_t)wire_u32le(&bytes) - 1;
    time.tm_mday = (uint8_t)wire_u32le(&bytes);
    time.tm_hour = (uint8_t)wire_u32le(&bytes);
    time.tm_min = (uint8_t)wire_u32le(&bytes);
    return time;
}

bool mychron_read_clock(struct wire_reader payload, struct mychron_clock *clock)
{
    if (payload.left != MYCHRON_CLOCK_SIZE || wire_u32le(&payload) != 0)
        return false;
    clock->utc = read_time(wire_slice(&payload, TIME_SIZE));
    clock->local = read_time(wire_slice(&payload, TIME_SIZE));
    return true;
}

void mychron_put_hello(struct wire_writer *writer, uint32_t flags)
{
    mychron_begin_frame(writer, MYCHRON_STCP, MYCHRON_HELLO_SIZE);
    wire_put_le(writer, 0, 4);
    wire_put_le(writer, flags, 4);
    mychron_end_frame(writer, MYCHRON_STCP);
}

void mychron_put_block(struct wire_writer *writer, enum mychron_tag tag,
                       const struct mychron_block *block)
{
    mychron_begin_frame(writer, tag, MYCHRON_BLOCK_SIZE);
    wire_put_le(writer, 0, 8);
    wire_put_le(writer, block->code, 2);
    wire_put_le(writer, block->group, 2);
    wire_put_le(writer, 0, 4);
    wire_put_le(writer, block->length, 4);
    wire_put_le(writer, block->chunk_size, 4);
    wire_put_le(writer, block->flags, 4);
    wire_put_le(writer, 0, 4);
    wire_put(writer, block->path, MYCHRON_PATH_SIZE);
    mychron_end_frame(writer, tag);
}

/* The last word may be the seconds, but AiM's own software always leaves it 0. */
static void put_time(struct wire_writer *writer, const struct tm *time)
{
    const int words[TIME_SIZE / 4] = {
        0,
        0,
        time->tm_year + TM_YEAR_ZERO,
        time->tm_mon + 1,
        time->tm_mday,
        time->tm_hour,
        time->tm_min,
    };
    for (size_t i = 0; i < TIME_SIZE / 4; i++)
        wire_put_le(writer, (uint32_t)words[i], 4);
}

void mychron_put_clock(struct wire_writer *writer, const struct mychron_clock *clock)
{
    mychron_begin_frame(writer, MYCHRON_STCP, MYCHRON_CLOCK_SIZE);
    wire_put_le(writer, 0, MYCHRON_OFFSET_SIZE);
    put_time(writer, &clock->utc);
    put_time(writer, &clock->local);
    mychron_end_frame(writer, MYCHRON_STCP);
}

void mychron_put_chunk(struct wire_writer *writer, uint32_t offset, const void *data, size_t size)
{
    mychron_begin_frame(writer, MYCHRON_STCP, MYCHRON_OFFSET_SIZE + size);
    wire_put_le(writer, offset, MYCHRON_OFFSET_SIZE);
    wire_put(writer, data, size);
    mychron_end_frame(writer, MYCHRON_STCP);
}
