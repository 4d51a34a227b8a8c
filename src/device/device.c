#include "src/device/device.h"

#include "src/base/clock.h"
#include "src/base/text.h"

#include <string.h>

/* More than a burst of noise. A device with longer messages has been understood by then. */
enum {
    GARBAGE_BYTES = 200,
    GARBAGE_AFTER_MESSAGES_BYTES = 65536
};

void device_init(struct device *device, struct app *app, const struct driver *driver)
{
    device->app = app;
    device->driver = driver;
    device->capture = app->capture;
    device->state = driver->create(device);
}

void device_free(struct device *device)
{
    device_disconnect(device);
    device->driver->destroy(device->state);
    free(device);
}

static bool hears_garbage(const struct device *device)
{
    return device->bytes_unparsed >=
           (device->messages ? GARBAGE_AFTER_MESSAGES_BYTES : GARBAGE_BYTES);
}

static void set_open(struct device *device, bool is_open)
{
    void (*hook)(void *) = is_open ? device->driver->opened : device->driver->closed;
    bool changed = device->is_open != is_open;
    device->is_open = is_open;
    device->app->changed |= TOPIC_STATUS;
    if (changed && hook)
        hook(device->state);
}

static void on_link_changed(void *context)
{
    struct device *device = context;
    const struct link_status *status = link_status(device->link);
    const char *title = device->driver->title;
    if (status->state != LINK_OPEN && *status->problem.text) {
        device_log(device, "%s", status->problem.text);
        /* A headless command reports for itself the failure that ends it. */
        if (device->app->front_end.shows_outcomes || status->state == LINK_WAITING)
            app_notice(device->app, NOTICE_WARNING, "%s: %s", title, status->problem.text);
    } else if (status->state == LINK_RESTING) {
        device_log(device, "hung up until there is work");
    } else {
        device_log(device, "%s", status->state == LINK_OPEN ? "connected" : "end of the replay");
        if (status->state == LINK_OPEN && *status->problem.text)
            app_notice(device->app, NOTICE_INFO, "%s: connected", title);
    }
    set_open(device, status->state == LINK_OPEN);
}

static void on_link_received(void *context, const uint8_t *bytes, size_t size)
{
    struct device *device = context;
    if (!device->driver->captures_itself)
        device_capture(device, CAPTURE_RECEIVED, bytes, size);
    bool was_garbage = hears_garbage(device);
    device->bytes_unparsed += size;
    device->driver->received(device->state, bytes, size);
    device->app->changed |= TOPIC_DEVICES;
    if (hears_garbage(device) == was_garbage)
        return;
    device->app->changed |= TOPIC_STATUS;
    if (!was_garbage && !device_is_replay(device)) {
        struct error hint;
        device_explain_garbage(device, &hint);
        app_notice(device->app, NOTICE_WARNING, "%s", hint.text);
    }
}

bool device_connect(struct device *device, const char *link, struct error *error)
{
    struct address address;
    if (!driver_address(device->driver, link, &address, error))
        return false;
    device_disconnect(device);
    device->is_demo = device->app->is_demo && !device->was_connected &&
                      !settings_text(device->app->settings, device->driver->name);
    device->was_connected = true;
    device->baud_is_given = address.kind == LINK_SERIAL && strchr(strrchr(link, '/'), '@');
    struct address named = address;
    named.baud = device->baud_is_given ? address.baud : 0;
    address_format(device->link_name, &named);
    device->messages = device->rejected = device->bytes_unparsed = 0;

    const struct app *app = device->app;
    struct link_options options = {
        .device = device->driver->name,
        .pace = device->driver->pace,
        .speed = settings_text(app->settings, "speed") ? settings_number(app->settings, "speed")
                                                       : app->front_end.replay_speed,
        .changed = on_link_changed,
        .received = on_link_received,
        .context = device,
    };
    if (device->driver->configure_link)
        device->driver->configure_link(device->state, &options);
    device->link = link_open(app->loop, &address, &options);
    return true;
}

void device_disconnect(struct device *device)
{
    if (device->is_open && device->driver->closing)
        device->driver->closing(device->state);
    set_open(device, false);
    link_close(device->link);
    device->link = NULL;
    if (device->driver->unlinked)
        device->driver->unlinked(device->state);
}

bool device_may_erase(const struct device *device, struct error *error)
{
    return !device->app->is_demo || device->is_demo ||
           fail_with(error, "the demo's copies are thrown away when it ends; run pitwall without "
                            "--demo, and download again");
}

bool device_is_replay(const struct device *device)
{
    return device->link && link_status(device->link)->address.kind == LINK_REPLAY;
}

int64_t device_now_us(const struct device *device)
{
    return device->link ? link_now_us(device->link) : monotonic_us();
}

void device_send(struct device *device, const void *bytes, size_t size)
{
    if (!device->is_open || device_is_replay(device))
        return;
    link_send(device->link, bytes, size);
    if (!device->driver->captures_itself)
        device_capture(device, CAPTURE_SENT, bytes, size);
}

void device_capture(struct device *device, enum capture_way way, const uint8_t *bytes, size_t size)
{
    struct buffer lines = {0};
    if (!device->capture)
        return;
    capture_format(device->capture, device->driver->name,
                   &(struct capture_piece){way, bytes, size, device_now_us(device)}, &lines);
    device_write_capture(device, &lines);
    buffer_free(&lines);
}

void device_write_capture(struct device *device, struct buffer *lines)
{
    struct error why;
    if (!capture_write(device->capture, lines, &why))
        app_notice(device->app, NOTICE_WARNING, "The capture has stopped: %s", why.text);
}

PRINTF_LIKE(2, 0)
static void add_to_log(struct device *device, const char *format, va_list arguments)
{
    if (!device->app->front_end.shows_devices)
        return;
    struct device_log_line *line = &device->log[device->logged++ % DEVICE_LOG_LINES];
    line->wall_us = wall_clock_us();
    text_vformat(line->text, sizeof line->text, format, arguments);
    device->app->changed |= TOPIC_DEVICES;
}

void device_heard(struct device *device, const char *format, ...)
{
    if (device->messages++ == 0)
        device->app->changed |= TOPIC_STATUS;
    device->bytes_unparsed = 0;
    va_list arguments;
    va_start(arguments, format);
    add_to_log(device, format, arguments);
    va_end(arguments);
}

void device_heard_json(struct device *device, json_t *message)
{
    char *text = message ? allocated(json_dumps(message, 0)) : xstrdup("");
    /* Without its quotes and outer braces, JSON reads well enough as a log line. */
    size_t length = 0;
    for (const char *at = text; *at; at++)
        if (*at != '"' && at != text && at[1])
            text[length++] = *at;
    text[length] = '\0';
    device_heard(device, "%s", text);
    free(text);
    json_decref(message);
}

void device_log(struct device *device, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_to_log(device, format, arguments);
    va_end(arguments);
}

const char *device_state_name(const struct device *device)
{
    if (!device->link)
        return "off";
    const struct link_status *status = link_status(device->link);
    switch (status->state) {
    case LINK_CONNECTING:
        return "connecting";
    case LINK_WAITING:
        return "waiting";
    case LINK_RESTING:
        return "idle";
    case LINK_ENDED:
        return *status->problem.text ? "failed" : "replay ended";
    case LINK_OPEN:
        break;
    }
    if (hears_garbage(device))
        return "garbled";
    return device->messages > 0 ? "ok" : "listening";
}

void device_explain_garbage(const struct device *device, struct error *hint)
{
    error_set(hint, "%s: the bytes form no message; check the baud rate and the device type",
              device->driver->title);
}

bool device_trouble(const struct device *device, struct error *trouble)
{
    if (!device->link)
        return false;
    const struct link_status *status = link_status(device->link);
    if (status->state != LINK_OPEN && *status->problem.text) {
        *trouble = status->problem;
        return true;
    }
    if (hears_garbage(device))
        device_explain_garbage(device, trouble);
    return hears_garbage(device);
}
