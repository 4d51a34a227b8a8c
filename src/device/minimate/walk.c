/* The stages that walk a MiniMate's records. A walk brings the last list up to date in place, so
 * one that starts over forgets nothing. */
#include "src/device/minimate/walk.h"

#include "proto/minimate/walk.h"
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/store/event_filter.h"

struct minimate_record *walk_current(const struct minimate_client *client)
{
    return &client->unit.records[client->walk->index];
}

static void cut_list(struct minimate_unit *unit, size_t count)
{
    while (unit->record_count > count)
        free(unit->records[--unit->record_count].copy.path);
}

void client_walk_free(struct minimate_client *client)
{
    cut_list(&client->unit, 0);
    free(client->unit.records);
    client->unit.records = NULL;
    if (client->walk)
        free(client->walk->pending.record.copy.path);
    free(client->walk);
    client->walk = NULL;
}

void client_walk_reset(struct minimate_client *client, bool tries_again)
{
    struct record_walk *walk = client->walk;
    if (!walk)
        return;
    walk->reads_fail = false;
    walk->fetched_bytes = walk->readings.count = 0;
    walk->rounds = 0;
    for (size_t i = 0; tries_again && i < client->unit.record_count; i++) {
        struct minimate_record *record = &client->unit.records[i];
        record->is_fresh = false;
        record->problem = NULL;
        record->blame = BLAME_LINK;
        record->attempts = record->silences = 0;
        record->furthest = 0;
    }
}

size_t client_new_count(const struct minimate_client *client)
{
    size_t count = 0;
    for (size_t i = 0; i < client->unit.record_count; i++)
        count += client->unit.records[i].stored_id == 0;
    return count;
}

struct download_counts download_counts(const struct minimate_client *client)
{
    struct download_counts counts = {0};
    for (size_t i = 0; i < client->unit.record_count; i++) {
        const struct minimate_record *record = &client->unit.records[i];
        counts.intervals += record->is_fresh && record->kind == MINIMATE_LOG;
        counts.events += record->is_fresh && record->kind != MINIMATE_LOG;
    }
    return counts;
}

void walk_on(struct minimate_client *client)
{
    client->walk->passed_bytes += walk_current(client)->size;
    client->walk->index++;
    minimate_walk_on(&client->session, monotonic_us());
    client_await(client, walk_on_stop);
}

struct event_bytes walk_bytes_in(const struct minimate_client *client, enum minimate_slot slot)
{
    return (struct event_bytes){client_slot(client, slot)->bytes, client_slot(client, slot)->size};
}

struct pending_record *walk_lend_record(struct minimate_client *client)
{
    struct pending_record *pending = &client->walk->pending;
    free(pending->record.copy.path);
    *pending = (struct pending_record){
        .data_folder = client->data_folder,
        .record = *walk_current(client),
        .facts = {.key = walk_current(client)->key,
                  .identity = walk_bytes_in(client, SLOT_IDENTITY),
                  .setup = walk_bytes_in(client, SLOT_SETUP),
                  .header = walk_bytes_in(client, SLOT_HEADER),
                  .summary = walk_bytes_in(client, SLOT_SUMMARY),
                  .image = {client->session.image.bytes, client->session.image.size}},
    };
    pending->record.copy = (struct copy){0};
    text_copy(pending->facts.serial, sizeof pending->facts.serial, client->unit.serial);
    return pending;
}

void walk_take_record_back(struct minimate_client *client)
{
    struct minimate_record *lent = &client->walk->pending.record;
    free(walk_current(client)->copy.path);
    *walk_current(client) = *lent;
    lent->copy.path = NULL;
    client->host.hub->changed |= TOPIC_BLAST;
}

void walk_decide(struct minimate_client *client)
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
    cut_list(unit, client->walk->index);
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
    static const struct minimate_job stored = {check_copy, walk_take_record_back, walk_decide,
                                               false};
    static const struct minimate_job damaged = {check_damaged, walk_take_record_back, walk_decide,
                                                false};
    struct error why;
    list_record(client);
    client_doing(client, "listing record %zu", client->walk->index + 1);
    struct pending_record *pending = walk_lend_record(client);
    if (!pending_look_up(pending, client->host.hub->store, &why)) {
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
        walk_decide(client);
    }
}

void walk_on_stop(struct minimate_client *client)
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
        cut_list(&client->unit, client->walk->index);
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
    events_select(client->host.hub->store, &filter, EVENTS_NEWEST_FIRST, &stored, NULL);
    free(stored.ids);
    return stored.count == 0;
}

static void begin_walk(struct minimate_client *client, enum walk_purpose purpose)
{
    if (!client->walk) {
        client->walk = xcalloc(1, sizeof *client->walk);
        client->walk->usual_piece = MINIMATE_SMALL_PIECE;
    }
    client->walk->purpose = purpose;
    client->walk->index = client->walk->passed_bytes = 0;
    client->walk->has_changed = client->unit.is_listed = false;
    client->unit.gap[0] = '\0';
    client_doing(client, "listing");
    minimate_walk_begin(&client->session, purpose >= WALK_DOWNLOADING && expects_new(client),
                        monotonic_us());
    client_await(client, walk_on_stop);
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
