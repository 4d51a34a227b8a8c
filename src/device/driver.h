/* What an instrument must provide to plug in. */
#ifndef DEVICE_DRIVER_H
#define DEVICE_DRIVER_H

#include "src/base/clock.h"
#include "src/base/json.h"
#include "src/link/link.h"
#include "src/settings/settings.h"

struct device;

/* For `pitwall decode`: bytes in, one JSON object for each message out. */
struct decoder {
    size_t state_size; /* the state starts zeroed */
    /* Returns how many messages it wrote with json_write_line(). */
    size_t (*feed)(void *state, const uint8_t *bytes, size_t size, FILE *out);
};

struct driver {
    const char *name; /* also the setting that holds its LINK */
    const char *title;
    const char *advice;    /* how to connect it, in a sentence */
    int default_baud;      /* 0 if it has no serial port */
    uint16_t default_port; /* 0 if the user must give one */
    const struct setting_group *settings;
    pace_fn *pace;
    bool captures_itself; /* it calls device_capture() both ways, to leave secrets out */
    struct decoder decoder;

    /* The state lives as long as the hub, with or without a link. */
    void *(*create)(struct device *device);
    void (*destroy)(void *state);
    void (*received)(void *state, const uint8_t *bytes, size_t size);

    /* The rest are optional. */
    void (*add_console_settings)(struct settings *settings); /* those of its pane */
    void (*configure_link)(void *state, struct link_options *options);
    /* The console is opening, and has connected the devices that the user named. */
    bool (*resume)(void *state, struct error *error);
    void (*opened)(void *state);
    void (*closing)(void *state); /* we are about to hang up, and can still send */
    void (*closed)(void *state);
    void (*unlinked)(void *state); /* the user has let go of the link, or named another */
    /* pitwall is ending, and the link is gone. It may run the loop for what must not be left
     * undone. */
    bool (*finish)(void *state, struct error *error);
    /* Appends a few words for the status line, while there is no task to describe. */
    void (*describe)(const void *state, char *out, size_t size);
};

/* Parses a LINK, and fills in the device's usual port or baud rate. */
bool driver_address(const struct driver *driver, const char *text, struct address *address,
                    struct error *error);

extern const struct setting_group link_settings;

/* How long to wait for a device that is absent: --wait, where the command has it. Someone is at the
 * keyboard when work starts, and a cable pulled later takes longer to find. */
extern const struct setting_group wait_settings;
#define FIRST_WAIT_US (3 * US_PER_S)
int64_t driver_wait_us(const struct settings *settings, bool was_seen);

#endif
