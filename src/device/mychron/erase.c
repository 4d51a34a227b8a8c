#include "src/device/mychron/erase.h"

#include "src/base/text.h"
#include "src/device/mychron/download.h"
#include "src/device/mychron/listed_records.h"
#include "src/device/mychron/listing.h"

struct erasure_run {
    struct erase_gate *gate;
    bool copies_are_sound;
    const struct erase_plan *plan; /* the gate's, once it has opened */
    bool takes_all;                /* of what was listed */
    unsigned connection;           /* that carries the deletes */
    size_t sent;
};

static bool log_has(const struct device *device, const char *name, enum erasure_outcome *outcome)
{
    const struct record_list logger = mychron_empty_list(device->state);
    bool is_logged = false;
    return erasure_latest(device->app->store, device->driver->name, record_list_serial(&logger),
                          name, &is_logged, outcome, NULL) &&
           is_logged;
}

bool mychron_was_erased(const struct device *device, const char *name)
{
    enum erasure_outcome outcome;
    return !kart_catalog_named(&((struct mychron *)device->state)->catalog, name) &&
           log_has(device, name, &outcome) && outcome == ERASURE_DONE;
}

static void plan_record(struct erase_plan *plan, const struct recording *recording)
{
    struct listed_record *record = mychron_list_record(&plan->list, recording);
    record_set_copy(record, &recording->copy);
    if (recording->state != RECORDING_UNREADABLE && recording->state != RECORDING_DAMAGED)
        return;
    record->proof = PROOF_UNREADABLE;
    text_copy(record->note, sizeof record->note,
              recording->state == RECORDING_DAMAGED ? "it is damaged on the logger"
                                                    : "the logger refused it");
}

static bool explain_absence(const struct device *device, const char *name, struct error *error)
{
    enum erasure_outcome outcome;
    if (log_has(device, name, &outcome) && outcome != ERASURE_DONE && outcome != ERASURE_KEPT)
        return fail_with(error,
                         "this list has no \"%s\", but cannot confirm the earlier erase of it; see "
                         "pitwall-mychron(7)",
                         name);
    return fail_with(error, "the logger has no recording \"%s\"; see its list", name);
}

bool mychron_plan_erase(const struct device *device, const char *const *names, size_t count,
                        struct erase_plan *plan, struct error *error)
{
    struct mychron *mychron = device->state;
    struct kart_catalog *catalog = &mychron->catalog;
    *plan = (struct erase_plan){
        .list = mychron_empty_list(mychron),
        .noun = "recording",
        .caveat = "The delete command is known from another AiM model, the Solo 2 DL, and is "
                  "untried on a MyChron.",
    };
    if (catalog->entries.listed_count > 0)
        text_copy(plan->owner, sizeof plan->owner,
                  recording_kart(&catalog->entries.listed[0]->recording));
    if (!device_may_erase(device, error))
        return false;
    bool *is_planned = xcalloc(catalog->entries.count + 1, sizeof *is_planned);
    size_t found = 0;
    for (const struct kart_entry *entry;
         found < count && (entry = kart_catalog_named(catalog, names[found])); found++) {
        if (!is_planned[entry - catalog->entries.items])
            plan_record(plan, &entry->recording);
        is_planned[entry - catalog->entries.items] = true;
    }
    free(is_planned);
    return found == count || explain_absence(device, names[found], error);
}

static void on_listed(struct mychron *mychron, bool ok)
{
    const struct erasure_run *run = mychron->erasure;
    if (ok && mychron->catalog.shape == MYCHRON_LIST_BROKEN && !erase_was_sent(run->gate)) {
        erase_fail(run->gate, MYCHRON_BROKEN_LIST);
    } else if (ok) {
        struct record_list list = mychron_whole_list(mychron);
        erase_listed(run->gate, &list, mychron->listing.vouching_connection == run->connection);
    } else {
        erase_fail(run->gate, mychron->client.problem.text);
    }
}

static void list(void *context)
{
    struct mychron *mychron = context;
    struct erasure_run *run = mychron->erasure;
    run->copies_are_sound = true;
    mychron_read_list(mychron, on_listed);
    mychron->listing.expects_nothing = run->takes_all;
}

static enum record_proof proof_of(const struct mychron_fetch *fetch)
{
    if (fetch->is_unreadable)
        return PROOF_UNREADABLE;
    if (*fetch->problem.text)
        return PROOF_NONE;
    return fetch->has_changed ? PROOF_CHANGED : PROOF_HELD;
}

static void on_proved(struct mychron *mychron, bool is_cancelled)
{
    const struct mychron_results *results = &mychron->results;
    struct erasure_run *run = mychron->erasure;
    if (is_cancelled) {
        erase_fail(run->gate, "cancelled");
        return;
    }
    /* These are not the logger's whole list, which the gate reads next. */
    struct record_list list = mychron_empty_list(mychron);
    list.is_partial = true;
    for (size_t i = 0; i < results->fetch_count; i++) {
        const struct mychron_fetch *fetch = &results->fetches[i];
        struct listed_record *record = mychron_list_record(&list, &fetch->recording);
        record->proof = proof_of(fetch);
        record_set_copy(record, &fetch->recording.copy);
        text_copy(record->note, sizeof record->note, fetch->problem.text);
    }
    erase_listed(run->gate, &list, false);
}

static void prove(void *mychron, const struct erase_plan *plan)
{
    mychron_prove(mychron, plan, on_proved);
}

/* After any doubt nothing more is sent, and the list tells what became of it. */
static void delete_next(void *context, enum mychron_outcome outcome)
{
    struct mychron *mychron = context;
    struct erasure_run *run = mychron->erasure;
    if (outcome != MYCHRON_OK || !mychron_list_is_current(mychron)) {
        const bool was_refused = outcome == MYCHRON_NOT_THERE || outcome == MYCHRON_TOO_BUSY;
        erase_declined(run->gate, run->sent - was_refused);
        erase_sent(run->gate, mychron_outcome_text(outcome != MYCHRON_OK ? outcome : MYCHRON_LOST));
    } else if (run->sent == run->plan->list.count) {
        run->takes_all = run->sent == mychron->catalog.entries.listed_count;
        erase_sent(run->gate, NULL);
    } else {
        const struct mychron_call call = {
            .request = {.command = MYCHRON_DELETE,
                        .name = run->plan->list.records[run->sent++].place},
            .done = delete_next,
            .context = mychron,
        };
        mychron_client_ask(&mychron->client, &call);
    }
}

static void erase(void *context, const struct erase_plan *plan)
{
    struct mychron *mychron = context;
    mychron->erasure->plan = plan;
    mychron->erasure->connection = mychron->listed_connection;
    delete_next(mychron, MYCHRON_OK);
}

/* A copy can rot and look untouched. If the gate has found one, the catalog must find it too, or no
 * download would replace it. */
static void doubt_copies(struct mychron *mychron, const struct record_list *planned)
{
    struct store *store = mychron->app->store;
    struct error error;
    bool ok = store_begin(store, &error);
    for (size_t i = 0; ok && i < planned->count; i++) {
        const struct kart_entry *entry =
            kart_catalog_named(&mychron->catalog, planned->records[i].place);
        ok = !entry || recordings_mark_checked(store, entry->recording.id, 0, &error);
    }
    if (!store_end(store, ok, &error))
        app_notice(mychron->app, NOTICE_WARNING, "%s", error.text);
    kart_catalog_reload(&mychron->catalog);
}

static void finished(void *context, bool ok, const char *outcome, struct erase_plan *plan)
{
    struct mychron *mychron = context;
    struct erasure_run *run = mychron->erasure;
    mychron->erasure = NULL;
    task_keep_erased(&mychron->task, &plan->list);
    mychron_abandon(mychron);
    mychron_end(mychron, ok, "%s", outcome);
    if (!run->copies_are_sound)
        doubt_copies(mychron, &mychron->task.erased);
    free(run);
}

static void stop_erasing(struct mychron *mychron, bool at_once)
{
    const struct erasure_run *run = mychron->erasure;
    if (mychron->download) {
        mychron_stop_fetching(mychron, at_once);
        return;
    }
    if (run->plan && !erase_was_sent(run->gate))
        erase_declined(run->gate, run->sent);
    erase_fail(run->gate, at_once ? "the link was closed" : "cancelled");
}

bool mychron_erase(struct device *device, struct erase_plan *plan, struct error *error)
{
    struct mychron *mychron = device->state;
    const struct eraser eraser = {
        .list = list, .prove = prove, .erase = erase, .finished = finished, .context = mychron};
    if (!mychron_begin(mychron, MYCHRON_ERASING, stop_erasing, error))
        return false;
    mychron->erasure = xcalloc(1, sizeof *mychron->erasure);
    mychron->erasure->gate = erase_begin(device, plan, &eraser);
    return true;
}
