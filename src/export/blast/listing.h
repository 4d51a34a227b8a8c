/* Goes through the stored events, intervals, units, calls or alerts that pass a filter, oldest
 * first. Outdated events are worked out again beforehand, so on a running loop this belongs in a
 * job. */
#ifndef EXPORT_BLAST_LISTING_H
#define EXPORT_BLAST_LISTING_H

#include "src/export/blast/rows.h"

enum listing_kind {
    LISTING_EVENTS,
    LISTING_INTERVALS,
    LISTING_UNITS,
    LISTING_CALLS,
    LISTING_ALERTS
};

extern const char *const listing_names[];

struct listing_printer {
    void (*event)(const struct stored_event *event, const struct blast_choices *choices);
    void (*interval)(const struct stored_interval *interval, enum blast_units units);
    void (*unit)(const struct stored_unit *unit);
    void (*call)(const struct stored_call *call);
    void (*alert)(const struct alert *alert);
};

/* Rows go to the printer, the list or the writer, whichever is set. */
struct listing {
    struct store *store;
    struct event_filter filter;
    struct blast_choices choices;
    size_t newest; /* if set, only so many events, intervals or calls, and the newest first */
    const struct listing_printer *printer;
    json_t *list;
    struct list_writer writer;
};

bool listing_run(struct listing *listing, enum listing_kind kind, struct error *error);

/* The events alone, each with the choices of its site. The visitor may end it by failing. */
typedef bool event_visitor(void *context, const struct stored_event *event,
                           const struct blast_choices *choices, struct error *error);
bool listing_visit_events(const struct listing *listing, event_visitor *visit, void *context,
                          struct error *error);

#endif
