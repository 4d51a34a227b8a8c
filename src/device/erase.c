#include "src/device/erase.h"

#include "src/base/text.h"
#include "src/device/device.h"
#include "src/link/job.h"
#include "src/store/erasures.h"

#include <stdatomic.h>
#include <string.h>

enum stage {
    CHECKING_COPIES,
    LISTING_BEFORE,
    ERASING,
    LISTING_AFTER
};

struct erase_gate {
    struct hub *hub;
    struct erase_plan plan;
    struct eraser eraser;
    enum stage stage;
    struct job *job;
    atomic_bool is_cancelled;
    struct error problem;
    int64_t first_log_id; /* the plan's records have this and the following ids */
};

/* The device's list, sorted for searching. */
struct listing {
    const char **identities;
    size_t count;
};

static void finish(struct erase_gate *gate, bool ok, const char *outcome)
{
    const struct eraser eraser = gate->eraser;
    struct error said;
    error_set(&said, "%s", outcome);
    erase_plan_free(&gate->plan);
    free(gate);
    eraser.finished(eraser.context, ok, said.text);
}

void erase_fail(struct erase_gate *gate, const char *reason)
{
    char outcome[ERROR_SIZE];
    text_format(
        outcome, sizeof outcome,
        gate->stage < ERASING
            ? "Nothing was erased: %s"
            : "The erase could not be confirmed: %s. Read the list again to see what is left",
        reason);
    gate->is_cancelled = true;
    job_join(gate->job);
    finish(gate, false, outcome);
}

static void refuse(struct erase_gate *gate)
{
    erase_fail(gate, gate->problem.text);
}

static void check_copies(void *context)
{
    struct erase_gate *gate = context;
    bool ok = erase_plan_check(&gate->plan, &gate->problem) &&
              store_check(gate->hub->store, &gate->problem);
    for (size_t i = 0; ok && i < gate->plan.count && !gate->is_cancelled; i++) {
        const struct erase_record *record = &gate->plan.records[i];
        struct error why;
        ok = !record->copy.path || copy_check(&record->copy, &why) ||
             fail_with(&gate->problem, "the copy of %s is not sound (%s); download it again",
                       record->name, why.text);
    }
}

static void on_copies_checked(void *context)
{
    struct erase_gate *gate = context;
    gate->job = NULL;
    if (*gate->problem.text) {
        refuse(gate);
        return;
    }
    gate->stage = LISTING_BEFORE;
    gate->eraser.list(gate->eraser.context);
}

struct erase_gate *erase_begin(struct hub *hub, struct erase_plan *plan,
                               const struct eraser *eraser)
{
    struct erase_gate *gate = xcalloc(1, sizeof *gate);
    gate->hub = hub;
    gate->plan = *plan;
    gate->eraser = *eraser;
    *plan = (struct erase_plan){0};
    gate->job = job_start(hub->loop, check_copies, on_copies_checked, gate);
    return gate;
}

static int by_text(const void *left, const void *right)
{
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static bool is_listed(const struct listing *listing, const struct erase_record *record)
{
    const char *identity = record->identity;
    return bsearch(&identity, listing->identities, listing->count, sizeof identity, by_text);
}

static bool matches_plan(struct erase_gate *gate, const struct listing *listing)
{
    const struct erase_plan *plan = &gate->plan;
    for (size_t i = 0; i < plan->count; i++)
        if (!is_listed(listing, &plan->records[i]))
            return fail_with(&gate->problem,
                             "%s has changed or gone since the list was read; download again",
                             plan->records[i].name);
    return !plan->takes_all || listing->count == plan->count ||
           fail_with(&gate->problem, "a new %s has arrived since the download; download it first",
                     plan->noun);
}

/* Logged before the device hears of it, so that a crash leaves a trace. */
static bool log_intent(struct erase_gate *gate)
{
    struct store *store = gate->hub->store;
    const struct erase_plan *plan = &gate->plan;
    if (!device_may_erase(hub_device(gate->hub, plan->driver), &gate->problem))
        return false;
    bool ok = store_begin(store, &gate->problem);
    for (size_t i = 0; ok && i < plan->count; i++) {
        const struct erase_record *record = &plan->records[i];
        ok = erasure_add(store, plan->driver->name, plan->serial, record->name, &record->copy,
                         &gate->problem);
        if (i == 0)
            gate->first_log_id = store_inserted_id(store);
    }
    return store_end(store, ok, &gate->problem);
}

static void conclude(struct erase_gate *gate, const struct listing *listing)
{
    struct store *store = gate->hub->store;
    const struct erase_plan *plan = &gate->plan;
    struct error why;
    size_t gone = 0;
    bool logged = store_begin(store, &why);
    for (size_t i = 0; logged && i < plan->count; i++)
        logged = erasure_settle(store, gate->first_log_id + (int64_t)i,
                                is_listed(listing, &plan->records[i]) ? ERASURE_KEPT : ERASURE_DONE,
                                &why);
    if (!store_end(store, logged, &why))
        hub_notice(gate->hub, NOTICE_WARNING, "The erase log is incomplete: %s", why.text);
    for (size_t i = 0; i < plan->count; i++) {
        if (is_listed(listing, &plan->records[i]))
            continue;
        gone++;
        if (gate->eraser.gone)
            gate->eraser.gone(gate->eraser.context, &plan->records[i]);
    }

    char outcome[ERROR_SIZE];
    text_format(outcome, sizeof outcome, "Erased %zu %s%s from %s %s", gone, plan->noun,
                plural(gone), plan->driver->title, plan->serial);
    if (gone < plan->count)
        text_append(outcome, sizeof outcome, "; %zu still there%s%s", plan->count - gone,
                    *gate->problem.text ? ": " : "", gate->problem.text);
    finish(gate, gone == plan->count, outcome);
}

void erase_listed(struct erase_gate *gate, const char *serial, const char *const *identities,
                  size_t count)
{
    if (gate->stage != LISTING_BEFORE && gate->stage != LISTING_AFTER)
        return;
    struct listing listing = {xcalloc(count + 1, sizeof *identities), count};
    for (size_t i = 0; i < count; i++)
        listing.identities[i] = identities[i];
    qsort(listing.identities, count, sizeof *identities, by_text);

    if (strcmp(serial, gate->plan.serial) != 0) {
        error_set(&gate->problem, "the device is now %s, not %s", serial, gate->plan.serial);
        refuse(gate);
    } else if (gate->stage == LISTING_AFTER) {
        conclude(gate, &listing);
    } else if (matches_plan(gate, &listing) && log_intent(gate)) {
        gate->stage = ERASING;
        gate->eraser.erase(gate->eraser.context, &gate->plan);
    } else {
        refuse(gate);
    }
    free(listing.identities);
}

void erase_sent(struct erase_gate *gate, const char *refusal)
{
    if (gate->stage != ERASING)
        return;
    if (refusal)
        error_set(&gate->problem, "%s", refusal);
    gate->stage = LISTING_AFTER;
    gate->eraser.list(gate->eraser.context);
}

bool erase_was_sent(const struct erase_gate *gate)
{
    return gate->stage == LISTING_AFTER;
}
