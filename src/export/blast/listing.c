#include "src/export/blast/listing.h"

#include "src/store/event_recheck.h"
#include "src/store/sites.h"

#include <math.h>
#include <strings.h>

const char *const listing_names[] = {"events", "intervals", "units", "calls", "alerts"};

static void put(struct listing *listing, json_t *row)
{
    if (listing->list)
        json_push(listing->list, row);
    else
        list_writer_put(&listing->writer, row);
}

static size_t wanted_of(const struct listing *listing, size_t count)
{
    return listing->newest > 0 && listing->newest < count ? listing->newest : count;
}

/* In a list that has the newest first. */
static size_t place_of(const struct listing *listing, size_t row, size_t count)
{
    return listing->newest > 0 ? row : count - 1 - row;
}

bool listing_visit_events(const struct listing *listing, event_visitor *visit, void *context,
                          struct error *error)
{
    struct store *store = listing->store;
    struct id_list ids = {0};
    struct recheck recheck = {0};
    struct sites sites = {0};
    struct blast_choices choices = listing->choices;
    const char *site = listing->filter.site;
    bool ok = sites_load(store, &choices, &sites, error) &&
              (!*site || sites_named(&sites, site) ||
               fail_with(error, "there is no site called %s", site));
    while (ok && recheck_is_due(&recheck, store))
        ok = recheck_step(&recheck, store, error);
    ok = ok && recheck_select(&recheck, store, &listing->filter, EVENTS_NEWEST_FIRST, &ids, error);
    for (size_t i = 0; ok && i < wanted_of(listing, ids.count); i++) {
        struct stored_event event;
        ok = recheck_get(&recheck, store, ids.ids[place_of(listing, i, ids.count)], &event, error);
        choices.limits = sites_limits(&sites, &listing->choices, event.serial, event.time_s);
        ok = ok && visit(context, &event, &choices, error);
    }
    sites_free(&sites);
    recheck_free(&recheck);
    free(ids.ids);
    return ok;
}

static bool put_event(void *context, const struct stored_event *event,
                      const struct blast_choices *choices, struct error *error)
{
    (void)error;
    struct listing *listing = context;
    if (listing->printer)
        listing->printer->event(event, choices);
    else
        put(listing, stored_event_json(listing->store, event, &choices->limits));
    return true;
}

static bool fill_events(struct listing *listing, struct error *error)
{
    return listing_visit_events(listing, put_event, listing, error);
}

static bool fill_alerts(struct listing *listing, struct error *error)
{
    const struct event_filter *filter = &listing->filter;
    struct alert alert = {0};
    bool ok = true;
    while ((ok = alerts_next(listing->store, alert.id, false, &alert, error)) && alert.id != 0) {
        if ((*filter->serial && strcasecmp(filter->serial, alert.serial) != 0) ||
            !event_filter_passes(filter, civil_seconds(alert.raised_us), NAN))
            continue;
        if (listing->printer)
            listing->printer->alert(&alert);
        else
            put(listing, stored_alert_json(&alert));
    }
    return ok;
}

static bool fill_intervals(struct listing *listing, struct error *error)
{
    struct id_list ids = {0};
    bool ok = intervals_select(listing->store, &listing->filter, &ids, error);
    for (size_t i = 0; ok && i < wanted_of(listing, ids.count); i++) {
        struct stored_interval interval;
        ok = intervals_get(listing->store, ids.ids[place_of(listing, i, ids.count)], &interval,
                           error);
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
    for (size_t i = 0; ok && i < wanted_of(listing, list.count); i++) {
        const struct stored_call *call = &list.calls[place_of(listing, i, list.count)];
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
                                                    [LISTING_CALLS] = fill_calls,
                                                    [LISTING_ALERTS] = fill_alerts};
    const bool ok = fills[kind](listing, error);
    if (listing->writer.out)
        list_writer_finish(&listing->writer);
    return ok;
}
