/* Choosing among the stored events and monitoring intervals. A selection is only their ids, so
 * that a list of any length costs little; the rows in sight are fetched as they are needed. */
#ifndef STORE_EVENT_FILTER_H
#define STORE_EVENT_FILTER_H

#include "src/blast/units.h"
#include "src/store/events.h"
#include "src/store/seismographs.h"

enum flag_filter {
    FLAGS_ANY,
    FLAGS_FALSE_TRIGGERS,
    FLAGS_REAL
};

/* Zeroed, it lets everything through. */
struct event_filter {
    char serial[BLAST_SERIAL_SIZE]; /* in any case */
    int64_t from_s, before_s;
    double least_mm_s; /* one that is over range, outdated or of unknown level always passes */
    enum flag_filter flags;
    char site[SITE_NAME_SIZE];
    char words[BLAST_NOTE_SIZE]; /* each must be in the serial, the kind or the project */
};

struct id_list {
    int64_t *ids; /* for free() */
    size_t count, capacity;
};

enum event_order {
    EVENTS_NEWEST_FIRST,
    EVENTS_OLDEST_FIRST,
    EVENTS_LARGEST_FIRST,
    EVENT_ORDERS
};

/* Replaces the list's contents. */
bool events_select(struct store *store, const struct event_filter *filter, enum event_order order,
                   struct id_list *list, struct error *error);

/* The same for all that have a charge, oldest first. */
bool events_select_with_charge(struct store *store, struct id_list *list, struct error *error);

/* Those that overlap the filter's dates, newest first. Its level and flags do not apply. */
bool intervals_select(struct store *store, const struct event_filter *filter, struct id_list *list,
                      struct error *error);

/* Of the latest `limit` calls from the filter's serial, those on its dates, newest first. */
bool calls_select(struct store *store, const struct event_filter *filter, size_t limit,
                  struct call_list *list, struct error *error);

/* "all", "false" and "real"; ends with NULL. */
extern const char *const flag_filter_names[];

/* As typed; NULL or empty sets no bound. A date is a year, a month or a day, and counts whole. */
struct filter_text {
    const char *serial, *since, *until, *above, *words, *site;
    enum flag_filter flags;
};

/* A level with no unit is in `units`. */
bool event_filter_parse(struct event_filter *filter, const struct filter_text *text,
                        enum blast_units units, struct error *error);

/* For a record that is only on the unit; with INFINITY or NAN for a level that always passes. */
bool event_filter_passes(const struct event_filter *filter, int64_t time_s, double level_mm_s);

#endif
