#include "src/sim/mychron_logger.h"

#include "src/base/clock.h"
#include "src/sim/mychron_answers.h"

const char *const logger_quirk_names[LOGGER_QUIRKS + 1] = {
    [LOGGER_PLAIN] = "none",
    [LOGGER_BUSY] = "busy",
    [LOGGER_PASSWORD] = "password",
    [LOGGER_OTHER_HELLO] = "other-hello",
    [LOGGER_NEEDS_KEEPALIVE] = "needs-keepalive",
    [LOGGER_NO_SERIAL] = "no-serial",
    [LOGGER_LEFTOVER] = "leftover",
    [LOGGER_NO_PATH_ECHO] = "no-path-echo",
    [LOGGER_WANTS_TIME] = "wants-time",
    [LOGGER_WANTS_LIVE_END] = "wants-live-end",
    [LOGGER_IGNORES_LIVE_END] = "ignores-live-end",
    [LOGGER_BLANK_REFUSAL] = "blank-refusal",
    [LOGGER_EMPTY_IS_ERROR] = "empty-is-error",
    [LOGGER_EMPTY_IS_BLANK] = "empty-is-blank",
    [LOGGER_OLD_LIST] = "old-list",
    [LOGGER_COMMAS] = "commas",
    [LOGGER_STALE_ROWS] = "stale-rows",
    [LOGGER_FRESH_READS] = "fresh-reads",
    [LOGGER_UNASKED_CHUNK] = "unasked-chunk",
    [LOGGER_PADS_CHUNK] = "pads-chunk",
    [LOGGER_RESTARTS] = "restarts",
    [LOGGER_FALSE_RESUME] = "false-resume",
    [LOGGER_NO_SEEK] = "no-seek",
    [LOGGER_REFUSES_FILE] = "refuses-file",
    [LOGGER_KEEPS_FILES] = "keeps-files",
    [LOGGER_LOCKED] = "locked",
};

enum {
    OTHER_HELLO = 0x1906,
    PADDING_SIZE = 7
};

bool logger_has(const struct mychron_logger *logger, enum logger_quirk quirk)
{
    return logger->quirks & QUIRK(quirk);
}

struct mychron_answer mychron_logger_answer(const struct mychron_logger *logger)
{
    struct mychron_answer answer = logger->self;
    if (logger_has(logger, LOGGER_NO_SERIAL))
        answer.identity = (struct mychron_identity){0};
    return answer;
}

static bool has_heard(const struct mychron_logger *logger, enum mychron_command command)
{
    return logger->heard & 1U << command;
}

static void send_frame(struct mychron_logger *logger, const struct wire_writer *frame)
{
    const enum fault_kind fault = fault_count_reply(&logger->fault);
    if (fault == FAULT_CHANGE)
        fault_change(&logger->fault, frame->bytes + MYCHRON_HEADER_SIZE,
                     frame->size - MYCHRON_FRAMING_SIZE);
    if (fault == FAULT_HANG_UP)
        logger->hang_up(logger->context);
    for (int i = 0; i < fault_times_sent(fault); i++)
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
    if (logger_has(logger, LOGGER_NO_PATH_ECHO))
        memset(block.path, 0, sizeof block.path);
    mychron_put_block(&frame, MYCHRON_STCP, &block);
    send_frame(logger, &frame);
}

static const char *file_name(const struct mychron_block *command)
{
    const size_t length = strlen(MYCHRON_FOLDER);
    return strncmp(command->path, MYCHRON_FOLDER, length) == 0 ? command->path + length : "";
}

static bool is_ready_to_list(const struct mychron_logger *logger)
{
    return (!logger_has(logger, LOGGER_WANTS_TIME) || has_heard(logger, MYCHRON_INFO)) &&
           (!logger_has(logger, LOGGER_WANTS_LIVE_END) || has_heard(logger, MYCHRON_LIVE_END));
}

static bool write_list(struct mychron_logger *logger)
{
    const bool is_empty = logger->memory.count == 0;
    const struct mychron_list_style style = {.is_old = logger_has(logger, LOGGER_OLD_LIST),
                                             .has_commas = logger_has(logger, LOGGER_COMMAS),
                                             .is_stale = logger_has(logger, LOGGER_STALE_ROWS)};
    if (is_empty && logger_has(logger, LOGGER_EMPTY_IS_ERROR))
        return false;
    if (is_ready_to_list(logger) && !(is_empty && logger_has(logger, LOGGER_EMPTY_IS_BLANK)))
        mychron_memory_list(&logger->memory, logger->self.name, &style, &logger->data);
    return true;
}

static bool read_file(struct mychron_logger *logger, const char *name)
{
    const struct mychron_memory *memory = &logger->memory;
    if (logger_has(logger, LOGGER_REFUSES_FILE) && memory->count > 0 &&
        strcmp(memory->files[0].row.name, name) == 0)
        return false;
    return (logger_has(logger, LOGGER_FRESH_READS) && has_heard(logger, MYCHRON_LIST)) ||
           mychron_memory_read(memory, name, &logger->data);
}

static bool carry_out(struct mychron_logger *logger, enum mychron_command command)
{
    const char *name = file_name(&logger->command);
    logger->heard |= 1U << command;
    switch (command) {
    case MYCHRON_LIST:
        return write_list(logger);
    case MYCHRON_READ:
        return read_file(logger, name);
    case MYCHRON_DELETE:
        return !logger_has(logger, LOGGER_LOCKED) && (logger_has(logger, LOGGER_KEEPS_FILES) ||
                                                      mychron_memory_delete(&logger->memory, name));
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

static void send_chunk(struct mychron_logger *logger, uint32_t offset, size_t from, size_t size)
{
    struct buffer data = {0};
    if (size > 0)
        buffer_append(&data, logger->data.bytes + from, size);
    if (size > 0 && size < logger->chunk_size && logger_has(logger, LOGGER_PADS_CHUNK))
        buffer_append(&data, (uint8_t[PADDING_SIZE]){0}, PADDING_SIZE);
    const size_t capacity = MYCHRON_FRAMING_SIZE + MYCHRON_OFFSET_SIZE + data.size;
    struct wire_writer frame = wire_writer(xcalloc(capacity, 1), capacity);
    mychron_put_chunk(&frame, offset, data.bytes, data.size);
    send_frame(logger, &frame);
    free(frame.bytes);
    buffer_free(&data);
}

static size_t chunk_size_at(const struct mychron_logger *logger, uint32_t offset)
{
    const size_t left = logger->data.size - offset;
    return left < logger->chunk_size ? left : logger->chunk_size;
}

static bool sends_unasked(const struct mychron_logger *logger)
{
    return logger_has(logger, LOGGER_UNASKED_CHUNK) && logger->data.size > 0 &&
           mychron_block_command(&logger->command) == MYCHRON_READ;
}

static bool is_ignored(const struct mychron_logger *logger, enum mychron_command command)
{
    if (command == MYCHRON_LIST)
        return !is_ready_to_list(logger) && !logger_has(logger, LOGGER_BLANK_REFUSAL);
    return command == MYCHRON_UNKNOWN ||
           (command == MYCHRON_LIVE_END && logger_has(logger, LOGGER_IGNORES_LIVE_END));
}

static void answer_command(struct mychron_logger *logger)
{
    const enum mychron_command command = mychron_block_command(&logger->command);
    const bool takes_clock = command == MYCHRON_INFO || command == MYCHRON_SET_CLOCK;
    buffer_clear(&logger->data);
    logger->has_sent_chunk = false;
    logger->offset_error = 0;
    if (is_ignored(logger, command) || logger->command.flags != 1 ||
        logger->command.length != (takes_clock ? MYCHRON_BLOCK_SIZE : 0))
        return;
    if (logger_has(logger, LOGGER_BUSY) || fault_refuses(&logger->fault)) {
        reply(logger, &logger->command,
              fault_refuses(&logger->fault) ? MYCHRON_FAILED : MYCHRON_BUSY);
    } else if (takes_clock) {
        logger->awaits_clock = true;
        reply(logger, &logger->command, MYCHRON_WANTS_UPLOAD);
    } else {
        reply(logger, &logger->command, MYCHRON_WORKING);
        const bool is_done = !fault_refuses(&logger->fault) && carry_out(logger, command);
        reply(logger, &logger->command, is_done ? MYCHRON_DONE : MYCHRON_FAILED);
        if (sends_unasked(logger))
            send_chunk(logger, 0, 0, chunk_size_at(logger, 0));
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
    mychron_write_info(&logger->data, &logger->self, &logger->clock);
    reply(logger, &earlier, MYCHRON_DONE);
}

static void answer_offset(struct mychron_logger *logger)
{
    uint32_t offset = logger->wanted_offset;
    const bool is_seek = !logger->has_sent_chunk && offset > 0 && !sends_unasked(logger);
    /* A request for what it has sent by itself spoils the transfer. */
    if (offset == 0 && sends_unasked(logger))
        buffer_clear(&logger->data);
    if (is_seek && logger_has(logger, LOGGER_RESTARTS))
        offset = 0;
    if (is_seek && logger_has(logger, LOGGER_FALSE_RESUME))
        logger->offset_error = offset;
    if (offset >= logger->data.size || offset < logger->offset_error ||
        (is_seek && logger_has(logger, LOGGER_NO_SEEK)))
        return;
    if (fault_refuses(&logger->fault)) {
        reply(logger, &logger->command, MYCHRON_FAILED);
        return;
    }
    const size_t left = logger->data.size - offset;
    logger->has_sent_chunk = true;
    send_chunk(logger, offset, offset - logger->offset_error, chunk_size_at(logger, offset));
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
    const uint32_t refusal = (logger_has(logger, LOGGER_PASSWORD) ? MYCHRON_HELLO_PASSWORD : 0) |
                             (fault_refuses(&logger->fault) ? MYCHRON_HELLO_REFUSED : 0);
    logger->is_greeted = !refusal;
    mychron_put_hello(
        &frame,
        refusal | (logger_has(logger, LOGGER_OTHER_HELLO) ? OTHER_HELLO : MYCHRON_HELLO_LOGGER));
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
    logger->is_draining = logger_has(logger, LOGGER_LEFTOVER);
    logger->heard = 0;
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
