#include "src/device/minimate/read.h"

#include "proto/minimate/walk.h"
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/store/transaction.h"

enum {
    ATTEMPTS_MAX = 3
};

/* What is left to fetch is not known until it has been walked, but the memory in use bounds it. */
void client_show_progress(struct minimate_client *client)
{
    const struct record_walk *walk = client->walk;
    const struct minimate_status *status = &client->unit.status;
    const struct minimate_image *image = &client->session.image;
    if (walk->purpose < WALK_DOWNLOADING)
        return;
    int64_t used = (int64_t)status->memory_total - status->memory_free;
    int64_t left = used - (int64_t)walk->passed_bytes;
    client->task.progress.total_bytes =
        walk->fetched_bytes + (uint64_t)(left > image->total ? left : image->total);
    task_set_done_bytes(&client->task, walk->fetched_bytes + image->size);
}

static void write_record(struct minimate_client *client)
{
    client->job_failed = !pending_write(&client->walk->pending, &client->job_error);
}

static void enter_record(struct minimate_client *client)
{
    const struct stored_event *event = &client->walk->pending.event;
    struct store *store = client->host.device->app->store;
    struct pending_record *pending = &client->walk->pending;
    struct error *error = &client->job_error;
    const bool is_event = pending->record.kind != MINIMATE_LOG && !pending->record.problem;
    const int64_t call_id = client->host.call_id ? *client->host.call_id : 0;
    const bool ok = store_begin(store, error) && pending_enter(pending, store, error) &&
                    (!is_event || alerts_judge_event(client->host.alerts, event, call_id, error));
    client->job_failed = !store_end(store, ok, error);
    if (client->job_failed)
        return;
    if (event->twin_of && !walk_current(client)->problem) {
        client->twins++;
        app_notice(client->host.device->app, NOTICE_WARNING,
                   "%s: " TWIN_WARNING ": events %lld and %lld", event->serial,
                   (long long)event->twin_of, (long long)event->id);
    }
    walk_take_record_back(client);
    client->losses = 0;
    client_note_stored(client);
}

static void decide(struct minimate_client *client)
{
    client->walk->decide(client);
}

void walk_store_record(struct minimate_client *client)
{
    static const struct minimate_job steps = {write_record, enter_record, decide, true};
    walk_lend_record(client)->piece = client->session.image.piece;
    client_run_job(client, &steps);
}

static enum minimate_piece other_piece(unsigned piece)
{
    return piece == MINIMATE_SMALL_PIECE ? MINIMATE_LARGE_PIECE : MINIMATE_SMALL_PIECE;
}

/* Samples that match the unit's own peaks show that their pieces were addressed rightly. Without
 * that, only pieces of another size can. */
static enum minimate_piece wanted_piece(const struct record_walk *walk)
{
    const struct readings *readings = &walk->readings;
    for (size_t i = 0; i < readings->count; i++)
        if (readings->made[i].is_plausible)
            return readings->made[i].way;
    return readings->count > 0 ? other_piece(readings->made[readings->count - 1].way)
                               : walk->usual_piece;
}

static void begin_read(struct minimate_client *client)
{
    struct record_walk *walk = client->walk;
    const struct minimate_record *record = walk_current(client);
    const bool is_whole = walk->purpose >= WALK_DOWNLOADING;
    const enum minimate_piece piece = wanted_piece(walk);
    char time[MINIMATE_TIME_TEXT_SIZE];
    task_doing(&client->task, "%s %s", walk->readings.count > 0 ? "checking event" : "event",
               minimate_time_format(time, record->time, ' '));
    if (is_whole && !client->task.progress.is_active)
        progress_start(&client->task.progress, "", 0, monotonic_us());
    if (is_whole)
        text_copy(client->task.progress.subject, sizeof client->task.progress.subject,
                  client->task.doing);
    /* A unit may know only one of the two sizes. */
    walk->is_last_resort = record->furthest == 0 && record->silences == ATTEMPTS_MAX - 1;
    minimate_walk_read(&client->session, !is_whole,
                       walk->is_last_resort ? other_piece(piece) : piece, monotonic_us());
    client_await(client, walk->on_stop);
}

static void examine_copy(struct minimate_client *client)
{
    client->job_failed = !pending_examine_copy(&client->walk->pending, &client->job_error);
}

static void count_copy_as_read(struct minimate_client *client)
{
    readings_add(&client->walk->readings, &client->walk->pending.reading);
    begin_read(client);
}

void walk_read_event(struct minimate_client *client)
{
    static const struct minimate_job steps = {examine_copy, NULL, count_copy_as_read, false};
    struct record_walk *walk = client->walk;
    if (walk->readings_index != walk->index)
        walk->readings.count = 0;
    walk->readings_index = walk->index;
    if (!walk_current(client)->stored_id || walk->readings.count > 0)
        begin_read(client);
    else if (pending_look_up(walk_lend_record(client), client->host.device->app->store,
                             &client->job_error))
        client_run_job(client, &steps);
    else
        client_end(client, false, "%s", client->job_error.text);
}

/* The bytes that came last are kept apart from the events. */
static void condemn(struct minimate_client *client, const char *problem, enum minimate_blame blame)
{
    walk_current(client)->problem = problem;
    walk_current(client)->blame = blame;
    walk_store_record(client);
}

static void note_proof(struct minimate_client *client)
{
    struct pending_record *pending = walk_lend_record(client);
    struct error why;
    if (pending_note_proof(pending, client->host.device->app->store, &why)) {
        walk_take_record_back(client);
        walk_on(client);
    } else {
        client_end(client, false, "%s", why.text);
    }
}

static void examine_image(struct minimate_client *client)
{
    pending_examine_image(&client->walk->pending);
}

static void weigh_reading(struct minimate_client *client)
{
    struct record_walk *walk = client->walk;
    struct minimate_record *record = walk_current(client);
    struct reading *reading = &walk->pending.reading;
    const char *flaw = client->session.image.flaw;
    /* A flaw that two reads agree on is the unit's, whatever the samples. */
    reading->is_plausible |= flaw != NULL;
    const enum readings_verdict verdict = readings_add(&walk->readings, reading);
    if (verdict == READINGS_PROVEN && flaw) {
        condemn(client, flaw, BLAME_UNIT);
    } else if (verdict == READINGS_PROVEN) {
        record->is_proven = true;
        (strcmp(reading->sha256, walk->readings.made[0].sha256) == 0 ? note_proof
                                                                     : walk_store_record)(client);
    } else if (verdict == READINGS_SPLIT) {
        condemn(client, "its bytes differ with the size of the pieces that are read", BLAME_UNIT);
    } else if (walk->is_last_resort && readings_end_in_repeat(&walk->readings)) {
        condemn(client,
                "its samples do not match its peaks, and only one size of piece is answered",
                BLAME_UNIT_UNLESS_LINK);
    } else if (verdict == READINGS_UNSETTLED) {
        record->problem = "no two reads of it are equal";
        walk_on(client);
    } else {
        begin_read(client);
    }
}

static bool summary_has_changed(const struct minimate_client *client)
{
    char fingerprint[SHA256_TEXT_SIZE];
    pending_fingerprint(fingerprint, walk_bytes_in(client, SLOT_SUMMARY));
    return strcmp(fingerprint, walk_current(client)->fingerprint) != 0;
}

/* Once one event has been given up the next get a single try, unless the user may then be
 * offered to destroy them. */
static int attempts_allowed(const struct minimate_client *client)
{
    const struct app *app = client->host.device->app;
    bool may_destroy =
        !client->host.is_call && (app->front_end.may_destroy_unreadable ||
                                  (settings_find(app->settings, "destroy-unreadable") &&
                                   settings_on(app->settings, "destroy-unreadable")));
    return client->walk->reads_fail && !walk_current(client)->furthest && !may_destroy
               ? 1
               : ATTEMPTS_MAX;
}

static void count_attempt(struct minimate_client *client, bool met_silence)
{
    struct minimate_record *record = walk_current(client);
    record->silences += met_silence;
    if (++record->attempts < attempts_allowed(client))
        return;
    client->walk->reads_fail = true;
    record->blame = record->silences == ATTEMPTS_MAX ? BLAME_UNIT_UNLESS_LINK : BLAME_LINK;
    record->problem = record->silences == record->attempts
                          ? "the unit stops answering when it is read"
                          : "the link keeps failing while it is read";
}

void walk_take_image(struct minimate_client *client)
{
    static const struct minimate_job steps = {examine_image, NULL, weigh_reading, true};
    struct record_walk *walk = client->walk;
    const struct minimate_image *image = &client->session.image;
    struct minimate_record *record = walk_current(client);
    if (image->kind != MINIMATE_EVENT)
        record->kind = image->kind;
    if (walk->purpose < WALK_DOWNLOADING) {
        walk_on(client);
        return;
    }
    /* The arming reads the summary again, and the event is stored under that one. */
    if (summary_has_changed(client)) {
        count_attempt(client, false);
        client_start_over(client);
        return;
    }
    record->attempts = record->silences = 0;
    record->furthest = 0;
    walk->reads_fail = false;
    walk->fetched_bytes += image->size;
    if (walk->readings.count == 0)
        walk->usual_piece = image->piece;
    if (!image->flaw && !record->stored_id) {
        walk->readings.count = 0;
        walk_store_record(client);
    } else {
        walk_lend_record(client)->piece = image->piece;
        client_run_job(client, &steps);
    }
}

bool client_blame_event(struct minimate_client *client)
{
    const struct minimate_session *session = &client->session;
    if (!session->is_reading)
        return false;
    struct minimate_record *record = walk_current(client);
    const uint8_t command = session->runner.exchange.request.command;
    if (client->walk->purpose == WALK_IDENTIFYING) {
        client->walk->reads_fail = ++record->attempts > 1;
        return true;
    }
    if (session->image.size > record->furthest) {
        record->furthest = session->image.size;
        record->attempts = record->silences = 0;
    }
    count_attempt(client,
                  session->state == SESSION_READ_FAILED &&
                      minimate_met_silence(&session->runner.exchange) &&
                      session->image.size == record->furthest &&
                      (command == MINIMATE_READ_MEMORY || command == MINIMATE_READ_SUMMARY));
    return true;
}
