/* The stages that walk a MiniMate's records. A walk brings the last list up to date in place, so
 * one that starts over forgets nothing. */
#include "src/device/minimate/walk.h"

#include "proto/minimate/walk.h"
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/store/event_filter.h"

struct minimate_record *walk_current(const struct visit *visit)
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

void visit_walk_reset(struct visit *visit, bool tries_again)
{
    struct visit_walk *walk = visit->walk;
    if (!walk)
        return;
    walk->reads_fail = false;
    walk->fetched_bytes = walk->readings.count = 0;
    walk->rounds = 0;
    for (size_t i = 0; tries_again && i < visit->unit.record_count; i++) {
        struct minimate_record *record = &visit->unit.records[i];
        record->is_fresh = false;
        record->problem = NULL;
        record->blame = BLAME_LINK;
        record->attempts = record->silences = 0;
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

void walk_on(struct visit *visit)
{
    visit->walk->passed_bytes += walk_current(visit)->size;
    visit->walk->index++;
    minimate_walk_on(&visit->session, monotonic_us());
    visit_await(visit, walk_on_stop);
}

struct event_bytes walk_bytes_in(const struct visit *visit, enum minimate_slot slot)
{
    return (struct event_bytes){visit_slot(visit, slot)->bytes, visit_slot(visit, slot)->size};
}

struct keeping *walk_lend_record(struct visit *visit)
{
    struct keeping *keeping = &visit->walk->keeping;
    free(keeping->record.copy.path);
    *keeping = (struct keeping){
        .data_folder = visit->data_folder,
        .record = *walk_current(visit),
        .facts = {.key = walk_current(visit)->key,
                  .identity = walk_bytes_in(visit, SLOT_IDENTITY),
                  .setup = walk_bytes_in(visit, SLOT_SETUP),
                  .header = walk_bytes_in(visit, SLOT_HEADER),
                  .summary = walk_bytes_in(visit, SLOT_SUMMARY),
                  .image = {visit->session.image.bytes, visit->session.image.size}},
    };
    keeping->record.copy = (struct copy){0};
    text_copy(keeping->facts.serial, sizeof keeping->facts.serial, visit->unit.serial);
    return keeping;
}

void walk_take_record_back(struct visit *visit)
{
    struct minimate_record *lent = &visit->walk->keeping.record;
    free(walk_current(visit)->copy.path);
    *walk_current(visit) = *lent;
    lent->copy.path = NULL;
    visit->host.hub->changed |= TOPIC_BLAST;
}

void walk_decide(struct visit *visit)
{
    struct minimate_record *record = walk_current(visit);
    const struct visit_walk *walk = visit->walk;
    const bool is_log = record->kind == MINIMATE_LOG;
    const bool lacks_summary = !is_log && !visit_slot(visit, SLOT_SUMMARY)->size;
    const bool is_wanted = record->stored_id
                               ? walk->purpose == WALK_PROVING && !is_log && !record->is_proven
                               : walk->purpose >= WALK_DOWNLOADING ||
                                     (walk->purpose == WALK_SURVEYING &&
                                      record->kind == MINIMATE_EVENT && !walk->reads_fail);
    if (walk->purpose >= WALK_DOWNLOADING && lacks_summary) {
        record->problem = "the unit does not give its summary";
        record->blame = minimate_met_silence(&visit->session.runner.exchange)
                            ? BLAME_UNIT_UNLESS_LINK
                            : BLAME_LINK;
    }
    if (!is_wanted || record->problem || lacks_summary)
        walk_on(visit);
    else if (is_log)
        walk_store_record(visit);
    else
        walk_read_event(visit);
}

static void list_record(struct visit *visit)
{
    const struct minimate_session *session = &visit->session;
    struct minimate_unit *unit = &visit->unit;
    struct event_bytes header = walk_bytes_in(visit, SLOT_HEADER);
    struct event_bytes summary = walk_bytes_in(visit, SLOT_SUMMARY);
    struct minimate_record record = {
        .key = session->runner.key,
        .size = session->walk.size,
        .kind = session->walk.is_log ? MINIMATE_LOG : MINIMATE_EVENT,
        .summary = minimate_summary_read(summary.bytes, summary.size),
        .entry = minimate_log_entry_read(header.bytes, session->walk.is_log ? header.size : 0),
    };
    record.time = session->walk.is_log ? record.entry.start : record.summary.time;
    keep_fingerprint(record.fingerprint, summary.size ? summary : header);
    if (visit->walk->index < unit->record_count && walk_current(visit)->key == record.key &&
        walk_current(visit)->size == record.size &&
        strcmp(walk_current(visit)->fingerprint, record.fingerprint) == 0)
        return;
    cut_list(unit, visit->walk->index);
    visit->walk->has_changed = true;
    visit->walk->readings.count = 0;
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
    static const struct visit_errand stored = {check_copy, walk_take_record_back, walk_decide,
                                               false};
    static const struct visit_errand damaged = {check_damaged, walk_take_record_back, walk_decide,
                                                false};
    struct error why;
    list_record(visit);
    visit_doing(visit, "listing record %zu", visit->walk->index + 1);
    struct keeping *keeping = walk_lend_record(visit);
    if (!keep_look_up(keeping, visit->host.hub->store, &why)) {
        visit_end(visit, false, "%s", why.text);
    } else if (keeping->record.stored_id) {
        if (!walk_current(visit)->stored_id)
            keeping->record.problem = NULL;
        visit_run_errand(visit, &stored);
    } else if (visit->host.is_call && !keeping->record.problem) {
        /* A unit may call every 30 s, and would send the same flawed bytes each time. */
        visit_run_errand(visit, &damaged);
    } else {
        if (!keeping->record.problem)
            walk_take_record_back(visit);
        walk_decide(visit);
    }
}

void walk_on_stop(struct visit *visit)
{
    enum minimate_state state = visit->session.state;
    if (visit->is_cancelled) {
        visit_cancel(visit);
    } else if (state == SESSION_AT_RECORD) {
        on_record(visit);
    } else if (state == SESSION_HAS_IMAGE) {
        walk_take_image(visit);
    } else if (state == SESSION_READ_FAILED) {
        visit_blame_event(visit);
        visit_start_over(visit);
    } else if (visit_went_well(visit)) {
        visit->walk->has_changed |= visit->walk->index < visit->unit.record_count;
        cut_list(&visit->unit, visit->walk->index);
        walk_end(visit);
    }
}

/* Whether the oldest event is likely to be read. */
static bool expects_new(const struct visit *visit)
{
    const struct minimate_unit *unit = &visit->unit;
    for (size_t i = 0; i < unit->record_count; i++) {
        const struct minimate_record *record = &unit->records[i];
        if (record->kind != MINIMATE_LOG)
            return !record->problem &&
                   (visit->walk->purpose == WALK_PROVING ? !record->is_proven : !record->stored_id);
    }
    struct event_filter filter = {0};
    struct id_list stored = {0};
    text_copy(filter.serial, sizeof filter.serial, unit->serial);
    events_select(visit->host.hub->store, &filter, EVENTS_NEWEST_FIRST, &stored, NULL);
    free(stored.ids);
    return stored.count == 0;
}

static void begin_walk(struct visit *visit, enum walk_purpose purpose)
{
    if (!visit->walk) {
        visit->walk = xcalloc(1, sizeof *visit->walk);
        visit->walk->usual_piece = MINIMATE_SMALL_PIECE;
    }
    visit->walk->purpose = purpose;
    visit->walk->index = visit->walk->passed_bytes = 0;
    visit->walk->has_changed = visit->unit.is_listed = false;
    visit->unit.gap[0] = '\0';
    visit_doing(visit, "listing");
    minimate_walk_begin(&visit->session, purpose >= WALK_DOWNLOADING && expects_new(visit),
                        monotonic_us());
    visit_await(visit, walk_on_stop);
}

void visit_list(struct visit *visit)
{
    begin_walk(visit, WALK_LISTING);
}

void visit_survey(struct visit *visit)
{
    begin_walk(visit, WALK_SURVEYING);
}

void visit_download(struct visit *visit)
{
    begin_walk(visit, WALK_DOWNLOADING);
}

void visit_prove(struct visit *visit)
{
    begin_walk(visit, WALK_PROVING);
}
