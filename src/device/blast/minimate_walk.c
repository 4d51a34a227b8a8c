/* The stages that walk a MiniMate's records: to list them, to tell their kinds, or to download.
 * A walk brings the last list up to date in place, so one that starts over forgets nothing. */
#include "proto/minimate/walk.h"
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/blast/minimate_keep.h"
#include "src/device/blast/minimate_visit.h"
#include "src/store/event_filter.h"

enum {
    ATTEMPTS_MAX = 3
};

enum purpose {
    LISTING,
    SURVEYING,
    DOWNLOADING
};

struct visit_walk {
    enum purpose purpose;
    size_t capacity, index;
    struct keeping keeping;
    bool reads_fail; /* the last event tried had to be given up */
    uint64_t fetched_bytes, passed_bytes;
};

static visit_stage on_stop;

static struct minimate_record *current(const struct visit *visit)
{
    return &visit->unit.records[visit->walk->index];
}

static void cut_list(struct minimate_unit *unit, size_t count)
{
    while (unit->record_count > count)
        free(unit->records[--unit->record_count].copy.path);
}

void visit_walk_free(struct visit *visit)
{
    cut_list(&visit->unit, 0);
    free(visit->unit.records);
    visit->unit.records = NULL;
    if (visit->walk)
        free(visit->walk->keeping.record.copy.path);
    free(visit->walk);
    visit->walk = NULL;
}

void visit_walk_reset(struct visit *visit)
{
    if (!visit->walk)
        return;
    visit->walk->reads_fail = false;
    visit->walk->fetched_bytes = 0;
    for (size_t i = 0; visit->activity.task == MINIMATE_DOWNLOAD && i < visit->unit.record_count;
         i++) {
        struct minimate_record *record = &visit->unit.records[i];
        record->is_fresh = false;
        record->problem = NULL;
        record->attempts = 0;
        record->furthest = 0;
    }
}

size_t visit_new_count(const struct visit *visit)
{
    size_t count = 0;
    for (size_t i = 0; i < visit->unit.record_count; i++)
        count += visit->unit.records[i].stored_id == 0;
    return count;
}

struct visit_haul visit_haul(const struct visit *visit)
{
    struct visit_haul haul = {0};
    for (size_t i = 0; i < visit->unit.record_count; i++) {
        const struct minimate_record *record = &visit->unit.records[i];
        haul.intervals += record->is_fresh && record->kind == MINIMATE_LOG;
        haul.events += record->is_fresh && record->kind != MINIMATE_LOG;
    }
    return haul;
}

/* What is left to fetch is not known until it has been walked, but the memory in use bounds it. */
void visit_walk_show_progress(struct visit *visit)
{
    const struct visit_walk *walk = visit->walk;
    const struct minimate_status *status = &visit->unit.status;
    const struct minimate_image *image = &visit->session.image;
    if (walk->purpose != DOWNLOADING)
        return;
    int64_t used = (int64_t)status->memory_total - status->memory_free;
    int64_t left = used - (int64_t)walk->passed_bytes;
    visit->progress.total_bytes =
        walk->fetched_bytes + (uint64_t)(left > image->total ? left : image->total);
    if (progress_update(&visit->progress, walk->fetched_bytes + image->size, monotonic_us()))
        visit->host.hub->changed |= TOPIC_BLAST | TOPIC_STATUS;
}

static void walk_on(struct visit *visit)
{
    visit->walk->passed_bytes += current(visit)->size;
    visit->walk->index++;
    minimate_walk_on(&visit->session, monotonic_us());
    visit_await(visit, on_stop);
}

static struct event_bytes bytes_in(const struct visit *visit, enum minimate_slot slot)
{
    return (struct event_bytes){visit_slot(visit, slot)->bytes, visit_slot(visit, slot)->size};
}

/* A job works on a record of its own, as the pane may read the list meanwhile. */
static struct keeping *lend_record(struct visit *visit)
{
    struct keeping *keeping = &visit->walk->keeping;
    free(keeping->record.copy.path);
    *keeping = (struct keeping){
        .data_folder = visit->data_folder,
        .record = *current(visit),
        .facts = {.key = current(visit)->key,
                  .identity = bytes_in(visit, SLOT_IDENTITY),
                  .setup = bytes_in(visit, SLOT_SETUP),
                  .header = bytes_in(visit, SLOT_HEADER),
                  .summary = bytes_in(visit, SLOT_SUMMARY),
                  .image = {visit->session.image.bytes, visit->session.image.size}},
    };
    keeping->record.copy = (struct copy){0};
    text_copy(keeping->facts.serial, sizeof keeping->facts.serial, visit->unit.serial);
    return keeping;
}

static void take_record_back(struct visit *visit)
{
    struct minimate_record *lent = &visit->walk->keeping.record;
    free(current(visit)->copy.path);
    *current(visit) = *lent;
    lent->copy.path = NULL;
    visit->host.hub->changed |= TOPIC_BLAST;
}

static void write_record(struct visit *visit)
{
    visit->errand_failed = !keep_write(&visit->walk->keeping, &visit->errand_error);
}

static void enter_record(struct visit *visit)
{
    visit->errand_failed =
        !keep_enter(&visit->walk->keeping, visit->host.hub->store, &visit->errand_error);
    if (visit->errand_failed)
        return;
    take_record_back(visit);
    visit->losses = 0;
    visit_note_stored(visit);
}

static void store_record(struct visit *visit)
{
    static const struct visit_errand errand = {write_record, enter_record, walk_on};
    lend_record(visit);
    visit_run_errand(visit, &errand);
}

static void read_event(struct visit *visit)
{
    const struct minimate_record *record = current(visit);
    bool is_download = visit->walk->purpose == DOWNLOADING;
    char time[MINIMATE_TIME_TEXT_SIZE];
    visit_doing(visit, "event %s", minimate_time_format(time, record->time, ' '));
    if (is_download && !visit->progress.is_active)
        progress_start(&visit->progress, "", 0, monotonic_us());
    if (is_download) {
        text_copy(visit->progress.subject, sizeof visit->progress.subject, visit->activity.doing);
        visit->activity.progress = &visit->progress;
    }
    minimate_walk_read(&visit->session, !is_download, record->attempts, monotonic_us());
    visit_await(visit, on_stop);
}

static void decide(struct visit *visit)
{
    struct minimate_record *record = current(visit);
    const struct visit_walk *walk = visit->walk;
    bool is_wanted =
        walk->purpose == DOWNLOADING ||
        (walk->purpose == SURVEYING && record->kind == MINIMATE_EVENT && !walk->reads_fail);
    bool lacks_summary = record->kind != MINIMATE_LOG && !visit_slot(visit, SLOT_SUMMARY)->size;
    if (walk->purpose == DOWNLOADING && lacks_summary)
        record->problem = "the unit does not give its summary";
    if (record->stored_id || record->problem || lacks_summary || !is_wanted)
        walk_on(visit);
    else if (record->kind == MINIMATE_LOG)
        store_record(visit);
    else
        read_event(visit);
}

static void list_record(struct visit *visit)
{
    const struct minimate_session *session = &visit->session;
    struct minimate_unit *unit = &visit->unit;
    struct event_bytes header = bytes_in(visit, SLOT_HEADER);
    struct event_bytes summary = bytes_in(visit, SLOT_SUMMARY);
    struct minimate_record record = {
        .key = session->runner.key,
        .size = session->walk.size,
        .kind = session->walk.is_log ? MINIMATE_LOG : MINIMATE_EVENT,
        .summary = minimate_summary_read(summary.bytes, summary.size),
        .entry = minimate_log_entry_read(header.bytes, session->walk.is_log ? header.size : 0),
    };
    record.time = session->walk.is_log ? record.entry.start : record.summary.time;
    keep_fingerprint(record.fingerprint, summary.size ? summary : header);
    if (visit->walk->index < unit->record_count && current(visit)->key == record.key &&
        current(visit)->size == record.size &&
        strcmp(current(visit)->fingerprint, record.fingerprint) == 0)
        return;
    cut_list(unit, visit->walk->index);
    unit->records =
        xgrow(unit->records, &visit->walk->capacity, unit->record_count + 1, sizeof record);
    unit->records[unit->record_count++] = record;
}

static void check_copy(struct visit *visit)
{
    keep_check(&visit->walk->keeping);
}

static void check_damaged(struct visit *visit)
{
    keep_check_damaged(&visit->walk->keeping);
}

static void on_record(struct visit *visit)
{
    static const struct visit_errand stored = {check_copy, take_record_back, decide};
    static const struct visit_errand damaged = {check_damaged, take_record_back, decide};
    struct error why;
    list_record(visit);
    visit_doing(visit, "listing record %zu", visit->walk->index + 1);
    struct keeping *keeping = lend_record(visit);
    if (!keep_look_up(keeping, visit->host.hub->store, &why)) {
        visit_end(visit, false, "%s", why.text);
    } else if (keeping->record.stored_id) {
        keeping->record.problem = NULL;
        visit_run_errand(visit, &stored);
    } else if (visit->host.is_call && !keeping->record.problem) {
        /* A unit may call every 30 s, and would send the same flawed bytes each time. */
        visit_run_errand(visit, &damaged);
    } else {
        if (!keeping->record.problem)
            take_record_back(visit);
        decide(visit);
    }
}

static void on_image(struct visit *visit)
{
    const struct minimate_image *image = &visit->session.image;
    struct minimate_record *record = current(visit);
    bool is_download = visit->walk->purpose == DOWNLOADING;
    record->kind = image->kind;
    if (is_download) {
        record->problem = image->flaw;
        visit->walk->reads_fail = false;
        visit->walk->fetched_bytes += image->size;
    }
    if (is_download && image->size > 0)
        store_record(visit);
    else
        walk_on(visit);
}

/* Once one event has been given up the next get a single try, unless the user may then be
 * offered to destroy them. */
static int attempts_allowed(const struct visit *visit)
{
    const struct hub *hub = visit->host.hub;
    bool may_destroy = !visit->host.is_call &&
                       (hub->is_console || (settings_find(hub->settings, "destroy-unreadable") &&
                                            settings_on(hub->settings, "destroy-unreadable")));
    return visit->walk->reads_fail && !current(visit)->furthest && !may_destroy ? 1 : ATTEMPTS_MAX;
}

bool visit_walk_blame_event(struct visit *visit)
{
    if (!visit->session.is_reading)
        return false;
    struct visit_walk *walk = visit->walk;
    struct minimate_record *record = current(visit);
    if (walk->purpose == SURVEYING) {
        walk->reads_fail = ++record->attempts > 1;
        return true;
    }
    if (visit->session.image.size > record->furthest) {
        record->furthest = visit->session.image.size;
        record->attempts = 0;
    }
    if (++record->attempts >= attempts_allowed(visit)) {
        record->problem = visit->session.runner.exchange.progress == MINIMATE_GARBLED
                              ? "the same part of it keeps arriving damaged"
                              : "the unit stops answering when it is read";
        walk->reads_fail = true;
    }
    return true;
}

static void on_stop(struct visit *visit)
{
    enum minimate_state state = visit->session.state;
    if (state == SESSION_AT_RECORD) {
        on_record(visit);
    } else if (state == SESSION_HAS_IMAGE) {
        on_image(visit);
    } else if (state == SESSION_READ_FAILED) {
        visit_walk_blame_event(visit);
        visit_start_over(visit);
    } else if (visit_went_well(visit)) {
        cut_list(&visit->unit, visit->walk->index);
        visit->unit.has_bad_chain = state == SESSION_BAD_CHAIN;
        visit->unit.is_listed = state == SESSION_DONE;
        visit_next(visit);
    }
}

/* Whether the oldest event is likely to be read. */
static bool expects_new(const struct visit *visit)
{
    const struct minimate_unit *unit = &visit->unit;
    for (size_t i = 0; i < unit->record_count; i++)
        if (unit->records[i].kind != MINIMATE_LOG)
            return !unit->records[i].stored_id && !unit->records[i].problem;
    struct event_filter filter = {0};
    struct id_list stored = {0};
    text_copy(filter.serial, sizeof filter.serial, unit->serial);
    events_select(visit->host.hub->store, &filter, EVENTS_NEWEST_FIRST, &stored, NULL);
    free(stored.ids);
    return stored.count == 0;
}

static void begin_walk(struct visit *visit, enum purpose purpose)
{
    if (!visit->walk)
        visit->walk = xcalloc(1, sizeof *visit->walk);
    visit->walk->purpose = purpose;
    visit->walk->index = visit->walk->passed_bytes = 0;
    visit->unit.is_listed = visit->unit.has_bad_chain = false;
    visit_doing(visit, "listing");
    minimate_walk_begin(&visit->session, purpose == DOWNLOADING && expects_new(visit),
                        monotonic_us());
    visit_await(visit, on_stop);
}

void visit_list(struct visit *visit)
{
    begin_walk(visit, LISTING);
}

void visit_survey(struct visit *visit)
{
    begin_walk(visit, SURVEYING);
}

void visit_download(struct visit *visit)
{
    begin_walk(visit, DOWNLOADING);
}
