/* The MyChron driver's state, and the beginning and end of each of its tasks. */
#ifndef DEVICE_MYCHRON_STATE_H
#define DEVICE_MYCHRON_STATE_H

#include "src/device/mychron/client.h"
#include "src/device/mychron/results.h"
#include "src/live/kart/catalog.h"

#define LOOK_AGAIN_US (60 * US_PER_S)

struct mychron;

/* If it is not `ok`, the client's `problem` says why. */
typedef void mychron_listed_fn(struct mychron *mychron, bool ok);

/* The ways in which this logger has been found to differ. */
struct mychron_habits {
    bool needs_live_end, needs_time; /* before it lists */
    bool reads_unlisted;             /* gives a file only on a connection that has not listed */
    bool sends_first_chunk;          /* unasked */
    bool cannot_seek;
    bool ignores_snapshots; /* so it cannot be kept awake */
};

/* The reading of the list that is under way. */
struct mychron_listing {
    bool is_active;
    mychron_listed_fn *then; /* may be NULL */
    bool expects_nothing;    /* all that was listed has just been erased */
    unsigned way;            /* of asking; see listing.c */
    size_t next_command;
    unsigned connection; /* on which that way began */
    unsigned failures, blanks, readings;
    struct buffer earlier;        /* the reading before */
    unsigned vouching_connection; /* that gave the list, or else the first blank answer */
};

struct mychron {
    struct device *device;
    struct app *app;
    struct task task;
    struct mychron_results results;
    struct kart_catalog catalog;

    /* Ends the task, now or soon. With `at_once` it must be now: the link is going. */
    void (*stop_task)(struct mychron *mychron, bool at_once);
    struct download *download;
    struct transfer *transfer; /* the download's current one */
    struct erasure_run *erasure;
    struct alarm timer; /* the task's own */

    struct mychron_habits habits;
    struct mychron_listing listing;
    unsigned listed_connection;
    struct alarm look_again, keep_awake;
    bool is_keeping_awake; /* the call under way is for that, and belongs to no task */
    unsigned stale_snapshots;
    int64_t retry_us; /* before the console asks again for a list that did not come */

    struct mychron_listener *replay;
    struct mychron_client client;
};

/* Fails if there is no logger or it is at another task. Reading the list gives way to any. */
bool mychron_begin(struct mychron *mychron, enum mychron_task task,
                   void (*stop_task)(struct mychron *mychron, bool at_once), struct error *error);

/* The outcome is a sentence for the user, or empty. */
PRINTF_LIKE(3, 4) void mychron_end(struct mychron *mychron, bool ok, const char *format, ...);

/* Drops the call, the reading of the list included. */
void mychron_abandon(struct mychron *mychron);

/* Asks for a command without a name; the client's `answer` gets its data. */
void mychron_ask(struct mychron *mychron, enum mychron_command command,
                 void (*done)(void *mychron, enum mychron_outcome outcome));

#endif
