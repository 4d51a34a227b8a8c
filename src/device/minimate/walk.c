#include "src/device/minimate/walk.h"

#include "proto/minimate/walk.h"
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/minimate/account.h"
#include "src/device/minimate/read.h"
#include "src/store/event_filter.h"

static void decide(struct minimate_client *client)
{
    struct minimate_record *record = walk_current(client);
    const struct record_walk *walk = client->walk;
    const bool is_log = record->kind == MINIMATE_LOG;
    const bool lacks_summary = !is_log && !client_slot(client, SLOT_SUMMARY)->size;
    const bool is_wanted = record->stored_id
                               ? walk->purpose == WALK_PROVING && !is_log && !record->is_proven
                               : walk->purpose >= WALK_DOWNLOADING ||
                                     (walk->purpose == WALK_IDENTIFYING &&
                                      record->kind == MINIMATE_EVENT && !walk->reads_fail);
    if (walk->purpose >= WALK_DOWNLOADING && lacks_summary) {
        record->problem = "the unit does not give its summary";
        record->blame = minimate_met_silence(&client->session.runner.exchange)
                            ? BLAME_UNIT_UNLESS_LINK
                            : BLAME_LINK;
    }
    if (!is_wanted || record->problem || lacks_summary)
        walk_on(client);
    else if (is_log)
        walk_store_record(client);
    else
        walk_read_event(client);
}

static void list_record(struct minimate_client *client)
{
    const struct minimate_session *session = &client->session;
    struct minimate_unit *unit = &client->unit;
    struct event_bytes header = walk_bytes_in(client, SLOT_HEADER);
    struct event_bytes summary = walk_bytes_in(client, SLOT_SUMMARY);
    struct minimate_record record = {
        .key = session->runner.key,
        .size = session->walk.size,
        .kind = session->walk.is_log ? MINIMATE_LOG : MINIMATE_EVENT,
        .summary = minimate_summary_read(summary.bytes, summary.size),
        .entry = minimate_log_entry_read(header.bytes, session->walk.is_log ? header.size : 0),
    };
    record.time = session->walk.is_log ? record.entry.start : record.summary.time;
    pending_fingerprint(record.fingerprint, summary.size ? summary : header);
    if (client->walk->index < unit->record_count && walk_current(client)->key == record.key &&
        walk_current(client)->size == record.size &&
        strcmp(walk_current(client)->fingerprint, record.fingerprint) == 0)
        return;
    walk_cut_list(unit, client->walk->index);
    client->walk->has_changed = true;
    client->walk->readings.count = 0;
    unit->records =
        xgrow(unit->records, &client->walk->capacity, unit->record_count + 1, sizeof record);
    unit->records[unit->record_count++] = record;
}

static void check_copy(struct minimate_client *client)
{
    pending_check(&client->walk->pending);
}

static void check_damaged(struct minimate_client *client)
{
    pending_check_damaged(&client->walk->pending);
}

static void on_record(struct minimate_client *client)
{
    static const struct minimate_job stored = {check_copy, walk_take_record_back, decide, false};
    static const struct minimate_job damaged = {check_damaged, walk_take_record_back, decide,
                                                false};
    struct error why;
    list_record(client);
    task_doing(&client->task, "listing record %zu", client->walk->index + 1);
    struct pending_record *pending = walk_lend_record(client);
    if (!pending_look_up(pending, client->host.device->app->store, &why)) {
        client_end(client, false, "%s", why.text);
    } else if (pending->record.stored_id) {
        if (!walk_current(client)->stored_id)
            pending->record.problem = NULL;
        client_run_job(client, &stored);
    } else if (client->host.is_call && !pending->record.problem) {
        /* A unit may call every 30 s, and would send the same flawed bytes each time. */
        client_run_job(client, &damaged);
    } else {
        if (!pending->record.problem)
            walk_take_record_back(client);
        decide(client);
    }
}

static void on_stop(struct minimate_client *client)
{
    enum minimate_state state = client->session.state;
    if (client->is_cancelled) {
        client_cancel(client);
    } else if (state == SESSION_AT_RECORD) {
        on_record(client);
    } else if (state == SESSION_HAS_IMAGE) {
        walk_take_image(client);
    } else if (state == SESSION_READ_FAILED) {
        client_blame_event(client);
        client_start_over(client);
    } else if (client_went_well(client)) {
        client->walk->has_changed |= client->walk->index < client->unit.record_count;
        walk_cut_list(&client->unit, client->walk->index);
        walk_end(client);
    }
}

/* Whether the oldest event is likely to be read. */
static bool expects_new(const struct minimate_client *client)
{
    const struct minimate_unit *unit = &client->unit;
    for (size_t i = 0; i < unit->record_count; i++) {
        const struct minimate_record *record = &unit->records[i];
        if (record->kind != MINIMATE_LOG)
            return !record->problem && (client->walk->purpose == WALK_PROVING ? !record->is_proven
                                                                              : !record->stored_id);
    }
    struct event_filter filter = {0};
    struct id_list stored = {0};
    text_copy(filter.serial, sizeof filter.serial, unit->serial);
    events_select(client->host.device->app->store, &filter, EVENTS_NEWEST_FIRST, &stored, NULL);
    free(stored.ids);
    return stored.count == 0;
}

static void begin_walk(struct minimate_client *client, enum walk_purpose purpose)
{
    if (!client->walk) {
        client->walk = xcalloc(1, sizeof *client->walk);
        client->walk->usual_piece = MINIMATE_SMALL_PIECE;
        client->walk->decide = decide;
        client->walk->on_stop = on_stop;
        client->show_progress = client_show_progress;
        client->blame_event = client_blame_event;
    }
    client->walk->purpose = purpose;
    client->walk->index = client->walk->passed_bytes = 0;
    client->walk->has_changed = client->unit.is_listed = false;
    client->unit.gap[0] = '\0';
    task_doing(&client->task, "listing");
    minimate_walk_begin(&client->session, purpose >= WALK_DOWNLOADING && expects_new(client),
                        monotonic_us());
    client_await(client, on_stop);
}

void client_list(struct minimate_client *client)
{
    begin_walk(client, WALK_LISTING);
}

void client_identify(struct minimate_client *client)
{
    begin_walk(client, WALK_IDENTIFYING);
}

void client_download(struct minimate_client *client)
{
    begin_walk(client, WALK_DOWNLOADING);
}

void client_prove(struct minimate_client *client)
{
    begin_walk(client, WALK_PROVING);
}
