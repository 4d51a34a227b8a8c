/* Brings one recording from the logger to the disk, and proves the copy: by its Adler-32, or where
 * that is missing or wrong, by two equal reads. It can also show that a copy which is already here
 * is still the logger's file. */
#ifndef DEVICE_MYCHRON_TRANSFER_H
#define DEVICE_MYCHRON_TRANSFER_H

#include "src/device/mychron/state.h"
#include "src/device/readings.h"

enum transfer_end {
    TRANSFER_OVER,   /* the fetch tells how it went */
    TRANSFER_SILENT, /* the logger stopped answering, though it may give the next one */
    TRANSFER_HOPELESS
};

struct transfer {
    /* Set these before the start, and zero the rest. */
    struct mychron *mychron;
    struct mychron_fetch *fetch;
    const char *folder;
    bool is_first; /* it clears away what a killed pitwall has left there */
    bool proves;   /* even a sound copy is compared with the logger's file */
    void (*progressed)(void *context);
    void (*ended)(void *context, enum transfer_end end);
    void *context;

    uint32_t length; /* as the logger last announced it, or else as it is listed */
    uint32_t held_bytes;
    unsigned reads; /* that were whole */

    struct draft *draft;
    uint32_t furthest_bytes, asked_at;
    unsigned setbacks, refusals, blanks;
    bool is_resumed, is_cancelled;
    bool is_unlisted;             /* this read has a connection of its own, on which no list came */
    enum mychron_outcome pending; /* of such a read, while a list shows whose it was */

    /* While there is a job, it alone touches the draft, the fetch and these. */
    struct job *job;
    enum {
        COPY_PENDING,
        COPY_STANDS,
        COPY_MADE,
        COPY_UNSETTLED,
        COPY_FAILED
    } verdict;
    struct readings readings;
    bool wants_end; /* the file's length and its end are enough to compare */
    struct buffer end_bytes;
    int64_t replaced_id; /* the row of a verified copy whose bytes have proved to be others */
};

/* Never ends inside this call. */
void transfer_start(struct transfer *transfer);

/* Ends it now, or unless `at_once` when its job is done; what that has verified is kept. */
void transfer_cancel(struct transfer *transfer, bool at_once);

/* verify.c: jobs on a transfer, each of which sets its verdict. */
void transfer_check_copy(void *context);
void transfer_compare_end(void *context);
void transfer_judge_draft(void *context);

#endif
