#include "src/device/minimate/erase.h"

#include "src/base/clock.h"
#include "src/device/minimate/contact.h"
#include "src/device/minimate/listed_records.h"
#include "src/device/minimate/walk.h"

#include <inttypes.h>

bool client_erase_plan(const struct minimate_client *client, struct erase_plan *plan,
                       struct error *error)
{
    const struct minimate_unit *unit = &client->unit;
    if (!unit->is_listed && !*unit->gap)
        return fail_with(error, "the unit's records have not been listed; read the list first");
    *plan = (struct erase_plan){
        .list = client_listed_records(client), .noun = "record", .takes_all = true};
    if (unit->status.is_monitoring)
        plan->caveat = "The unit is monitoring: what it is recording now is in no list, and may "
                       "be lost. It is safer to stop it first.";
    return true;
}

static void hand_over_list(struct minimate_client *client)
{
    struct record_list list = client_listed_records(client);
    client->task.progress.is_active = false;
    client->listed_opens = link_status(*client->host.link)->opens;
    erase_listed(client->gate, &list, false);
}

/* The gate writes to its log at every list. */
static void await_store(struct minimate_client *client)
{
    static const struct minimate_job steps = {.next = client_next, .stores = true};
    if (store_is_locked(client->host.device->app->store))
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
    task_doing(&client->task, "erasing");
    minimate_erase_all(&client->session, client->unit.range, monotonic_us());
    client_await(client, after_erasing);
}

static void on_finished(void *context, bool ok, const char *outcome, struct erase_plan *plan)
{
    struct minimate_client *client = context;
    task_keep_erased(&client->task, &plan->list);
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
    task_doing(&client->task, "checking the copies");
    client->gate = erase_begin(client->host.device, plan, &eraser);
}
