/* The inside of the MyChron driver, shared by the files that hold its tasks. */
#ifndef DEVICE_MYCHRON_TASKS_H
#define DEVICE_MYCHRON_TASKS_H

#include "src/device/mychron/client.h"
#include "src/device/mychron/driver.h"

struct mychron;

/* If it is not `ok`, the client's `problem` says why. */
typedef void mychron_listed_fn(struct mychron *mychron, bool ok);

/* The ways in which this logger has been found to differ. */
struct mychron_habits {
    bool needs_live_end, needs_time; /* before it lists */
    bool reads_unlisted;             /* gives a file only on a connection that has not listed */
    bool sends_first_chunk;          /* unasked */
    bool cannot_seek;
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
    struct hub *hub;
    struct mychron_report report;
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
    struct alarm look_again;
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

/* listing.c. A reading that is under way is taken over. */
void mychron_read_list(struct mychron *mychron, mychron_listed_fn *then);

/* Another logger has taken the address. A reading that had got the old one's list fails. */
void mychron_drop_list(struct mychron *mychron);

/* Whether the client is ready, and still to the logger that gave the list: every kart's logger has
 * the same address. */
bool mychron_list_is_current(const struct mychron *mychron);

/* Asks for a command without a name; the client's `answer` gets its data. */
void mychron_ask(struct mychron *mychron, enum mychron_command command,
                 void (*done)(void *mychron, enum mychron_outcome outcome));

/* download.c. The first takes only what is new, from a list that has just been read. */
void mychron_download_unasked(struct mychron *mychron);
void mychron_forget_fetches(struct mychron *mychron);

/* Shows that each planned recording's copy is the logger's file now, or makes one that is. The
 * report's fetches tell how it went. */
void mychron_prove(struct mychron *mychron, const struct erase_plan *plan,
                   void (*done)(struct mychron *mychron, bool is_cancelled));
void mychron_stop_fetching(struct mychron *mychron, bool at_once);

/* erase.c. Has the list that was just read settle the erase log. */
void mychron_settle_log(struct mychron *mychron);

#endif
