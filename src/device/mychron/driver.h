/* The driver of an AiM MyChron: what the Karts pane and `pitwall mychron` ask of it. It works at
 * one task at a time, and tells the user how each ended. */
#ifndef DEVICE_MYCHRON_DRIVER_H
#define DEVICE_MYCHRON_DRIVER_H

#include "proto/mychron/info.h"
#include "proto/mychron/live.h"
#include "src/base/progress.h"
#include "src/device/device.h"
#include "src/device/erase.h"
#include "src/live/kart/catalog.h"

extern const struct driver mychron_driver;
extern const struct setting_group mychron_settings;

#define MYCHRON_BROKEN_LIST "the logger's list breaks off or is no list; restart the logger"

enum mychron_task {
    MYCHRON_IDLE,
    MYCHRON_LISTING,
    MYCHRON_DOWNLOADING,
    MYCHRON_ERASING,
    MYCHRON_ASKING_INFO,
    MYCHRON_SETTING_CLOCK,
    MYCHRON_WATCHING
};

/* One recording of a download. */
struct mychron_fetch {
    struct recording recording;
    bool was_there;       /* its copy proved sound, so none was made */
    bool has_changed;     /* it had a verified copy, and the logger now holds other bytes */
    bool is_unreadable;   /* on a healthy link the logger refused it, or gave it damaged */
    struct error problem; /* empty once it is verified */
};

struct mychron_report {
    enum mychron_task task;
    struct progress progress;

    /* Of the latest task. */
    bool failed;
    struct error outcome;
    struct mychron_fetch *fetches;
    size_t fetch_count;
    struct record_list erased; /* what the latest erase was for, with the outcomes of the log */

    bool has_info;
    struct mychron_info info;
    struct mychron_live live;
    uint64_t snapshots;
};

/* All of these take the hub's MyChron device, connected or not. */
const struct mychron_report *mychron_report(const struct device *device);
struct kart_catalog *mychron_catalog(const struct device *device);

/* As it answers the keepalive; zeroed if it does not. */
const struct mychron_answer *mychron_logger(const struct device *device);

/* "reading the list". */
const char *mychron_task_name(enum mychron_task task);

/* Appends a line for each detail that is known. */
void mychron_describe_info(struct buffer *out, const struct mychron_info *info);

/* These start a task, and fail if there is no logger or it is at another. */
bool mychron_refresh(struct device *device, struct error *error);
bool mychron_ask_info(struct device *device, struct error *error); /* also sets its clock */
bool mychron_set_clock(struct device *device, struct error *error);
bool mychron_watch(struct device *device, struct error *error); /* until cancelled */

/* Reads the list, then the named recordings; with no names, all that lack a verified copy,
 * if need be after the named ones that are under way. */
bool mychron_download(struct device *device, const char *const *names, size_t count,
                      struct error *error);

/* Whether the log shows that an earlier erase took this from the logger that was last listed. */
bool mychron_was_erased(const struct device *device, const char *name);

/* From the list as it was last read. Free the plan either way. */
bool mychron_plan_erase(const struct device *device, const char *const *names, size_t count,
                        struct erase_plan *plan, struct error *error);

/* Call only with the user's confirmation. Takes over the plan, unless it fails. */
bool mychron_erase(struct device *device, struct erase_plan *plan, struct error *error);

/* The task may take a moment to end. */
void mychron_cancel(struct device *device);

#endif
