#include "src/device/mevo/traffic.h"

#include "proto/mevo/catalogue.h"
#include "proto/mevo/message.h"
#include "src/base/text.h"

void mevo_send(struct device *device, const uint8_t *bytes, size_t size)
{
    device_send(device, bytes, size);
    device_capture(device, CAPTURE_SENT, bytes, size);
}

/* Whole frames only: there is no telling what a damaged one holds. */
static void capture(struct device *device, const struct mevo_frame *frame)
{
    uint8_t copy[MEVO_PAYLOAD_MAX];
    uint8_t bytes[2 * MEVO_INTERIOR_MAX + 2];
    struct wire_writer writer = wire_writer(bytes, sizeof bytes);
    struct mevo_frame harmless = mevo_without_secrets(frame, copy);
    mevo_put_frame(&writer, &harmless);
    device_capture(device, CAPTURE_RECEIVED, bytes, writer.size);
}

void mevo_note_frame(struct device *device, const struct mevo_frame *frame)
{
    if (!frame) {
        device->rejected++;
        return;
    }
    if (device->capture)
        capture(device, frame);
    const struct mevo_entry *entry = mevo_look_up(frame);
    struct wire_reader words = mevo_text(frame);
    char text[DEVICE_LOG_WIDTH] = "";
    if ((frame->type == MEVO_TEXT || frame->type == MEVO_SHOT_TEXT) && words.left > 0)
        text_clean(text, sizeof text, words.next, words.left);
    device_heard(device, "%s %02X %s %s", mevo_node_name(frame->source), frame->type,
                 entry ? entry->name : "unknown", text);
}
