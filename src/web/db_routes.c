#include "src/web/db_routes.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/alloc.h"
#include "src/base/json.h"
#include "src/base/text.h"
#include "src/export/blast/event.h"
#include "src/export/blast/listing.h"
#include "src/link/job.h"
#include "src/settings/blast.h"
#include "src/store/event_load.h"
#include "src/store/sites.h"

enum {
    USUAL_ROWS = 500,
    USUAL_SESSIONS = 50,
    MOST_ROWS = 10000
};

struct db_query {
    struct db_routes *routes;
    size_t slot;
    struct request *request;
    struct job *job;
    enum db_route route;
    int64_t id;
    bool flag;
    struct listing listing;
    struct buffer answer;
    enum http_status status;
    struct error error;
};

struct unit_rows {
    struct list_writer writer;
    struct unit_list units;
};

static void put_unit(void *context, const struct unit_totals *totals)
{
    struct unit_rows *rows = context;
    struct stored_unit unit = {0};
    text_copy(unit.serial, sizeof unit.serial, totals->serial);
    for (size_t i = 0; i < rows->units.count; i++)
        if (strcmp(rows->units.units[i].serial, totals->serial) == 0)
            unit = rows->units.units[i];
    json_t *row = stored_unit_json(&unit);
    json_put(row, "events", json_integer(totals->events));
    json_put(row, "intervals", json_integer(totals->intervals));
    json_put(row, "calls", json_integer(totals->calls));
    json_put(row, "last_event", json_unit_time(totals->last_event_s));
    list_writer_put(&rows->writer, row);
}

static bool list_units(struct db_query *query)
{
    struct unit_rows rows = {.writer.out = &query->answer};
    const bool ok = units_load(query->listing.store, &rows.units, &query->error) &&
                    units_each_total(query->listing.store, put_unit, &rows, &query->error);
    list_writer_finish(&rows.writer);
    free(rows.units.units);
    return ok;
}

static bool write_whole(struct db_query *query, const struct stored_event *event,
                        const struct blast_choices *choices)
{
    struct blast_study study;
    struct blast_report report;
    struct copy copy = events_copy(query->listing.store, event);
    const struct event_marks marks = events_marks(event);
    const bool ok = event_load_copy(&study, &copy, &query->error);
    free(copy.path);
    if (ok) {
        blast_report_make(&report, &study, choices, &marks);
        json_append_line(&query->answer, event_json(&report, true));
        blast_study_free(&study);
    }
    return ok;
}

static bool answer_on_event(struct db_query *query)
{
    struct store *store = query->listing.store;
    struct blast_choices choices = query->listing.choices;
    struct stored_event event;
    struct sites sites = {0};
    if ((query->route == DB_FALSE_TRIGGER &&
         !events_flag(store, query->id, query->flag, &query->error)) ||
        !events_get(store, query->id, &event, &query->error) ||
        !sites_load(store, &choices, &sites, &query->error))
        return false;
    choices.limits = sites_limits(&sites, &choices, event.serial, event.time_s);
    sites_free(&sites);
    if (event.id == 0) {
        query->status = HTTP_NOT_FOUND;
        return fail_with(&query->error, "there is no event %lld", (long long)query->id);
    }
    if (query->route == DB_WHOLE_EVENT)
        return write_whole(query, &event, &choices);
    json_append_line(&query->answer, stored_event_json(store, &event, &choices.limits));
    return true;
}

static void work(void *context)
{
    static const enum listing_kind kinds[] = {[DB_EVENTS] = LISTING_EVENTS,
                                              [DB_MONITOR_LOG] = LISTING_INTERVALS,
                                              [DB_SESSIONS] = LISTING_CALLS};
    struct db_query *query = context;
    bool ok = false;
    query->listing.writer.out = &query->answer;
    if (query->route == DB_UNITS)
        ok = list_units(query);
    else if (query->route <= DB_SESSIONS)
        ok = listing_run(&query->listing, kinds[query->route], &query->error);
    else
        ok = answer_on_event(query);
    query->status = ok ? HTTP_OK : query->status;
    store_close(query->listing.store);
}

static void on_done(void *context)
{
    struct db_query *query = context;
    if (query->status == HTTP_OK)
        request_answer(query->request, HTTP_OK, "application/json", query->answer.bytes,
                       query->answer.size);
    else
        request_refuse(query->request, query->status, "%s", query->error.text);
    query->routes->app->changed |= query->route == DB_FALSE_TRIGGER ? TOPIC_BLAST : 0;
    query->routes->queries[query->slot] = NULL;
    buffer_free(&query->answer);
    free(query);
}

static bool read_truth(const char *name, const char *text, bool *value, struct error *error)
{
    *value = text && text_lists("true 1 yes", text);
    return *value || (text && text_lists("false 0 no", text)) ||
           fail_with(error, "%s must be true or false", name);
}

static bool read_parameters(struct db_query *query, struct error *error)
{
    const struct request *request = query->request;
    const char *limit = request_parameter(request, "limit"),
               *flag = request_parameter(request, "false_trigger");
    struct filter_text text = {.serial = request_parameter(request, "serial"),
                               .since = request_parameter(request, "from_dt"),
                               .until = request_parameter(request, "to_dt")};
    int64_t rows = query->route == DB_SESSIONS ? USUAL_SESSIONS : USUAL_ROWS;
    if (query->route == DB_FALSE_TRIGGER)
        return read_truth("value", request_parameter(request, "value"), &query->flag, error);
    if (limit && (!text_to_integer(limit, &rows) || rows < 1 || rows > MOST_ROWS))
        return fail_with(error, "limit must be from 1 to %d", MOST_ROWS);
    if (flag && !read_truth("false_trigger", flag, &query->flag, error))
        return false;
    text.flags = !flag ? FLAGS_ANY : query->flag ? FLAGS_FALSE_TRIGGERS : FLAGS_REAL;
    query->listing.newest = (size_t)rows;
    return event_filter_parse(&query->listing.filter, &text, BLAST_METRIC, error);
}

void db_routes_answer(struct db_routes *routes, struct request *request, enum db_route route,
                      int64_t id)
{
    struct db_query query = {
        .routes = routes, .request = request, .route = route, .id = id, .status = HTTP_FAILED};
    while (query.slot < DB_QUERY_LIMIT && routes->queries[query.slot])
        query.slot++;
    if (!read_parameters(&query, &query.error)) {
        request_refuse(request, HTTP_BAD_REQUEST, "%s", query.error.text);
        return;
    }
    if (query.slot == DB_QUERY_LIMIT) {
        request_refuse(request, HTTP_BUSY, "%d queries are under way; ask again", DB_QUERY_LIMIT);
        return;
    }
    blast_choices_read(&query.listing.choices, routes->app->settings, NULL);
    query.listing.store = store_open_beside(routes->app->store, &query.error);
    if (!query.listing.store) {
        request_refuse(request, HTTP_FAILED, "%s", query.error.text);
        return;
    }
    struct db_query *started = routes->queries[query.slot] = xduplicate(&query, 1, sizeof query);
    started->job = job_start(routes->app->loop, work, on_done, started);
}

void db_routes_finish(struct db_routes *routes)
{
    for (size_t i = 0; i < DB_QUERY_LIMIT; i++)
        if (routes->queries[i]) {
            job_join(routes->queries[i]->job);
            on_done(routes->queries[i]);
        }
}
