/* Keeps the Blast pane's lists up to date with the store; large ones are read off the loop. */
#include "ui/blast/view.h"

#include "src/base/clock.h"
#include "src/store/sites.h"

/* While many units call at once, the lists are read no more often than this. */
#define RELIST_US (250 * US_PER_MS)

enum {
    CALLS_SHOWN = 2000,
    QUICK_ROWS = 5000 /* take a few milliseconds */
};

struct list_reading {
    struct blast_view *view;
    struct store *store;
    struct event_filter filter;
    enum event_order order;
    struct recheck recheck;

    struct id_list events, intervals;
    struct unit_list units;
    struct call_list calls;
    bool has_twins, succeeded;
    struct error error;
};

static void read_lists(void *context)
{
    struct list_reading *reading = context;
    struct store *store = reading->store;
    const struct event_filter *filter = &reading->filter;
    struct error *error = &reading->error;
    reading->has_twins = events_have_twins(store);
    reading->succeeded =
        recheck_select(&reading->recheck, store, filter, reading->order, &reading->events, error) &&
        intervals_select(store, filter, &reading->intervals, error) &&
        units_load(store, &reading->units, error) &&
        calls_select(store, filter, CALLS_SHOWN, &reading->calls, error);
}

void blast_free_stored(struct blast_view *view)
{
    free(view->events.ids);
    free(view->intervals.ids);
    free(view->units.units);
    free(view->calls.calls);
}

static void show_lists(struct list_reading *reading)
{
    struct blast_view *view = reading->view;
    struct table *table = &view->tables[BLAST_PAGE_EVENTS];
    const int64_t kept = blast_row_to_keep(view, table, &view->events);
    blast_free_stored(view);
    view->events = reading->events;
    view->intervals = reading->intervals;
    view->units = reading->units;
    view->calls = reading->calls;
    view->has_twins = reading->has_twins;
    view->listed_us = monotonic_us();
    blast_find_row(table, &view->events, kept);
    if (!reading->succeeded)
        app_notice(view->app, NOTICE_WARNING, "%s", reading->error.text);
    recheck_free(&reading->recheck);
    free(reading);
}

static void read_and_close(void *reading)
{
    read_lists(reading);
    store_close(((struct list_reading *)reading)->store);
}

static void on_read(void *reading)
{
    struct blast_view *view = ((struct list_reading *)reading)->view;
    view->is_listing = false;
    view->app->changed |= TOPIC_BLAST;
    show_lists(reading);
}

/* Rises with our own changes, and with those of a daemon that shares the store. */
static int64_t store_version(const struct blast_view *view)
{
    return minimate_store_changes(view->device) + (int64_t)view->recheck.count +
           store_foreign_changes(view->app->store);
}

static void read_sites(struct blast_view *view)
{
    struct error error;
    if (!sites_load(view->app->store, &view->choices, &view->sites, &error))
        app_notice(view->app, NOTICE_WARNING, "The sites could not be read: %s", error.text);
    view->planned_site = 0;
    event_view_judge(&view->event_view);
}

void blast_list_stored(struct blast_view *view)
{
    struct store *store = view->app->store;
    const int64_t version = store_version(view);
    const int64_t early_us = view->listed_us + RELIST_US - monotonic_us();
    if (view->is_listing || (!view->is_stale && version == view->store_version))
        return;
    if (!view->is_stale && early_us > 0) {
        shell_redraw_in(view->shell, early_us);
        return;
    }
    view->is_stale = false;
    view->store_version = version;
    blast_start_recheck(view);
    read_sites(view);

    struct list_reading *reading = xcalloc(1, sizeof *reading);
    reading->view = view;
    reading->filter = view->filter;
    reading->order = view->order;
    reading->recheck = recheck_duplicate(&view->recheck);
    if (events_row_count(store) > QUICK_ROWS)
        reading->store = store_open_beside(store, NULL);
    view->is_listing = reading->store != NULL;
    if (view->is_listing) {
        app_run_job(view->app, read_and_close, on_read, reading);
    } else {
        reading->store = store;
        read_lists(reading);
        show_lists(reading);
    }
}
