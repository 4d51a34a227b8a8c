/* What the console and the headless commands share: the loop, the settings, the store and the
 * devices. */
#ifndef DEVICE_HUB_H
#define DEVICE_HUB_H

#include "src/device/driver.h"
#include "src/link/capture.h"
#include "src/link/job_set.h"
#include "src/store/store.h"

enum {
    DEVICE_LIMIT = 8
};

/* What has changed; the console redraws only if it is showing that. */
enum topic {
    TOPIC_STATUS = 1 << 0, /* the status line, which always shows */
    TOPIC_RACE = 1 << 1,
    TOPIC_RANGE = 1 << 2,
    TOPIC_DEVICES = 1 << 3,
    TOPIC_KARTS = 1 << 4,
    TOPIC_BLAST = 1 << 5,
    TOPIC_URGENT = 1 << 6, /* with another: a crossing or a shot, which people are waiting for */
};

enum notice_level {
    NOTICE_INFO,
    NOTICE_WARNING
};

struct hub {
    struct ev_loop *loop;
    struct settings *settings;
    struct store *store;
    struct capture *capture; /* NULL without --record */
    const char *config_path; /* NULL where nothing is to be remembered */
    bool is_console;
    bool is_demo;
    unsigned changed; /* topics; drivers set them, the console clears them */

    void (*on_notice)(void *context, enum notice_level level, const char *text);
    void *notice_context;
    struct device *devices[DEVICE_LIMIT];
    struct race_control *race_control; /* what the lap counters share; see race_control_of() */
    struct saver *saver;
    struct job_set jobs;
    struct config_change *config_changes; /* not yet written, oldest first */
};

/* The driver's device, made on first use. */
struct device *hub_device(struct hub *hub, const struct driver *driver);

/* Hanging up can bring last news, such as a shot, which goes to the saver. */
void hub_disconnect_devices(struct hub *hub);

/* Hangs up, and saves what it can. False, saying what, if any work is lost. */
bool hub_finish(struct hub *hub, struct error *loss);

/* The same, and frees every device. */
void hub_close_devices(struct hub *hub);

/* A job that is finished even if the user quits meanwhile. */
void hub_run_job(struct hub *hub, void (*work)(void *context), void (*done)(void *context),
                 void *context);

/* job_start() for a `done` that writes to the store: it waits out another program's lock. */
struct job *hub_start_storing_job(struct hub *hub, void (*work)(void *context),
                                  void (*done)(void *context), void *context);

/* Tells the user: on the console's message line, or on stderr. */
PRINTF_LIKE(3, 4)
void hub_notice(struct hub *hub, enum notice_level level, const char *format, ...);

/* Sets a setting and has it written to the config file; NULL unsets it. False only for a bad value:
 * a file that cannot be written gets a notice. */
bool hub_remember(struct hub *hub, const char *name, const char *value, struct error *error);

#endif
