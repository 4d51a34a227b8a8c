#include "src/export/blast/listing.h"

#include "src/store/event_recheck.h"

#include <math.h>
#include <strings.h>

const char *const listing_names[] = {"events", "intervals", "units", "calls"};

static void put(struct listing *listing, json_t *row)
{
    if (listing->list)
        json_push(listing->list, row);
    else
        list_writer_put(&listing->writer, row);
}

static bool fill_events(struct listing *listing, struct error *error)
{
    struct store *store = listing->store;
    struct id_list ids = {0};
    struct recheck recheck = {0};
    bool ok = true;
    while (ok && recheck_is_due(&recheck, store))
        ok = recheck_step(&recheck, store, error);
    ok = ok && recheck_select(&recheck, store, &listing->filter, EVENTS_OLDEST_FIRST, &ids, error);
    for (size_t i = 0; ok && i < ids.count; i++) {
        struct stored_event event;
        ok = recheck_get(&recheck, store, ids.ids[i], &event, error);
        if (ok && listing->printer)
            listing->printer->event(&event, &listing->choices);
        else if (ok)
            put(listing, stored_event_json(store, &event, &listing->choices.limits));
    }
    recheck_free(&recheck);
    free(ids.ids);
    return ok;
}

static bool fill_intervals(struct listing *listing, struct error *error)
{
    struct id_list ids = {0};
    bool ok = intervals_select(listing->store, &listing->filter, &ids, error);
    for (size_t i = ids.count; ok && i > 0; i--) {
        struct stored_interval interval;
        ok = intervals_get(listing->store, ids.ids[i - 1], &interval, error);
        if (ok && listing->printer)
            listing->printer->interval(&interval, listing->choices.units);
        else if (ok)
            put(listing, stored_interval_json(&interval));
    }
    free(ids.ids);
    return ok;
}

static bool fill_units(struct listing *listing, struct error *error)
{
    struct unit_list list = {0};
    const bool ok = units_load(listing->store, &list, error);
    for (size_t i = 0; ok && i < list.count; i++) {
        if (*listing->filter.serial &&
            strcasecmp(listing->filter.serial, list.units[i].serial) != 0)
            continue;
        if (listing->printer)
            listing->printer->unit(&list.units[i]);
        else
            put(listing, stored_unit_json(&list.units[i]));
    }
    free(list.units);
    return ok;
}

static bool fill_calls(struct listing *listing, struct error *error)
{
    struct call_list list = {0};
    const bool ok = calls_select(listing->store, &listing->filter, INT32_MAX, &list, error);
    for (size_t i = list.count; ok && i > 0; i--) {
        const struct stored_call *call = &list.calls[i - 1];
        if (listing->printer)
            listing->printer->call(call);
        else
            put(listing, stored_call_json(call));
    }
    free(list.calls);
    return ok;
}

bool listing_run(struct listing *listing, enum listing_kind kind, struct error *error)
{
    static bool (*const fills[])(struct listing *,
                                 struct error *) = {[LISTING_EVENTS] = fill_events,
                                                    [LISTING_INTERVALS] = fill_intervals,
                                                    [LISTING_UNITS] = fill_units,
                                                    [LISTING_CALLS] = fill_calls};
    const bool ok = fills[kind](listing, error);
    if (listing->writer.out)
        list_writer_finish(&listing->writer);
    return ok;
}
