/* Joins the library with a logger's list, and looks at the copies. With thousands of recordings
 * that takes a while, so it shares nothing with the loop, and is meant for a job. */
#ifndef LIVE_KART_CATALOG_SCAN_H
#define LIVE_KART_CATALOG_SCAN_H

#include "src/base/buffer.h"
#include "src/store/recordings.h"

#include <stdatomic.h>

enum {
    KART_SKIPS_TOLD = 5
};

struct kart_entry {
    struct recording recording;
    bool is_on_logger;
    size_t place; /* in the logger's list */
    bool is_marked;
};

struct kart_entries {
    struct kart_entry *items; /* by recording_compare(), then by id */
    size_t count, capacity;
    struct kart_entry **listed; /* those on the logger, in its own order */
    size_t listed_count, skipped_count, new_count;
};

struct kart_scan {
    /* Set these, and zero the rest. */
    struct store *store; /* a connection of its own, or NULL */
    struct buffer list;
    uint32_t serial;
    atomic_bool is_cancelled;

    struct kart_entries entries;
    struct error skips[KART_SKIPS_TOLD];
    struct error problem;
};

/* Call first, on the loop, if the store cannot be opened a second time. */
void kart_scan_read(struct kart_scan *scan, struct store *store);

void kart_scan_run(struct kart_scan *scan);
void kart_scan_free(struct kart_scan *scan);

/* The first entry that does not come before the recording. */
size_t kart_entries_seek(const struct kart_entries *entries, const struct recording *recording);

/* Drops what is neither on the logger nor on the disk. */
void kart_entries_prune(struct kart_entries *entries);
void kart_entries_free(struct kart_entries *entries);

#endif
