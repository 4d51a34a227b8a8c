#include "src/device/erase.h"

#include "src/base/text.h"
#include "src/device/erase_log.h"
#include "src/link/job.h"
#include "src/live/saver.h"

#include <stdatomic.h>

enum stage {
    CHECKING_COPIES,
    LISTING_FIRST,
    PROVING,
    CHECKING_AGAIN, /* proving can take many minutes, and can bring new copies */
    LISTING_LAST,
    FLUSHING_LOG,
    ERASING,
    LISTING_AFTER
};

struct erase_gate {
    struct device *device;
    struct app *app;
    struct erase_plan plan;
    struct eraser eraser;
    enum stage stage;
    struct job *job;
    struct store *own_store; /* for the jobs */
    atomic_bool is_cancelled;
    struct error problem;
    struct record_list staying; /* what was listed last, and is not in the plan */
    int64_t first_log_id;       /* the plan's records have this and the following ids */
};

static void finish(struct erase_gate *gate, bool ok, const char *outcome)
{
    const struct eraser eraser = gate->eraser;
    struct erase_plan plan = gate->plan;
    struct error said;
    error_set(&said, "%s", outcome);
    for (size_t i = 0; gate->stage < ERASING && i < plan.list.count; i++)
        plan.list.records[i].outcome = ERASURE_KEPT;
    record_list_free(&gate->staying);
    store_close(gate->own_store);
    free(gate);
    eraser.finished(eraser.context, ok, said.text, &plan);
}

static void log_from(struct erase_gate *gate, size_t index, enum erasure_outcome outcome)
{
    struct store *store = gate->app->store;
    struct error why;
    bool ok = store_begin(store, &why);
    for (size_t i = index; ok && i < gate->plan.list.count; i++)
        ok = erasure_settle(store, gate->first_log_id + (int64_t)i, outcome, &why);
    if (!store_end(store, ok, &why))
        app_notice(gate->app, NOTICE_WARNING, "The erase log is incomplete: %s", why.text);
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
    if (gate->job && gate->own_store)
        store_interrupt(gate->own_store);
    job_join(gate->job);
    if (gate->stage == FLUSHING_LOG)
        log_from(gate, 0, ERASURE_KEPT);
    finish(gate, false, outcome);
}

static void refuse(struct erase_gate *gate)
{
    erase_fail(gate, gate->problem.text);
}

static void check_copies(void *context)
{
    struct erase_gate *gate = context;
    const struct record_list *planned = &gate->plan.list;
    bool ok = gate->own_store && erase_plan_check(&gate->plan, &gate->problem) &&
              (gate->stage == CHECKING_AGAIN || store_check(gate->own_store, &gate->problem));
    for (size_t i = 0; ok && i < planned->count && !gate->is_cancelled; i++) {
        const struct listed_record *record = &planned->records[i];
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
    gate->stage = gate->stage == CHECKING_COPIES ? LISTING_FIRST : LISTING_LAST;
    gate->eraser.list(gate->eraser.context);
}

static void begin_checking(struct erase_gate *gate, enum stage stage)
{
    gate->stage = stage;
    gate->job = job_start(gate->app->loop, check_copies, on_copies_checked, gate);
}

struct erase_gate *erase_begin(struct device *device, struct erase_plan *plan,
                               const struct eraser *eraser)
{
    struct erase_gate *gate = xcalloc(1, sizeof *gate);
    gate->device = device;
    gate->app = device->app;
    gate->plan = *plan;
    gate->eraser = *eraser;
    *plan = (struct erase_plan){0};
    gate->own_store = store_open_beside(gate->app->store, &gate->problem);
    begin_checking(gate, CHECKING_COPIES);
    return gate;
}

/* A serial number that is missing on either side proves nothing; the records then have to. */
static bool may_be_same_device(struct erase_gate *gate, const struct record_list *list)
{
    char *serial = gate->plan.list.serial;
    if (!*serial && gate->stage < ERASING)
        text_copy(serial, sizeof gate->plan.list.serial, list->serial);
    return !*serial || !*list->serial || strcmp(list->serial, serial) == 0 ||
           fail_with(&gate->problem, "the device is now %s, not %s", list->serial, serial);
}

static bool is_listed(const struct record_list *list, const struct listed_record *record)
{
    const struct listed_record *listed = record_list_find(list, record->place);
    return listed && strcmp(listed->identity, record->identity) == 0;
}

static bool matches_plan(struct erase_gate *gate, const struct record_list *list)
{
    const struct erase_plan *plan = &gate->plan;
    const struct listed_record *gap = record_list_find(list, "");
    bool knows_gap = false;
    for (size_t i = 0; i < plan->list.count; i++)
        knows_gap |=
            record_is_gap(&plan->list.records[i]) && is_listed(list, &plan->list.records[i]);
    if (gap && !knows_gap)
        return fail_with(&gate->problem, "%s; download again", gap->note);
    for (size_t i = 0; i < plan->list.count; i++)
        if (!is_listed(list, &plan->list.records[i]))
            return fail_with(&gate->problem,
                             "%s has changed or gone since the list was read; download again",
                             plan->list.records[i].name);
    return !plan->takes_all || list->count == plan->list.count ||
           fail_with(&gate->problem, "a new %s has arrived since the download; download it first",
                     plan->noun);
}

static bool take_proof(struct erase_gate *gate, struct listed_record *planned,
                       const struct listed_record *found)
{
    const enum erase_override override = gate->plan.override;
    const bool may_destroy = override == OVERRIDE_ANY ||
                             (override == OVERRIDE_NAMED && planned->proof == PROOF_UNREADABLE);
    if (found->proof == PROOF_NONE)
        return fail_with(&gate->problem, "%s could not be read again to check it: %s", found->name,
                         *found->note ? found->note : "try again");
    if (found->proof == PROOF_CHANGED)
        return fail_with(&gate->problem,
                         "%s has changed on the device since it was downloaded. Its new bytes are "
                         "now kept too; once it has stopped recording, erase again",
                         found->name);
    if (found->proof == PROOF_UNREADABLE && !may_destroy)
        return erase_refuse_unreadable(found, &gate->problem);
    planned->proof = found->proof;
    record_set_copy(planned, &found->copy);
    text_copy(planned->note, sizeof planned->note, found->note);
    return true;
}

static bool take_proofs(struct erase_gate *gate, const struct record_list *list)
{
    struct listed_record *planned = gate->plan.list.records;
    bool ok = true;
    for (size_t i = 0; ok && i < gate->plan.list.count; i++)
        ok = take_proof(gate, &planned[i], record_list_find(list, planned[i].place));
    return ok;
}

static void note_staying(struct erase_gate *gate, const struct record_list *list)
{
    const struct record_list *planned = &gate->plan.list;
    bool *is_planned = xcalloc(list->count + 1, sizeof *is_planned);
    for (size_t i = 0; i < planned->count; i++)
        is_planned[record_list_find(list, planned->records[i].place) - list->records] = true;
    for (size_t i = 0; i < list->count; i++)
        if (!is_planned[i])
            record_list_add(&gate->staying, list->records[i].name, list->records[i].place,
                            list->records[i].identity);
    free(is_planned);
}

/* Logged before the device hears of it, so that a crash leaves a trace. */
static bool log_intent(struct erase_gate *gate, const struct record_list *list)
{
    const struct record_list *planned = &gate->plan.list;
    note_staying(gate, list);
    return device_may_erase(gate->device, &gate->problem) &&
           erase_log_intent(gate->app->store, planned, gate->staying.records, &gate->first_log_id,
                            &gate->problem);
}

/* This also takes the rows of the copies to the disk; their files are there already. */
static void flush_log(void *context)
{
    struct erase_gate *gate = context;
    store_flush(gate->own_store, (struct store_mark){0}, &gate->problem);
}

static void on_log_flushed(void *context)
{
    struct erase_gate *gate = context;
    const char *problem = *gate->problem.text ? gate->problem.text : saver_disk_problem(gate->app);
    gate->job = NULL;
    if (problem) {
        erase_fail(gate, problem);
        return;
    }
    gate->stage = ERASING;
    gate->eraser.erase(gate->eraser.context, &gate->plan);
}

static void go_on(struct erase_gate *gate, struct record_list *list)
{
    if (!erase_log_settle(gate->app->store, list, NULL, &gate->problem) ||
        !matches_plan(gate, list) || (gate->stage == PROVING && !take_proofs(gate, list)) ||
        (gate->stage == LISTING_LAST && !log_intent(gate, list))) {
        refuse(gate);
    } else if (gate->stage == LISTING_FIRST) {
        gate->stage = PROVING;
        gate->eraser.prove(gate->eraser.context, &gate->plan);
    } else if (gate->stage == PROVING) {
        begin_checking(gate, CHECKING_AGAIN);
    } else {
        gate->stage = FLUSHING_LOG;
        gate->job = job_start(gate->app->loop, flush_log, on_log_flushed, gate);
    }
}

/* A list that has lost more than was asked for has ended early, or is another device's. */
static bool lists_the_rest(struct erase_gate *gate, const struct record_list *list)
{
    for (size_t i = 0; i < gate->staying.count; i++)
        if (!record_list_find(list, gate->staying.records[i].place))
            return fail_with(&gate->problem, "the list now lacks %s too, which was to stay",
                             gate->staying.records[i].name);
    return true;
}

static const char *doubt_of(const struct record_list *list)
{
    const struct listed_record *gap = record_list_find(list, "");
    if (gap)
        return gap->note;
    if (list->is_inferred)
        return "the device gives no list";
    return list->is_partial || list->unread_text.left > 0
               ? "part of the list cannot be read"
               : "nothing shows that the list is that device's own";
}

static bool has_taken_gap(const struct record_list *planned)
{
    for (size_t i = 0; i < planned->count; i++)
        if (record_is_gap(&planned->records[i]))
            return planned->records[i].outcome == ERASURE_DONE;
    return false;
}

static void report(struct erase_gate *gate, const struct record_list *list)
{
    const struct erase_plan *plan = &gate->plan;
    const size_t gone = record_list_count(&plan->list, ERASURE_DONE);
    const size_t kept = record_list_count(&plan->list, ERASURE_KEPT);
    const size_t open = plan->list.count - gone - kept;
    const char *refusal = gate->problem.text;
    char outcome[ERROR_SIZE];
    if (gone + kept == 0) {
        erase_fail(gate, text_format(outcome, sizeof outcome, "%s%s%s", doubt_of(list),
                                     *refusal ? ", and " : "", refusal));
        return;
    }
    const size_t named = gone - has_taken_gap(&plan->list);
    text_format(outcome, sizeof outcome, "Erased %zu %s%s from %s %s%s", named, plan->noun,
                plural(named), plan->list.driver->title, record_list_serial(&plan->list),
                named < gone ? ", and whatever its list lacked" : "");
    if (open > 0)
        text_append(outcome, sizeof outcome, "; %zu unconfirmed", open);
    if (kept > 0)
        text_append(outcome, sizeof outcome, "; %zu still there%s%s", kept, *refusal ? ": " : "",
                    refusal);
    finish(gate, gone == plan->list.count, outcome);
}

static void conclude(struct erase_gate *gate, struct record_list *list, bool is_same_connection)
{
    const struct own_erase own = {&gate->plan.list, gate->first_log_id, is_same_connection};
    if (lists_the_rest(gate, list) &&
        erase_log_settle(gate->app->store, list, &own, &gate->problem))
        report(gate, list);
    else
        refuse(gate);
}

void erase_listed(struct erase_gate *gate, struct record_list *list, bool is_same_connection)
{
    record_list_sort(list);
    if (!may_be_same_device(gate, list))
        refuse(gate);
    else if (gate->stage == LISTING_AFTER)
        conclude(gate, list, is_same_connection);
    else if (gate->stage == LISTING_FIRST || gate->stage == PROVING || gate->stage == LISTING_LAST)
        go_on(gate, list);
    record_list_free(list);
}

void erase_declined(struct erase_gate *gate, size_t index)
{
    log_from(gate, index, ERASURE_DECLINED);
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
