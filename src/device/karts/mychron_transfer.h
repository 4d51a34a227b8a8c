/* Brings one recording from the logger to the disk, and proves the copy: by its Adler-32, or where
 * that is missing or wrong, by reading the same bytes twice. */
#ifndef DEVICE_MYCHRON_TRANSFER_H
#define DEVICE_MYCHRON_TRANSFER_H

#include "src/device/karts/mychron_tasks.h"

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
    void (*progressed)(void *context);
    void (*ended)(void *context, enum transfer_end end);
    void *context;

    uint32_t held_bytes;
    unsigned reads; /* that were whole */

    struct draft *draft;
    uint32_t furthest_bytes, asked_at;
    unsigned setbacks;
    bool is_resumed, is_cancelled;
    char earlier_sha256[SHA256_TEXT_SIZE];
    bool earlier_was_resumed;

    /* While there is a job, it alone touches the draft, the fetch and these. */
    struct job *job;
    enum {
        COPY_PENDING,
        COPY_KEPT,
        COPY_FAILED
    } verdict;
};

/* Never ends inside this call. */
void transfer_start(struct transfer *transfer);

/* Ends it now, or unless `at_once` when its job is done; what that has verified is kept. */
void transfer_cancel(struct transfer *transfer, bool at_once);

#endif
