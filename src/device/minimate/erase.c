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

static struct record_list list_of(const struct minimate_client *client)
{
    const struct minimate_unit *unit = &client->unit;
    struct record_list list = {
        .driver = &minimate_driver, .gone = note_gone, .context = client->host.hub->store};
    text_copy(list.serial, sizeof list.serial, unit->serial);
    for (size_t i = 0; i < unit->record_count; i++)
        add_record(&list, &unit->records[i]);
    if (*unit->gap)
        record_list_add_gap(&list, unit->gap);
    return list;
}

void client_settle_log(struct minimate_client *client)
{
    struct hub *hub = client->host.hub;
    if (!erase_log_is_open(hub->store, &minimate_driver, client->unit.serial))
        return;
    struct record_list list = list_of(client);
    erase_log_take_list(hub, &list);
    record_list_free(&list);
}

bool client_erase_plan(const struct minimate_client *client, struct erase_plan *plan,
                       struct error *error)
{
    const struct minimate_unit *unit = &client->unit;
    if (!unit->is_listed && !*unit->gap)
        return fail_with(error, "the unit's records have not been listed; read the list first");
    *plan = (struct erase_plan){.list = list_of(client), .noun = "record", .takes_all = true};
    if (unit->status.is_monitoring)
        plan->caveat = "The unit is monitoring: what it is recording now is in no list, and may "
                       "be lost. It is safer to stop it first.";
    return true;
}

static void hand_over_list(struct minimate_client *client)
{
    struct record_list list = list_of(client);
    client->activity.progress = NULL;
    client->listed_opens = link_status(*client->host.link)->opens;
    erase_listed(client->gate, &list, false);
}

/* The gate writes to its log at every list. */
static void await_store(struct minimate_client *client)
{
    static const struct minimate_job steps = {.next = client_next, .stores = true};
    if (store_is_locked(client->host.hub->store))
        client_run_job(client, &steps);
    else
        client_next(client);
}

static void read_mode(struct minimate_client *client)
{
    if (client->unit.status.is_monitoring)
        client_perform(client, SCRIPT_SETUP);
    else
        client_next(client);
}

/* A histogram can have been running for days, and may be in no list until it ends. */
static void check_mode(struct minimate_client *client)
{
    const struct minimate_block *setup = client_slot(client, SLOT_SETUP);
    enum minimate_mode mode = minimate_setup_read(setup->bytes, setup->size).mode;
    if (!client->unit.status.is_monitoring || mode == MINIMATE_SINGLE_SHOT ||
        mode == MINIMATE_CONTINUOUS)
        client_next(client);
    else
        client_end(client, false, "%s %s; stop it, and download again", client->unit.serial,
                   mode == MINIMATE_MODE_UNKNOWN
                       ? "is monitoring in a mode that is not known, which may be a histogram"
                       : "is recording a histogram");
}

static void list_afresh(void *context)
{
    static minimate_stage *const before[] = {client_greet, read_mode,   check_mode,
                                             client_list,  await_store, hand_over_list};
    static minimate_stage *const after[] = {client_greet, client_list, await_store, hand_over_list};
    struct minimate_client *client = context;
    client_run(client, erase_was_sent(client->gate) ? after : before);
}

static void prove(void *context, const struct erase_plan *plan)
{
    static minimate_stage *const stages[] = {client_greet, client_prove, await_store,
                                             hand_over_list};
    (void)plan;
    client_walk_reset(context, true);
    client_run(context, stages);
}

static void after_erasing(struct minimate_client *client)
{
    client->is_committed = false;
    erase_sent(client->gate,
               client->session.state == SESSION_DONE ? NULL : client->session.problem);
}

static void send_erase(void *context, const struct erase_plan *plan)
{
    (void)plan;
    struct minimate_client *client = context;
    if (!client->is_open || link_status(*client->host.link)->opens != client->listed_opens) {
        erase_declined(client->gate, 0);
        erase_sent(client->gate, "the link was lost");
        return;
    }
    client->is_committed = true;
    client->erased_live = client->unit.status.is_monitoring;
    client_doing(client, "erasing");
    minimate_erase_all(&client->session, client->unit.range, monotonic_us());
    client_await(client, after_erasing);
}

static void on_finished(void *context, bool ok, const char *outcome, struct erase_plan *plan)
{
    struct minimate_client *client = context;
    struct minimate_activity *activity = &client->activity;
    activity->erased = erase_plan_count(plan, ERASURE_DONE);
    activity->kept = erase_plan_count(plan, ERASURE_KEPT);
    activity->unconfirmed = erase_plan_count(plan, ERASURE_UNCONFIRMED);
    erase_plan_free(plan);
    client->gate = NULL;
    client_end(client, ok, "%s%s", outcome, ok && client->erased_live ? "; " ERASED_LIVE : "");
}

void client_erase(struct minimate_client *client, struct erase_plan *plan)
{
    const struct eraser eraser = {.list = list_afresh,
                                  .prove = prove,
                                  .erase = send_erase,
                                  .finished = on_finished,
                                  .context = client};
    client_open_task(client, MINIMATE_ERASE);
    client_walk_reset(client, false);
    client_doing(client, "checking the copies");
    client->gate = erase_begin(client->host.hub, plan, &eraser);
}
