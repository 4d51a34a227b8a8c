/* A MiniMate's side of the erase gate. */
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/erase_log.h"
#include "src/device/minimate/client.h"
#include "src/store/events.h"

#include <inttypes.h>

#define SAMPLES_NOTE                                                                             \
    "the samples do not match the unit's own peaks, so the copy is verified by two equal reads " \
    "in pieces of different sizes"

/* A log entry's bytes are its header, which every list reads again. */
static enum record_proof proof_of(const struct minimate_record *record)
{
    if (record->problem)
        return record->blame == BLAME_UNIT ? PROOF_UNREADABLE : PROOF_NONE;
    return record->stored_id && (record->kind == MINIMATE_LOG || record->is_proven) ? PROOF_HELD
                                                                                    : PROOF_NONE;
}

static void add_record(struct record_list *list, const struct minimate_record *record)
{
    const bool is_log = record->kind == MINIMATE_LOG;
    char time[MINIMATE_TIME_TEXT_SIZE];
    char key[RECORD_NAME_SIZE], name[RECORD_NAME_SIZE], identity[RECORD_TEXT_SIZE];
    text_format(key, sizeof key, "%08" PRIx32, record->key);
    text_format(name, sizeof name, "%s %s (%s)", is_log ? "log entry" : "event", key,
                minimate_time_format(time, record->time, ' '));
    text_format(identity, sizeof identity, "%s %" PRIu32 " %s", key, record->size,
                record->fingerprint);
    struct listed_record *listed = record_list_add(list, name, key, identity);
    /* Without its summary an event has no time, and cannot be told from another at its key. */
    if (record->time.year)
        text_copy(listed->origin, sizeof listed->origin, record->fingerprint);
    listed->proof = proof_of(record);
    if (record->stored_id || listed->proof == PROOF_UNREADABLE)
        record_set_copy(listed, &record->copy);
    if (record->problem)
        text_copy(listed->note, sizeof listed->note, record->problem);
    else if (record->stored_id && !is_log && !record->samples_match)
        text_copy(listed->note, sizeof listed->note, SAMPLES_NOTE);
}

static bool note_gone(void *store, const struct erasure *erasure, struct error *error)
{
    return events_note_gone(store, erasure->file, error);
}

static struct record_list list_of(const struct visit *visit)
{
    const struct minimate_unit *unit = &visit->unit;
    struct record_list list = {
        .driver = &minimate_driver, .gone = note_gone, .context = visit->host.hub->store};
    text_copy(list.serial, sizeof list.serial, unit->serial);
    for (size_t i = 0; i < unit->record_count; i++)
        add_record(&list, &unit->records[i]);
    if (*unit->gap)
        record_list_add_gap(&list, unit->gap);
    return list;
}

void visit_settle_log(struct visit *visit)
{
    struct hub *hub = visit->host.hub;
    if (!erase_log_is_open(hub->store, &minimate_driver, visit->unit.serial))
        return;
    struct record_list list = list_of(visit);
    erase_log_take_list(hub, &list);
    record_list_free(&list);
}

bool visit_erase_plan(const struct visit *visit, struct erase_plan *plan, struct error *error)
{
    const struct minimate_unit *unit = &visit->unit;
    if (!unit->is_listed && !*unit->gap)
        return fail_with(error, "the unit's records have not been listed; read the list first");
    *plan = (struct erase_plan){.list = list_of(visit), .noun = "record", .takes_all = true};
    if (unit->status.is_monitoring)
        plan->caveat = "The unit is monitoring: what it is recording now is in no list, and may "
                       "be lost. It is safer to stop it first.";
    return true;
}

static void hand_over_list(struct visit *visit)
{
    struct record_list list = list_of(visit);
    visit->activity.progress = NULL;
    visit->listed_opens = link_status(*visit->host.link)->opens;
    erase_listed(visit->gate, &list, false);
}

/* The gate writes to its log at every list. */
static void await_store(struct visit *visit)
{
    static const struct visit_errand errand = {.sequel = visit_next, .stores = true};
    if (store_is_locked(visit->host.hub->store))
        visit_run_errand(visit, &errand);
    else
        visit_next(visit);
}

static void read_mode(struct visit *visit)
{
    if (visit->unit.status.is_monitoring)
        visit_perform(visit, SCRIPT_SETUP);
    else
        visit_next(visit);
}

/* A histogram can have been running for days, and may be in no list until it ends. */
static void check_mode(struct visit *visit)
{
    const struct minimate_block *setup = visit_slot(visit, SLOT_SETUP);
    enum minimate_mode mode = minimate_setup_read(setup->bytes, setup->size).mode;
    if (!visit->unit.status.is_monitoring || mode == MINIMATE_SINGLE_SHOT ||
        mode == MINIMATE_CONTINUOUS)
        visit_next(visit);
    else
        visit_end(visit, false, "%s %s; stop it, and download again", visit->unit.serial,
                  mode == MINIMATE_MODE_UNKNOWN
                      ? "is monitoring in a mode that is not known, which may be a histogram"
                      : "is recording a histogram");
}

static void list_afresh(void *context)
{
    static visit_stage *const before[] = {visit_greet, read_mode,   check_mode,
                                          visit_list,  await_store, hand_over_list};
    static visit_stage *const after[] = {visit_greet, visit_list, await_store, hand_over_list};
    struct visit *visit = context;
    visit_run(visit, erase_was_sent(visit->gate) ? after : before);
}

static void prove(void *context, const struct erase_plan *plan)
{
    static visit_stage *const stages[] = {visit_greet, visit_prove, await_store, hand_over_list};
    (void)plan;
    visit_walk_reset(context, true);
    visit_run(context, stages);
}

static void after_erasing(struct visit *visit)
{
    visit->is_committed = false;
    erase_sent(visit->gate, visit->session.state == SESSION_DONE ? NULL : visit->session.problem);
}

static void send_erase(void *context, const struct erase_plan *plan)
{
    (void)plan;
    struct visit *visit = context;
    if (!visit->is_open || link_status(*visit->host.link)->opens != visit->listed_opens) {
        erase_declined(visit->gate, 0);
        erase_sent(visit->gate, "the link was lost");
        return;
    }
    visit->is_committed = true;
    visit->erased_live = visit->unit.status.is_monitoring;
    visit_doing(visit, "erasing");
    minimate_erase_all(&visit->session, visit->unit.range, monotonic_us());
    visit_await(visit, after_erasing);
}

static void on_finished(void *context, bool ok, const char *outcome, struct erase_plan *plan)
{
    struct visit *visit = context;
    struct minimate_activity *activity = &visit->activity;
    activity->erased = erase_plan_count(plan, ERASURE_DONE);
    activity->kept = erase_plan_count(plan, ERASURE_KEPT);
    activity->unconfirmed = erase_plan_count(plan, ERASURE_UNCONFIRMED);
    erase_plan_free(plan);
    visit->gate = NULL;
    visit_end(visit, ok, "%s%s", outcome, ok && visit->erased_live ? "; " ERASED_LIVE : "");
}

void visit_erase(struct visit *visit, struct erase_plan *plan)
{
    const struct eraser eraser = {.list = list_afresh,
                                  .prove = prove,
                                  .erase = send_erase,
                                  .finished = on_finished,
                                  .context = visit};
    visit_open_task(visit, MINIMATE_ERASE);
    visit_walk_reset(visit, false);
    visit_doing(visit, "checking the copies");
    visit->gate = erase_begin(visit->host.hub, plan, &eraser);
}
