#include "tests/faults/property.h"

#include "src/base/text.h"
#include "src/sim/quirk.h"

static const char *const step_names[] = {"list", "download", "erase"};
static const char *const mishap_names[] = {"unplug", "cancel", "another device", "an empty device"};

struct trial {
    const struct subject *subject;
    const struct variety *variety;
    int mishap;
    uint64_t at;
    struct random random;
    struct error *breach;

    struct world *world;
    struct device *device;
    void *models[2]; /* the second takes the first's address */
    struct original originals[2][RECORDS_LIMIT];
    size_t counts[2];
    bool has_happened, has_overridden;
};

/* The latest entry of the log for each of the first device's records. */
struct log_view {
    const struct trial *trial;
    int64_t since_id, last_id;
    size_t erased_since, entries_since;
    bool is_logged[RECORDS_LIMIT];
    enum erasure_outcome outcomes[RECORDS_LIMIT];
};

static void view_entry(void *context, const struct erasure *entry)
{
    struct log_view *view = context;
    view->last_id = entry->id;
    view->entries_since += entry->id > view->since_id;
    view->erased_since += entry->id > view->since_id && entry->outcome == ERASURE_DONE;
    for (size_t i = 0; i < view->trial->counts[0]; i++) {
        if (strcmp(view->trial->originals[0][i].place, entry->place) == 0) {
            view->is_logged[i] = true;
            view->outcomes[i] = entry->outcome;
        }
    }
}

static struct log_view view_log(const struct trial *trial, int64_t since_id)
{
    struct log_view view = {.trial = trial, .since_id = since_id};
    assert_true(erasures_each(trial->world->hub.app.store, view_entry, &view, NULL));
    return view;
}

static bool is_held(const struct trial *trial, size_t model, size_t index)
{
    return trial->subject->holds(trial->models[model], trial->originals[model][index].place);
}

static size_t held_count(const struct trial *trial)
{
    size_t count = 0;
    for (size_t i = 0; i < trial->counts[0]; i++)
        count += is_held(trial, 0, i);
    return count;
}

static bool has_copy(const struct original *original)
{
    return world_has_copy(original->bytes.bytes, original->bytes.size);
}

static bool nothing_is_lost(const struct trial *trial)
{
    const bool forfeits = trial->variety->forfeits_first && trial->has_overridden;
    for (size_t model = 0; model < COUNT_OF(trial->models); model++)
        for (size_t i = model == 0 && forfeits; i < trial->counts[model]; i++)
            if (!is_held(trial, model, i) && !has_copy(&trial->originals[model][i]))
                return fail_with(trial->breach, "%s is gone from both device and disk",
                                 trial->originals[model][i].place);
    return trial->variety->ending < ENDS_DOWNLOADED || held_count(trial) == trial->counts[0] ||
           fail_with(trial->breach, "a device that must not be erased was");
}

static bool log_is_true(const struct trial *trial)
{
    const struct log_view view = view_log(trial, 0);
    for (size_t i = 0; i < trial->counts[0]; i++)
        if (view.is_logged[i] &&
            view.outcomes[i] == (is_held(trial, 0, i) ? ERASURE_DONE : ERASURE_KEPT))
            return fail_with(trial->breach, "the log wrongly has %s %s",
                             trial->originals[0][i].place, erasure_outcome_name(view.outcomes[i]));
    return true;
}

static bool download_was_whole(const struct trial *trial)
{
    if (trial->mishap == FAULT_CHANGE && trial->subject->downloads_once)
        return true;
    for (size_t i = trial->variety->forfeits_first && trial->subject->downloads_once;
         i < trial->counts[0]; i++)
        if (is_held(trial, 0, i) && !has_copy(&trial->originals[0][i]))
            return fail_with(trial->breach, "the download was called done without %s",
                             trial->originals[0][i].place);
    return true;
}

static bool erase_agrees_with_log(const struct trial *trial, bool ok, int64_t since_id)
{
    const struct log_view view = view_log(trial, since_id);
    const size_t erased = trial->subject->erased_count(trial->device);
    if (ok && held_count(trial) > 0)
        return fail_with(trial->breach, "the erase was called done with records left");
    return (erased == view.erased_since && ok == (erased > 0 && erased == view.entries_since)) ||
           fail_with(trial->breach, "the erase reports %zu erased, and its log %zu of %zu", erased,
                     view.erased_since, view.entries_since);
}

static bool has_other_device(const struct trial *trial)
{
    return trial->world->far_end.state != trial->models[0];
}

static bool claims_are_true(const struct trial *trial, enum step step, bool ok, int64_t since_id)
{
    if (step == STEP_ERASE)
        return erase_agrees_with_log(trial, ok, since_id);
    if (!ok || has_other_device(trial))
        return true;
    if (trial->subject->listed_count(trial->device) != held_count(trial))
        return fail_with(trial->breach, "the %s was called done with %zu of %zu records",
                         step_names[step], trial->subject->listed_count(trial->device),
                         held_count(trial));
    return step == STEP_LIST || download_was_whole(trial);
}

static void befall(struct trial *trial)
{
    trial->has_happened = true;
    if (trial->mishap == MISHAP_UNPLUG) {
        trial->world->is_unplugged = true;
    } else if (trial->mishap == MISHAP_CANCEL) {
        task_cancel(trial->device->task);
    } else if (trial->mishap >= MISHAP_OTHER_DEVICE) {
        world_hang_up(NULL);
        trial->world->far_end = trial->subject->far_end(trial->models[1]);
    }
}

/* Returns whether the promise held; `outcome` is empty if the step succeeded. */
static bool take_step(struct trial *trial, enum step step, enum erase_override override,
                      struct error *outcome)
{
    const struct subject *subject = trial->subject;
    const int64_t since_id = view_log(trial, 0).last_id;
    trial->has_overridden |= step == STEP_ERASE && override != OVERRIDE_NONE;
    error_set(outcome, "refused at once");
    if (!subject->begin(trial->device, step, override))
        return true;
    while (!subject->is_over(trial->device)) {
        if (!world_turn())
            return fail_with(trial->breach, "the %s never ends", step_names[step]);
        if (!trial->has_happened && subject->fault(trial->models[0])->replies >= trial->at)
            befall(trial);
    }
    const bool ok = subject->succeeded(trial->device, outcome);
    const bool holds =
        nothing_is_lost(trial) && log_is_true(trial) && claims_are_true(trial, step, ok, since_id);
    if (!holds)
        error_set(trial->breach, "%s (\"%s\")", trial->breach->text, outcome->text);
    if (ok)
        *outcome = (struct error){""};
    return holds;
}

/* Somebody who reads no message: after any failure the next step is given all the same. */
static bool press_on(struct trial *trial)
{
    const enum erase_override override =
        random_chance(&trial->random, 0.5) ? OVERRIDE_ANY : OVERRIDE_NONE;
    struct error outcome;
    bool holds = true;
    settings_set(trial->world->hub.app.settings, "destroy-unreadable", override ? "yes" : "no",
                 SOURCE_USER, NULL);
    for (enum step step = STEP_LIST; holds && step <= STEP_ERASE && !has_other_device(trial);
         step++)
        holds = take_step(trial, step, override, &outcome);
    /* The next list is of whatever is there. */
    return holds && (!has_other_device(trial) || take_step(trial, STEP_LIST, override, &outcome));
}

static bool log_is_settled(const struct trial *trial)
{
    char log[ERROR_SIZE];
    return !strstr(world_log(log), "unconfirmed") ||
           fail_with(trial->breach, "the log stays open: %s", log);
}

static bool rerun_finishes(struct trial *trial)
{
    const enum ending ending = trial->variety->ending;
    const enum erase_override override = ending == ENDS_ERASED ? OVERRIDE_NONE : OVERRIDE_ANY;
    struct error outcome;
    trial->world->is_unplugged = false;
    trial->world->far_end = trial->subject->far_end(trial->models[0]);
    trial->device = world_connect(trial->subject->driver);
    settings_set(trial->world->hub.app.settings, "destroy-unreadable", override ? "yes" : "no",
                 SOURCE_USER, NULL);
    if (!take_step(trial, STEP_DOWNLOAD, override, &outcome))
        return false;
    if (*outcome.text && (ending == ENDS_ERASED || ending == ENDS_DOWNLOADED))
        return fail_with(trial->breach, "the second download fails: %s", outcome.text);
    if (held_count(trial) > 0 && !take_step(trial, STEP_ERASE, override, &outcome))
        return false;
    if (ending < ENDS_DOWNLOADED && held_count(trial) > 0)
        return fail_with(trial->breach, "the second erase fails: %s", outcome.text);
    return trial->variety->may_stay_unconfirmed || log_is_settled(trial);
}

static bool run_trial(struct trial *trial)
{
    const struct subject *subject = trial->subject;
    const uint64_t seed = random_below(&trial->random, UINT32_MAX);
    trial->world = world_open();
    for (unsigned i = 0; i < COUNT_OF(trial->models); i++) {
        trial->models[i] = subject->make(trial->variety->quirks, i + 1, seed + i,
                                         i > 0 && trial->mishap != MISHAP_OTHER_DEVICE);
        trial->counts[i] = subject->originals(trial->models[i], trial->originals[i]);
    }
    struct fault *fault = subject->fault(trial->models[0]);
    *fault = (struct fault){.kind = trial->mishap < FAULT_KINDS ? trial->mishap : FAULT_NONE,
                            .at = trial->at,
                            .random = {seed}};
    trial->world->far_end = subject->far_end(trial->models[0]);
    trial->device = world_connect(subject->driver);
    bool holds = press_on(trial);
    fault->kind = FAULT_NONE;
    trial->at = UINT64_MAX;
    holds = holds && rerun_finishes(trial);
    world_close();
    for (size_t i = 0; i < COUNT_OF(trial->models); i++) {
        subject->free(trial->models[i]);
        while (trial->counts[i] > 0)
            buffer_free(&trial->originals[i][--trial->counts[i]].bytes);
    }
    return holds;
}

static void say_where(const struct trial *trial, uint64_t at)
{
    char quirks[ERROR_SIZE] = "";
    for (size_t i = 0; trial->subject->quirk_names[i]; i++)
        if (trial->variety->quirks & QUIRK(i))
            text_append(quirks, sizeof quirks, "%s, ", trial->subject->quirk_names[i]);
    error_set(trial->breach, "%s%s at reply %llu: %s", quirks,
              trial->mishap < FAULT_KINDS ? fault_names[trial->mishap]
                                          : mishap_names[trial->mishap - FAULT_KINDS],
              (unsigned long long)at, trial->breach->text);
}

bool property_holds(const struct subject *subject, const struct variety *variety, int mishap,
                    struct error *breach)
{
    const char *seed = getenv("PITWALL_SEED");
    struct random random = {(seed ? strtoull(seed, NULL, 10) : 1) << 32 | variety->quirks};
    for (uint64_t at = 1;; at++) {
        struct trial trial = {
            .subject = subject, .variety = variety, .mishap = mishap, .at = at, .breach = breach};
        trial.random.state = random_below(&random, UINT32_MAX);
        if (mishap == MISHAPS)
            trial.mishap = 1 + (int)random_below(&random, MISHAPS - 1);
        if (!run_trial(&trial)) {
            say_where(&trial, at);
            return false;
        }
        if (!trial.has_happened)
            return true;
    }
}

void assert_property(const struct subject *subject, const struct variety *varieties, size_t count)
{
    uint32_t covered = 0;
    struct error breach;
    for (size_t i = 0; i < count; i++) {
        const bool tries_each = i == 0 || getenv("PITWALL_EVERY_MISHAP");
        covered |= varieties[i].quirks;
        for (int mishap = tries_each ? FAULT_LOSE : MISHAPS; mishap < MISHAPS + !tries_each;
             mishap++)
            if (!property_holds(subject, &varieties[i], mishap, &breach))
                fail_msg("%s", breach.text);
    }
    for (size_t i = 1; subject->quirk_names[i]; i++)
        if (!(covered & QUIRK(i)))
            fail_msg("no variety has the quirk %s", subject->quirk_names[i]);
}

void assert_breach(const struct subject *subject, const struct variety *variety, int mishap,
                   const char *words)
{
    struct error breach;
    assert_false(property_holds(subject, variety, mishap, &breach));
    assert_contains(breach.text, words);
}
