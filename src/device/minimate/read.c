/* The reading of one event during a walk: trying again, reading until its bytes are settled,
 * storing them, and telling a unit that refuses from a link that fails. */
#include "proto/minimate/walk.h"
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/minimate/walk.h"

enum {
    ATTEMPTS_MAX = 3
};

/* What is left to fetch is not known until it has been walked, but the memory in use bounds it. */
void visit_show_progress(struct visit *visit)
{
    const struct visit_walk *walk = visit->walk;
    const struct minimate_status *status = &visit->unit.status;
    const struct minimate_image *image = &visit->session.image;
    if (walk->purpose < WALK_DOWNLOADING)
        return;
    int64_t used = (int64_t)status->memory_total - status->memory_free;
    int64_t left = used - (int64_t)walk->passed_bytes;
    visit->progress.total_bytes =
        walk->fetched_bytes + (uint64_t)(left > image->total ? left : image->total);
    if (progress_update(&visit->progress, walk->fetched_bytes + image->size, monotonic_us()))
        visit->host.hub->changed |= TOPIC_BLAST | TOPIC_STATUS;
}

static void write_record(struct visit *visit)
{
    visit->errand_failed = !keep_write(&visit->walk->keeping, &visit->errand_error);
}

static void enter_record(struct visit *visit)
{
    const struct stored_event *event = &visit->walk->keeping.event;
    visit->errand_failed =
        !keep_enter(&visit->walk->keeping, visit->host.hub->store, &visit->errand_error);
    if (visit->errand_failed)
        return;
    if (event->twin_of && !walk_current(visit)->problem) {
        visit->twins++;
        hub_notice(visit->host.hub, NOTICE_WARNING, "%s: " TWIN_WARNING ": events %lld and %lld",
                   event->serial, (long long)event->twin_of, (long long)event->id);
    }
    walk_take_record_back(visit);
    visit->losses = 0;
    visit_note_stored(visit);
}

void walk_store_record(struct visit *visit)
{
    static const struct visit_errand errand = {write_record, enter_record, walk_decide, true};
    walk_lend_record(visit)->piece = visit->session.image.piece;
    visit_run_errand(visit, &errand);
}

static enum minimate_piece other_piece(unsigned piece)
{
    return piece == MINIMATE_SMALL_PIECE ? MINIMATE_LARGE_PIECE : MINIMATE_SMALL_PIECE;
}

/* Samples that match the unit's own peaks show that their pieces were addressed rightly. Without
 * that, only pieces of another size can. */
static enum minimate_piece wanted_piece(const struct visit_walk *walk)
{
    const struct readings *readings = &walk->readings;
    for (size_t i = 0; i < readings->count; i++)
        if (readings->made[i].is_plausible)
            return readings->made[i].way;
    return readings->count > 0 ? other_piece(readings->made[readings->count - 1].way)
                               : walk->usual_piece;
}

static void begin_read(struct visit *visit)
{
    struct visit_walk *walk = visit->walk;
    const struct minimate_record *record = walk_current(visit);
    const bool is_whole = walk->purpose >= WALK_DOWNLOADING;
    const enum minimate_piece piece = wanted_piece(walk);
    char time[MINIMATE_TIME_TEXT_SIZE];
    visit_doing(visit, "%s %s", walk->readings.count > 0 ? "checking event" : "event",
                minimate_time_format(time, record->time, ' '));
    if (is_whole && !visit->progress.is_active)
        progress_start(&visit->progress, "", 0, monotonic_us());
    if (is_whole) {
        text_copy(visit->progress.subject, sizeof visit->progress.subject, visit->activity.doing);
        visit->activity.progress = &visit->progress;
    }
    /* A unit may know only one of the two sizes. */
    walk->is_last_resort = record->furthest == 0 && record->silences == ATTEMPTS_MAX - 1;
    minimate_walk_read(&visit->session, !is_whole,
                       walk->is_last_resort ? other_piece(piece) : piece, monotonic_us());
    visit_await(visit, walk_on_stop);
}

static void examine_copy(struct visit *visit)
{
    visit->errand_failed = !keep_examine_copy(&visit->walk->keeping, &visit->errand_error);
}

static void count_copy_as_read(struct visit *visit)
{
    readings_add(&visit->walk->readings, &visit->walk->keeping.reading);
    begin_read(visit);
}

void walk_read_event(struct visit *visit)
{
    static const struct visit_errand errand = {examine_copy, NULL, count_copy_as_read, false};
    struct visit_walk *walk = visit->walk;
    if (walk->readings_index != walk->index)
        walk->readings.count = 0;
    walk->readings_index = walk->index;
    if (!walk_current(visit)->stored_id || walk->readings.count > 0)
        begin_read(visit);
    else if (keep_look_up(walk_lend_record(visit), visit->host.hub->store, &visit->errand_error))
        visit_run_errand(visit, &errand);
    else
        visit_end(visit, false, "%s", visit->errand_error.text);
}

/* The bytes that came last are kept apart from the events. */
static void condemn(struct visit *visit, const char *problem, enum minimate_blame blame)
{
    walk_current(visit)->problem = problem;
    walk_current(visit)->blame = blame;
    walk_store_record(visit);
}

static void note_proof(struct visit *visit)
{
    struct keeping *keeping = walk_lend_record(visit);
    struct error why;
    if (keep_note_proof(keeping, visit->host.hub->store, &why)) {
        walk_take_record_back(visit);
        walk_on(visit);
    } else {
        visit_end(visit, false, "%s", why.text);
    }
}

static void examine_image(struct visit *visit)
{
    keep_examine_image(&visit->walk->keeping);
}

static void weigh_reading(struct visit *visit)
{
    struct visit_walk *walk = visit->walk;
    struct minimate_record *record = walk_current(visit);
    struct reading *reading = &walk->keeping.reading;
    const char *flaw = visit->session.image.flaw;
    /* A flaw that two reads agree on is the unit's, whatever the samples. */
    reading->is_plausible |= flaw != NULL;
    const enum readings_verdict verdict = readings_add(&walk->readings, reading);
    if (verdict == READINGS_PROVEN && flaw) {
        condemn(visit, flaw, BLAME_UNIT);
    } else if (verdict == READINGS_PROVEN) {
        record->is_proven = true;
        (strcmp(reading->sha256, walk->readings.made[0].sha256) == 0 ? note_proof
                                                                     : walk_store_record)(visit);
    } else if (verdict == READINGS_SPLIT) {
        condemn(visit, "its bytes differ with the size of the pieces that are read", BLAME_UNIT);
    } else if (walk->is_last_resort && readings_end_in_repeat(&walk->readings)) {
        condemn(visit, "its samples do not match its peaks, and only one size of piece is answered",
                BLAME_UNIT_UNLESS_LINK);
    } else if (verdict == READINGS_UNSETTLED) {
        record->problem = "no two reads of it are equal";
        walk_on(visit);
    } else {
        begin_read(visit);
    }
}

static bool summary_has_changed(const struct visit *visit)
{
    char fingerprint[SHA256_TEXT_SIZE];
    keep_fingerprint(fingerprint, walk_bytes_in(visit, SLOT_SUMMARY));
    return strcmp(fingerprint, walk_current(visit)->fingerprint) != 0;
}

/* Once one event has been given up the next get a single try, unless the user may then be
 * offered to destroy them. */
static int attempts_allowed(const struct visit *visit)
{
    const struct hub *hub = visit->host.hub;
    bool may_destroy = !visit->host.is_call &&
                       (hub->is_console || (settings_find(hub->settings, "destroy-unreadable") &&
                                            settings_on(hub->settings, "destroy-unreadable")));
    return visit->walk->reads_fail && !walk_current(visit)->furthest && !may_destroy ? 1
                                                                                     : ATTEMPTS_MAX;
}

static void count_attempt(struct visit *visit, bool met_silence)
{
    struct minimate_record *record = walk_current(visit);
    record->silences += met_silence;
    if (++record->attempts < attempts_allowed(visit))
        return;
    visit->walk->reads_fail = true;
    record->blame = record->silences == ATTEMPTS_MAX ? BLAME_UNIT_UNLESS_LINK : BLAME_LINK;
    record->problem = record->silences == record->attempts
                          ? "the unit stops answering when it is read"
                          : "the link keeps failing while it is read";
}

void walk_take_image(struct visit *visit)
{
    static const struct visit_errand errand = {examine_image, NULL, weigh_reading, true};
    struct visit_walk *walk = visit->walk;
    const struct minimate_image *image = &visit->session.image;
    struct minimate_record *record = walk_current(visit);
    if (image->kind != MINIMATE_EVENT)
        record->kind = image->kind;
    if (walk->purpose < WALK_DOWNLOADING) {
        walk_on(visit);
        return;
    }
    /* The arming reads the summary again, and the event is stored under that one. */
    if (summary_has_changed(visit)) {
        count_attempt(visit, false);
        visit_start_over(visit);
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
        walk_store_record(visit);
    } else {
        walk_lend_record(visit)->piece = image->piece;
        visit_run_errand(visit, &errand);
    }
}

bool visit_blame_event(struct visit *visit)
{
    const struct minimate_session *session = &visit->session;
    if (!session->is_reading)
        return false;
    struct minimate_record *record = walk_current(visit);
    const uint8_t command = session->runner.exchange.request.command;
    if (visit->walk->purpose == WALK_SURVEYING) {
        visit->walk->reads_fail = ++record->attempts > 1;
        return true;
    }
    if (session->image.size > record->furthest) {
        record->furthest = session->image.size;
        record->attempts = record->silences = 0;
    }
    count_attempt(visit, session->state == SESSION_READ_FAILED &&
                             minimate_met_silence(&session->runner.exchange) &&
                             session->image.size == record->furthest &&
                             (command == MINIMATE_READ_MEMORY || command == MINIMATE_READ_SUMMARY));
    return true;
}
