/* One instrument at run time: its driver joined to a link, with counters and a log. */
#ifndef DEVICE_DEVICE_H
#define DEVICE_DEVICE_H

#include "src/device/driver.h"
#include "src/device/task.h"
#include "src/link/capture.h"
#include "src/live/app.h"

enum {
    DEVICE_LOG_LINES = 200,
    DEVICE_LOG_WIDTH = 160
};

struct device_log_line {
    int64_t wall_us;
    char text[DEVICE_LOG_WIDTH];
};

struct device {
    struct app *app;
    const struct driver *driver;
    void *state;
    struct task *task;       /* set by a driver that has tasks; else NULL */
    struct link *link;       /* NULL while disconnected */
    struct capture *capture; /* the app's, unless it was given another; may be NULL */
    bool is_demo;            /* the link leads to the simulator that the demo started it on */
    bool was_connected;
    bool is_open;
    bool baud_is_given;
    char link_name[ADDRESS_SIZE]; /* which connects it again; with no baud rate but the user's */

    uint64_t messages;
    uint64_t rejected;       /* damaged or absurd messages; the driver counts them */
    uint64_t bytes_unparsed; /* since the last good message */

    struct device_log_line log[DEVICE_LOG_LINES]; /* a ring */
    uint64_t logged;
};

void device_init(struct device *device, struct app *app, const struct driver *driver);
void device_free(struct device *device);

/* Fails only on a malformed LINK; the connecting goes on in the loop. */
bool device_connect(struct device *device, const char *link, struct error *error);
void device_disconnect(struct device *device);

/* In the demo, only its own simulators may be erased. */
bool device_may_erase(const struct device *device, struct error *error);

bool device_is_replay(const struct device *device);
int64_t device_now_us(const struct device *device);
/* Also captures the bytes, unless the driver does that itself. */
void device_send(struct device *device, const void *bytes, size_t size);
/* Does nothing without a capture. */
void device_capture(struct device *device, enum capture_way way, const uint8_t *bytes, size_t size);
/* Writes lines that capture_format() has made, and empties the buffer. */
void device_write_capture(struct device *device, struct buffer *lines);

/* Counts a good message, and logs it for the Devices pane. */
PRINTF_LIKE(2, 3) void device_heard(struct device *device, const char *format, ...);
PRINTF_LIKE(2, 3) void device_log(struct device *device, const char *format, ...);

/* The same, from a message's JSON, which it releases. NULL only counts. */
void device_heard_json(struct device *device, json_t *message);

/* A word or two: "ok", "waiting", "replay ended". */
const char *device_state_name(const struct device *device);

/* What to check when bytes come and never form a message. */
void device_explain_garbage(const struct device *device, struct error *hint);

/* Why the device is not working just now, if it is not. */
bool device_trouble(const struct device *device, struct error *trouble);

#endif
