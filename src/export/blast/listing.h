/* Goes through the stored events, intervals, units or calls that pass a filter, oldest first.
 * Outdated events are worked out again beforehand, so on a running loop this belongs in a job. */
#ifndef EXPORT_BLAST_LISTING_H
#define EXPORT_BLAST_LISTING_H

#include "src/export/blast/rows.h"

enum listing_kind {
    LISTING_EVENTS,
    LISTING_INTERVALS,
    LISTING_UNITS,
    LISTING_CALLS
};

extern const char *const listing_names[];

/* Rows go to the list or the writer, whichever is set, or else as lines to standard output. */
struct listing {
    struct store *store;
    struct event_filter filter;
    struct blast_choices choices;
    json_t *list;
    struct list_writer writer;
};

bool listing_run(struct listing *listing, enum listing_kind kind, struct error *error);

#endif
