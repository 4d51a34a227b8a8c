/* The inside of the MyChron driver, shared by the files that hold its tasks. */
#ifndef DEVICE_MYCHRON_TASKS_H
#define DEVICE_MYCHRON_TASKS_H

#include "src/device/karts/mychron.h"
#include "src/device/karts/mychron_line.h"

struct mychron;

/* If it is not `ok`, the line's `problem` says why. */
typedef void mychron_listed_fn(struct mychron *mychron, bool ok);

struct mychron {
    struct device *device;
    struct hub *hub;
    struct mychron_report report;
    struct kart_shelf shelf;

    /* Ends the task, now or soon. With `at_once` it must be now: the link is going. */
    void (*stop_task)(struct mychron *mychron, bool at_once);
    struct download *download;
    struct transfer *transfer; /* the download's current one */
    struct erasure_run *erasure;
    struct alarm timer; /* the task's own */

    bool is_listing, has_sent_time;
    mychron_listed_fn *after_list; /* may be NULL */
    unsigned listed_connection;
    struct alarm look_again;

    struct mychron_listener *replay;
    struct mychron_line line;
};

/* Fails if there is no logger or it is at another task. Reading the list gives way to any. */
bool mychron_begin(struct mychron *mychron, enum mychron_task task,
                   void (*stop_task)(struct mychron *mychron, bool at_once), struct error *error);

/* The outcome is a sentence for the user, or empty. */
PRINTF_LIKE(3, 4) void mychron_end(struct mychron *mychron, bool ok, const char *format, ...);

/* Drops the errand, the reading of the list included. */
void mychron_abandon(struct mychron *mychron);

void mychron_read_list(struct mychron *mychron, mychron_listed_fn *then);

/* Whether the line is ready, and still to the logger that gave the list: every kart's logger has
 * the same address. */
bool mychron_list_is_current(const struct mychron *mychron);

/* Asks for a command without a name; the line's `answer` gets its data. */
void mychron_ask(struct mychron *mychron, enum mychron_command command,
                 void (*done)(void *mychron, enum mychron_outcome outcome));

/* Takes only what has never been tried, from a list that has just been read. */
void mychron_download_unasked(struct mychron *mychron);
void mychron_forget_fetches(struct mychron *mychron);

#endif
