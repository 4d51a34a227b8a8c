#include "src/device/minimate/account.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/erase_log.h"
#include "src/device/minimate/listed_records.h"

enum {
    ROUNDS_MAX = 4
};

static void finish(struct minimate_client *client)
{
    client->unit.is_listed = !*client->unit.gap;
    client->walk->rounds = 0;
    if (!client->gate)
        client_settle_log(client);
    client_next(client);
}

static void after_link_test(struct minimate_client *client)
{
    const bool is_healthy = client_slot(client, SLOT_SETUP)->size > 0 &&
                            client->session.runner.exchange.repeats == client->walk->repeats;
    for (size_t i = 0; i < client->unit.record_count; i++) {
        struct minimate_record *record = &client->unit.records[i];
        if (record->blame != BLAME_UNIT_UNLESS_LINK)
            continue;
        record->blame = is_healthy ? BLAME_UNIT : BLAME_LINK;
        if (!is_healthy)
            record->problem = "the link does not carry long replies";
    }
    finish(client);
}

/* A weak link can pass every short reply and lose the long ones. The setup's are as long as any. */
static void test_link(struct minimate_client *client)
{
    bool is_needed = false;
    for (size_t i = 0; i < client->unit.record_count; i++)
        is_needed |= client->unit.records[i].blame == BLAME_UNIT_UNLESS_LINK;
    if (!is_needed) {
        finish(client);
        return;
    }
    client->walk->repeats = client->session.runner.exchange.repeats;
    minimate_perform(&client->session, SCRIPT_TRY_SETUP, monotonic_us());
    client_await(client, after_link_test);
}

static struct minimate_extent extent_of(const struct minimate_record *record)
{
    const uint32_t size = record->size ? record->size : record->stored_id ? record->stored_size : 0;
    const uint32_t most = record->kind == MINIMATE_LOG ? MINIMATE_LOG_LIMIT - 1 : UINT32_MAX;
    return (struct minimate_extent){record->key, size, size ? size : most};
}

static enum minimate_balance find_gap(struct minimate_client *client)
{
    struct minimate_unit *unit = &client->unit;
    const char *chain_problem = client->walk->chain_problem;
    char figures[MINIMATE_PROBLEM_SIZE] = "";
    struct minimate_extent *extents = xcalloc(unit->record_count + 1, sizeof *extents);
    for (size_t i = 0; i < unit->record_count; i++)
        extents[i] = extent_of(&unit->records[i]);
    const enum minimate_balance balance =
        minimate_reconcile(extents, unit->record_count, &unit->status, unit->range, figures);
    free(extents);
    text_format(unit->gap, sizeof unit->gap, "%s%s%s", chain_problem,
                *chain_problem && *figures ? ", and " : "", figures);
    return *unit->gap ? BALANCE_OFF : balance;
}

/* One lost reply can end a list early, and one that kept its sum can disguise a record. So a list
 * that is short, or that the erase log hangs on, counts only when the next is the same. */
static bool wants_another_round(struct minimate_client *client, enum minimate_balance balance)
{
    struct record_walk *walk = client->walk;
    const struct minimate_unit *unit = &client->unit;
    if (++walk->rounds == ROUNDS_MAX)
        return false;
    if (balance == BALANCE_OFF)
        return walk->rounds == 1 || strcmp(unit->gap, walk->earlier_gap) != 0;
    if (balance == BALANCE_LIKELY && walk->rounds == 1)
        return true;
    return walk->has_changed && unit->record_count > 0 &&
           erase_log_is_open(client->host.device->app->store, client->host.device->driver,
                             unit->serial);
}

static void after_range(struct minimate_client *client)
{
    const struct minimate_block *range = client_slot(client, SLOT_RANGE);
    struct minimate_unit *unit = &client->unit;
    if (!client_went_well(client))
        return;
    unit->range = minimate_range_read(range->bytes, range->size);
    if (!wants_another_round(client, find_gap(client))) {
        test_link(client);
        return;
    }
    text_copy(client->walk->earlier_gap, sizeof client->walk->earlier_gap, unit->gap);
    unit->gap[0] = '\0';
    client_start_over(client);
}

/* The memory in use is enough to check a download by, but an erase needs the range too. */
void walk_end(struct minimate_client *client)
{
    const struct minimate_session *session = &client->session;
    text_copy(client->walk->chain_problem, sizeof client->walk->chain_problem,
              session->state == SESSION_BAD_CHAIN ? session->problem : "");
    minimate_perform(&client->session, client->gate ? SCRIPT_RANGE : SCRIPT_TRY_RANGE,
                     monotonic_us());
    client_await(client, after_range);
}
