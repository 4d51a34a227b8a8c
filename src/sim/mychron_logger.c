#include "src/sim/mychron_logger.h"

#include "src/base/clock.h"
#include "src/sim/mychron_answers.h"

const char *const mychron_quirk_names[] = {
    "none",     "busy",         "password",    "wants-time",      "leftover",
    "restarts", "false-resume", "keeps-files", "needs-keepalive", NULL};

static void send_frame(struct mychron_logger *logger, const struct wire_writer *frame)
{
    logger->send(logger->context, frame->bytes, frame->size);
}

static void reply(struct mychron_logger *logger, const struct mychron_block *command,
                  enum mychron_status status)
{
    uint8_t bytes[MYCHRON_SHORT_FRAME_SIZE];
    struct wire_writer frame = wire_writer(bytes, sizeof bytes);
    struct mychron_block block = *command;
    block.length = status == MYCHRON_DONE ? (uint32_t)logger->data.size : 0;
    block.chunk_size = logger->chunk_size;
    block.flags = status;
    mychron_put_block(&frame, MYCHRON_STCP, &block);
    send_frame(logger, &frame);
}

static const char *file_name(const struct mychron_block *command)
{
    const size_t length = strlen(MYCHRON_FOLDER);
    return strncmp(command->path, MYCHRON_FOLDER, length) == 0 ? command->path + length : "";
}

static bool carry_out(struct mychron_logger *logger, enum mychron_command command)
{
    const char *name = file_name(&logger->command);
    switch (command) {
    case MYCHRON_LIST:
        mychron_memory_list(&logger->memory, logger->self.name, &logger->data);
        break;
    case MYCHRON_READ:
        return mychron_memory_read(&logger->memory, name, &logger->data);
    case MYCHRON_DELETE:
        return logger->quirk == QUIRK_KEEPS_FILES || mychron_memory_delete(&logger->memory, name);
    case MYCHRON_INFO:
        mychron_write_info(&logger->data, &logger->self, &logger->clock);
        break;
    case MYCHRON_LIVE_TABLE:
        mychron_write_live_table(&logger->data);
        break;
    case MYCHRON_LIVE_VALUES:
        mychron_write_snapshot(&logger->data, logger->now_us);
        break;
    default:
        break;
    }
    return true;
}

static void answer_command(struct mychron_logger *logger)
{
    const enum mychron_command command = mychron_block_command(&logger->command);
    const bool takes_clock = command == MYCHRON_INFO || command == MYCHRON_SET_CLOCK;
    buffer_clear(&logger->data);
    logger->has_sent_chunk = false;
    logger->offset_error = 0;
    if (command == MYCHRON_UNKNOWN || logger->command.flags != 1 ||
        logger->command.length != (takes_clock ? MYCHRON_BLOCK_SIZE : 0) ||
        (command == MYCHRON_LIST && logger->quirk == QUIRK_WANTS_TIME && !logger->has_clock))
        return;
    if (logger->quirk == QUIRK_BUSY) {
        reply(logger, &logger->command, MYCHRON_BUSY);
    } else if (takes_clock) {
        logger->awaits_clock = true;
        reply(logger, &logger->command, MYCHRON_WANTS_UPLOAD);
    } else {
        reply(logger, &logger->command, MYCHRON_WORKING);
        reply(logger, &logger->command, carry_out(logger, command) ? MYCHRON_DONE : MYCHRON_FAILED);
    }
}

static void take_command(struct mychron_logger *logger, struct wire_reader payload)
{
    struct mychron_block earlier;
    if (!mychron_read_block(payload, &logger->command))
        return;
    logger->awaits_clock = false;
    logger->stalled_until_us = 0;
    if (!logger->is_draining) {
        answer_command(logger);
        return;
    }
    mychron_command_block(&earlier, MYCHRON_INFO, NULL);
    buffer_clear(&logger->data);
    carry_out(logger, MYCHRON_INFO);
    reply(logger, &earlier, MYCHRON_DONE);
}

static void send_chunk(struct mychron_logger *logger, uint32_t offset, size_t from, size_t size)
{
    const size_t capacity = MYCHRON_FRAMING_SIZE + MYCHRON_OFFSET_SIZE + size;
    uint8_t *bytes = xcalloc(capacity, 1);
    struct wire_writer frame = wire_writer(bytes, capacity);
    mychron_put_chunk(&frame, offset, size > 0 ? logger->data.bytes + from : NULL, size);
    send_frame(logger, &frame);
    free(bytes);
}

static void answer_offset(struct mychron_logger *logger)
{
    uint32_t offset = logger->wanted_offset;
    if (!logger->has_sent_chunk && logger->quirk == QUIRK_RESTARTS)
        offset = 0;
    if (!logger->has_sent_chunk && logger->quirk == QUIRK_FALSE_RESUME)
        logger->offset_error = offset;
    if (offset >= logger->data.size || offset < logger->offset_error)
        return;
    const size_t left = logger->data.size - offset;
    logger->has_sent_chunk = true;
    send_chunk(logger, offset, offset - logger->offset_error,
               left < logger->chunk_size ? left : logger->chunk_size);
    if (logger->is_draining && left <= logger->chunk_size) {
        logger->is_draining = false;
        answer_command(logger);
    }
}

static void take_offset(struct mychron_logger *logger, struct wire_reader payload)
{
    logger->wanted_offset = wire_u32le(&payload);
    if (!logger->stalled_until_us && random_chance(logger->random, logger->stall_chance))
        logger->stalled_until_us = logger->now_us + logger->stall_us;
    if (!logger->stalled_until_us)
        answer_offset(logger);
}

static void take_clock(struct mychron_logger *logger, const struct mychron_clock *clock)
{
    logger->awaits_clock = false;
    logger->has_clock = true;
    logger->clock = clock->local;
    send_chunk(logger, 0, 0, 0);
    carry_out(logger, mychron_block_command(&logger->command));
    reply(logger, &logger->command, MYCHRON_DONE);
}

static void take_hello(struct mychron_logger *logger)
{
    uint8_t bytes[MYCHRON_SHORT_FRAME_SIZE];
    struct wire_writer frame = wire_writer(bytes, sizeof bytes);
    if (logger->now_us - logger->connected_us < logger->deaf_us)
        return;
    logger->is_greeted = logger->quirk != QUIRK_PASSWORD;
    mychron_put_hello(&frame,
                      MYCHRON_HELLO_LOGGER | (logger->is_greeted ? 0 : MYCHRON_HELLO_PASSWORD));
    send_frame(logger, &frame);
}

static void take_frame(struct mychron_logger *logger, const struct mychron_frame *frame)
{
    struct mychron_clock clock;
    uint32_t flags;
    if (frame->tag == MYCHRON_STCP && mychron_read_hello(frame->payload, &flags))
        take_hello(logger);
    else if (!logger->is_greeted)
        return;
    else if (frame->tag == MYCHRON_STNC)
        take_command(logger, frame->payload);
    else if (frame->payload.left == MYCHRON_OFFSET_SIZE)
        take_offset(logger, frame->payload);
    else if (logger->awaits_clock && mychron_read_clock(frame->payload, &clock))
        take_clock(logger, &clock);
}

void mychron_logger_connect(struct mychron_logger *logger, int64_t now_us)
{
    logger->connected_us = now_us;
    logger->stalled_until_us = 0;
    logger->is_greeted = logger->awaits_clock = false;
    logger->is_draining = logger->quirk == QUIRK_LEFTOVER;
    buffer_clear(&logger->data);
    mychron_splitter_clear(&logger->splitter);
}

void mychron_logger_receive(struct mychron_logger *logger, const uint8_t *bytes, size_t size,
                            int64_t now_us)
{
    struct wire_reader input = wire_reader(bytes, size);
    struct mychron_frame frame;
    logger->now_us = now_us;
    for (enum mychron_split found;
         (found = mychron_split(&logger->splitter, &input, &frame)) != MYCHRON_SPLIT_EMPTY;)
        if (found == MYCHRON_SPLIT_FRAME)
            take_frame(logger, &frame);
}

void mychron_logger_tick(struct mychron_logger *logger, int64_t now_us)
{
    logger->now_us = now_us;
    if (!logger->stalled_until_us || now_us < logger->stalled_until_us)
        return;
    logger->stalled_until_us = 0;
    answer_offset(logger);
}

void mychron_logger_free(struct mychron_logger *logger)
{
    mychron_memory_free(&logger->memory);
    buffer_free(&logger->data);
}
