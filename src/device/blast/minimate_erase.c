/* A MiniMate's side of the erase gate. */
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/blast/minimate_visit.h"

#include <inttypes.h>

/* Stands in the list for whatever lies beyond a break in the chain. */
#define UNREACHABLE "the records after a break in the chain"

static char *identity_of(const struct minimate_record *record)
{
    return xasprintf("%08" PRIx32 " %" PRIu32 " %s", record->key, record->size,
                     record->fingerprint);
}

static void add_record(struct erase_plan *plan, const struct minimate_record *record)
{
    char time[MINIMATE_TIME_TEXT_SIZE];
    char name[ERASE_TEXT_SIZE];
    text_format(name, sizeof name, "%s %08" PRIx32 " (%s)",
                record->kind == MINIMATE_LOG ? "log entry" : "event", record->key,
                minimate_time_format(time, record->time, ' '));
    char *identity = identity_of(record);
    struct erase_record *planned = erase_plan_add(plan, name, identity);
    free(identity);
    planned->is_unreadable = record->problem != NULL;
    if (record->stored_id) {
        planned->copy = record->copy;
        planned->copy.path = xstrdup(record->copy.path);
    }
}

bool visit_erase_plan(const struct visit *visit, struct erase_plan *plan, struct error *error)
{
    const struct minimate_unit *unit = &visit->unit;
    if (!unit->is_listed && !unit->has_bad_chain)
        return fail_with(error, "the unit's records have not been listed; read the list first");
    *plan = (struct erase_plan){.driver = &minimate_driver, .noun = "record", .takes_all = true};
    text_copy(plan->serial, sizeof plan->serial, unit->serial);
    if (unit->status.is_monitoring)
        plan->caveat = "The unit is monitoring: what it is recording now is in no list, and may "
                       "be lost. It is safer to stop it first.";
    for (size_t i = 0; i < unit->record_count; i++)
        add_record(plan, &unit->records[i]);
    if (unit->has_bad_chain)
        erase_plan_add(plan, UNREACHABLE, UNREACHABLE)->is_unreadable = true;
    return true;
}

static void hand_over_list(struct visit *visit)
{
    const struct minimate_unit *unit = &visit->unit;
    size_t count = unit->record_count;
    char **identities = xcalloc(count + 1, sizeof *identities);
    for (size_t i = 0; i < count; i++)
        identities[i] = identity_of(&unit->records[i]);
    if (unit->has_bad_chain)
        identities[count++] = xstrdup(UNREACHABLE);
    erase_listed(visit->gate, unit->serial, (const char *const *)identities, count);
    while (count > 0)
        free(identities[--count]);
    free(identities);
}

static void read_mode(struct visit *visit)
{
    if (visit->unit.status.is_monitoring)
        visit_perform(visit, SCRIPT_TRY_SETUP);
    else
        visit_next(visit);
}

/* A histogram can have been running for days, and may be in no list until it ends. */
static void check_mode(struct visit *visit)
{
    const struct minimate_block *setup = visit_slot(visit, SLOT_SETUP);
    enum minimate_mode mode = minimate_setup_read(setup->bytes, setup->size).mode;
    if (visit->unit.status.is_monitoring &&
        (mode == MINIMATE_HISTOGRAM_ONLY || mode == MINIMATE_HISTOGRAM_COMBO))
        visit_end(visit, false, "%s is recording a histogram; stop it, and download again",
                  visit->unit.serial);
    else
        visit_next(visit);
}

/* A record that is missing from a list that breaks off may still be there. */
static void check_whole(struct visit *visit)
{
    if (visit->unit.has_bad_chain)
        visit_end(visit, false, "%s", visit->session.problem);
    else
        visit_next(visit);
}

static void list_afresh(void *context)
{
    static visit_stage *const before[] = {visit_greet, read_mode, check_mode, visit_list,
                                          hand_over_list};
    static visit_stage *const after[] = {visit_greet, visit_list, check_whole, hand_over_list};
    struct visit *visit = context;
    visit_run(visit, erase_was_sent(visit->gate) ? after : before);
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
    uint32_t last_key = visit->unit.has_bad_chain ? UINT32_MAX : 0;
    for (size_t i = 0; i < visit->unit.record_count; i++)
        last_key = visit->unit.records[i].key > last_key ? visit->unit.records[i].key : last_key;
    visit->is_committed = true;
    visit->erased_live = visit->unit.status.is_monitoring;
    visit_doing(visit, "erasing");
    minimate_erase_all(&visit->session, last_key, monotonic_us());
    visit_await(visit, after_erasing);
}

static void on_finished(void *context, bool ok, const char *outcome)
{
    struct visit *visit = context;
    visit->gate = NULL;
    visit_end(visit, ok, "%s%s", outcome, ok && visit->erased_live ? "; " ERASED_LIVE : "");
}

void visit_erase(struct visit *visit, struct erase_plan *plan)
{
    const struct eraser eraser = {
        .list = list_afresh, .erase = send_erase, .finished = on_finished, .context = visit};
    visit_open_task(visit, MINIMATE_ERASE);
    visit_doing(visit, "checking the copies");
    visit->gate = erase_begin(visit->host.hub, plan, &eraser);
}
