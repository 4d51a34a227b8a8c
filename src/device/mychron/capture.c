#include "src/device/mychron/capture.h"

#include <stdlib.h>

#include "proto/mychron/blank.h"

static void capture_chunk(struct device *device, uint32_t offset, const uint8_t *data, size_t size)
{
    const size_t capacity = MYCHRON_FRAMING_SIZE + MYCHRON_OFFSET_SIZE + size;
    struct wire_writer frame = wire_writer(xcalloc(capacity, 1), capacity);
    mychron_put_chunk(&frame, offset, data, size);
    device_capture(device, CAPTURE_RECEIVED, frame.bytes, frame.size);
    free(frame.bytes);
}

/* A row of the list can begin in an earlier chunk. */
static size_t unended_line_size(const struct buffer *text)
{
    const uint8_t *end = text->size > 0 ? memrchr(text->bytes, '\n', text->size) : NULL;
    return end ? (size_t)(text->bytes + text->size - end - 1) : text->size;
}

static void capture_blanked(struct device *device, const struct mychron_session *session,
                            struct wire_reader payload, bool is_private,
                            const struct buffer *earlier)
{
    const uint32_t offset = wire_u32le(&payload);
    const bool is_list = !is_private && session->request.command == MYCHRON_LIST;
    const size_t before = is_list ? unended_line_size(earlier) : 0;
    if (payload.left == 0 || (is_list && offset != earlier->size))
        return;
    struct buffer data = {0};
    if (before > 0)
        buffer_append(&data, earlier->bytes + earlier->size - before, before);
    buffer_append(&data, payload.next, payload.left);
    if (is_private)
        mychron_blank_details(data.bytes, data.size, capture_blanks_names(device->capture));
    else if (is_list)
        mychron_blank_list(data.bytes, data.size);
    else
        memset(data.bytes, 0, data.size);
    capture_chunk(device, offset, data.bytes + before, payload.left);
    buffer_free(&data);
}

/* It answers an earlier client, or else is a piece of the details that only looks like a reply. */
static void capture_stray_reply(struct device *device, struct wire_reader payload)
{
    uint8_t bytes[MYCHRON_SHORT_FRAME_SIZE];
    struct wire_writer frame = wire_writer(bytes, sizeof bytes);
    struct mychron_block reply;
    if (!mychron_read_block(payload, &reply) || mychron_block_command(&reply) == MYCHRON_UNKNOWN)
        return;
    memset(reply.path, 0, sizeof reply.path);
    mychron_put_block(&frame, MYCHRON_STCP, &reply);
    device_capture(device, CAPTURE_RECEIVED, frame.bytes, frame.size);
}

void mychron_capture_frame(struct device *device, const struct mychron_session *session,
                           const struct mychron_frame *frame, bool is_private,
                           const struct buffer *earlier)
{
    if (!device->capture)
        return;
    const bool is_chunk = session->stage == MYCHRON_PULLING || session->stage == MYCHRON_DRAINING;
    const bool has_names =
        session->request.command == MYCHRON_LIST || session->request.command == MYCHRON_READ;
    if (is_chunk && (is_private || (has_names && capture_blanks_names(device->capture))))
        capture_blanked(device, session, frame->payload, is_private, earlier);
    else if (is_private)
        capture_stray_reply(device, frame->payload);
    else
        device_capture(device, CAPTURE_RECEIVED, frame->whole.next, frame->whole.left);
}

void mychron_capture_datagram(struct device *device, const uint8_t *bytes, size_t size)
{
    uint8_t blanked[MYCHRON_ANSWER_SIZE];
    struct wire_writer writer = wire_writer(blanked, sizeof blanked);
    struct mychron_answer answer;
    if (!device->capture || !capture_blanks_names(device->capture)) {
        device_capture(device, CAPTURE_DATAGRAM, bytes, size);
    } else if (mychron_read_answer(wire_reader(bytes, size), &answer)) {
        mychron_blank_answer(&answer);
        mychron_put_answer(&writer, &answer);
        device_capture(device, CAPTURE_DATAGRAM, blanked, writer.size);
    }
}
