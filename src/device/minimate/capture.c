#include "src/device/minimate/capture.h"

#include "src/base/clock.h"

enum {
    WAITING_LIMIT_BYTES = 1 << 17
};

static void add_lines(struct minimate_capture *capture, const struct device *device,
                      enum capture_way way, const uint8_t *bytes, size_t size)
{
    capture_format(device->capture, device->driver->name,
                   &(struct capture_piece){way, bytes, size, monotonic_us()}, &capture->lines);
}

static void add_blanked(struct minimate_capture *capture, const struct device *device,
                        enum capture_way way, struct minimate_frame frame)
{
    uint8_t body[MINIMATE_BODY_MAX], wire[4 + 2 * (MINIMATE_HEADER_SIZE + MINIMATE_BODY_MAX + 1)];
    struct wire_writer writer = wire_writer(wire, sizeof wire);
    if (way == CAPTURE_SENT)
        capture->asked_address = frame.address;
    minimate_blank(&capture->blanker, &frame, capture->asked_address, body);
    frame.body = body;
    wire_put(&writer, minimate_wake, frame.is_reply && capture->leads.count > 0);
    minimate_frame_write(&writer, &frame);
    add_lines(capture, device, way, wire, writer.size);
}

void minimate_capture_add(struct minimate_capture *capture, struct device *device,
                          enum capture_way way, const uint8_t *bytes, size_t size)
{
    struct wire_reader input = wire_reader(bytes, size);
    struct minimate_frame frame;
    if (!device->capture)
        return;
    const bool blanks = capture_blanks_names(device->capture);
    if (!blanks)
        add_lines(capture, device, way, bytes, size);
    if (way == CAPTURE_SENT)
        minimate_splitter_reset(&capture->splitters[CAPTURE_RECEIVED]);
    else
        minimate_count_leads(&capture->leads, bytes, size);
    for (enum minimate_split found; (found = minimate_split(&capture->splitters[way], &input,
                                                            &frame)) != MINIMATE_SPLIT_EMPTY;)
        if (blanks && found == MINIMATE_SPLIT_FRAME)
            add_blanked(capture, device, way, frame);
        else if (blanks && found == MINIMATE_SPLIT_WAKE)
            add_lines(capture, device, way, minimate_wake, sizeof minimate_wake);

    /* Calls share one capture, so each adds only whole frames. */
    const bool is_full = capture->lines.size > WAITING_LIMIT_BYTES;
    if (capture->is_held && is_full)
        buffer_clear(&capture->lines);
    else if (!capture->is_held &&
             (is_full || !minimate_splitter_is_busy(&capture->splitters[CAPTURE_RECEIVED])))
        device_write_capture(device, &capture->lines);
}

void minimate_capture_end(struct minimate_capture *capture, struct device *device)
{
    if (!capture->is_held && capture->lines.size > 0)
        device_write_capture(device, &capture->lines);
    buffer_free(&capture->lines);
}
