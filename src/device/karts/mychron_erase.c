/* The MyChron's side of the erase gate. This is the only place that asks for a delete. */
#include "src/device/karts/mychron_tasks.h"

#include "src/base/text.h"
#include "src/store/erasures.h"

#include <string.h>

#define NO_SERIAL "(no serial number)"

struct target {
    char name[RECORDING_TEXT_SIZE];
    int64_t id; /* in the library */
    bool is_gone;
};

struct erasure_run {
    struct erase_gate *gate;
    char serial[ERASE_TEXT_SIZE];
    struct target *targets; /* one for each record of the plan */
    size_t count;
    bool copies_are_sound;
    const struct erase_plan *plan; /* the gate's, once it has opened */
    size_t sent;
};

static char *identify(char out[static ERASE_TEXT_SIZE], const struct recording *recording)
{
    return text_format(out, ERASE_TEXT_SIZE, "%s %u %s %d %d %d %s|%s|%s", recording->name,
                       recording->size, recording->start, recording->laps, recording->best_ms,
                       recording->duration_ms, recording->logger, recording->driver,
                       recording->track);
}

static char *serial_text(char out[static ERASE_TEXT_SIZE], const struct kart_shelf *shelf)
{
    return shelf->serial ? text_format(out, ERASE_TEXT_SIZE, "%u", shelf->serial)
                         : text_copy(out, ERASE_TEXT_SIZE, NO_SERIAL);
}

bool mychron_was_erased(const struct device *device, const char *name)
{
    const struct kart_shelf *shelf = mychron_shelf(device);
    struct store *store = device->hub->store;
    char serial[ERASE_TEXT_SIZE];
    int64_t entry = 0;
    if (kart_shelf_named(shelf, name) ||
        !erasure_find(store, mychron_driver.name, serial_text(serial, shelf), name, &entry, NULL) ||
        !entry)
        return false;
    struct error why;
    if (!erasure_settle(store, entry, ERASURE_DONE, &why) ||
        !recordings_follow_erasure(store, entry, &why))
        hub_notice(device->hub, NOTICE_WARNING, "The erase log is incomplete: %s", why.text);
    return true;
}

bool mychron_plan_erase(const struct device *device, const char *const *names, size_t count,
                        struct erase_plan *plan, struct error *error)
{
    const struct kart_shelf *shelf = mychron_shelf(device);
    *plan = (struct erase_plan){
        .driver = &mychron_driver,
        .noun = "recording",
        .caveat = "The delete command is known from another AiM model, the Solo 2 DL, and is "
                  "untried on a MyChron.",
    };
    serial_text(plan->serial, shelf);
    if (!device_may_erase(device, error))
        return false;
    bool *is_planned = xcalloc(shelf->stock.count + 1, sizeof *is_planned);
    size_t found = 0;
    for (const struct kart_entry *entry;
         found < count && (entry = kart_shelf_named(shelf, names[found])); found++) {
        const struct recording *recording = &entry->recording;
        char identity[ERASE_TEXT_SIZE];
        if (is_planned[entry - shelf->stock.entries])
            continue;
        is_planned[entry - shelf->stock.entries] = true;
        struct erase_record *record =
            erase_plan_add(plan, recording->name, identify(identity, recording));
        if (recording_is_verified(recording))
            record->copy = recording_duplicate(recording).copy;
        record->is_unreadable =
            recording->state == RECORDING_UNREADABLE || recording->state == RECORDING_DAMAGED;
    }
    free(is_planned);
    return found == count ||
           fail_with(error, "the logger has no recording \"%s\"; see its list", names[found]);
}

static void on_listed(struct mychron *mychron, bool ok)
{
    const struct erasure_run *run = mychron->erasure;
    const struct kart_shelf *shelf = &mychron->shelf;
    if (!ok) {
        erase_fail(run->gate, mychron->line.problem.text);
        return;
    }
    char(*texts)[ERASE_TEXT_SIZE] = xcalloc(shelf->stock.listed_count + 1, sizeof *texts);
    const char **identities = xcalloc(shelf->stock.listed_count + 1, sizeof *identities);
    for (size_t i = 0; i < shelf->stock.listed_count; i++)
        identities[i] = identify(texts[i], &shelf->stock.listed[i]->recording);
    /* The serial number comes by UDP, so its absence on either side proves nothing. */
    char serial[ERASE_TEXT_SIZE];
    if (!shelf->serial || strcmp(run->serial, NO_SERIAL) == 0)
        text_copy(serial, sizeof serial, run->serial);
    else
        serial_text(serial, shelf);
    erase_listed(run->gate, serial, identities, shelf->stock.listed_count);
    free(identities);
    free(texts);
}

static void list(void *context)
{
    struct mychron *mychron = context;
    mychron->erasure->copies_are_sound = true;
    mychron_read_list(mychron, on_listed);
}

/* After any doubt nothing more is sent, and the list tells what became of it. */
static void delete_next(void *context, enum mychron_outcome outcome)
{
    struct mychron *mychron = context;
    struct erasure_run *run = mychron->erasure;
    if (outcome != MYCHRON_OK || !mychron_list_is_current(mychron)) {
        erase_sent(run->gate, mychron_outcome_text(outcome != MYCHRON_OK ? outcome : MYCHRON_LOST));
    } else if (run->sent == run->plan->count) {
        erase_sent(run->gate, NULL);
    } else {
        const struct mychron_errand errand = {
            .request = {.command = MYCHRON_DELETE, .name = run->plan->records[run->sent++].name},
            .done = delete_next,
            .context = mychron,
        };
        mychron_line_ask(&mychron->line, &errand);
    }
}

static void erase(void *context, const struct erase_plan *plan)
{
    struct mychron *mychron = context;
    mychron->erasure->plan = plan;
    delete_next(mychron, MYCHRON_OK);
}

static void gone(void *context, const struct erase_record *record)
{
    const struct erasure_run *run = ((const struct mychron *)context)->erasure;
    run->targets[record - run->plan->records].is_gone = true;
}

/* A copy can rot and look untouched. If the gate has found one, the shelf must find it too, or no
 * download would replace it. */
static void store_findings(struct mychron *mychron, const struct erasure_run *run)
{
    struct store *store = mychron->hub->store;
    struct error error;
    bool ok = store_begin(store, &error);
    for (size_t i = 0; ok && i < run->count; i++) {
        const struct target *target = &run->targets[i];
        if (target->is_gone)
            ok = kart_shelf_mark_erased(&mychron->shelf, target->name, target->id, &error);
        else if (!run->copies_are_sound)
            ok = recordings_mark_checked(store, target->id, 0, &error);
    }
    if (!store_end(store, ok, &error))
        hub_notice(mychron->hub, NOTICE_WARNING, "%s", error.text);
    if (!run->copies_are_sound)
        kart_shelf_reload(&mychron->shelf);
}

static void finished(void *context, bool ok, const char *outcome)
{
    struct mychron *mychron = context;
    struct erasure_run *run = mychron->erasure;
    mychron->erasure = NULL;
    mychron_abandon(mychron);
    mychron_end(mychron, ok, "%s", outcome);
    store_findings(mychron, run);
    free(run->targets);
    free(run);
}

static void stop_erasing(struct mychron *mychron, bool at_once)
{
    erase_fail(mychron->erasure->gate, at_once ? "the link was closed" : "cancelled");
}

bool mychron_erase(struct device *device, struct erase_plan *plan, struct error *error)
{
    struct mychron *mychron = device->state;
    const struct eraser eraser = {
        .list = list, .erase = erase, .finished = finished, .gone = gone, .context = mychron};
    if (!mychron_begin(mychron, MYCHRON_ERASING, stop_erasing, error))
        return false;
    struct erasure_run *run = xcalloc(1, sizeof *run);
    mychron->erasure = run;
    text_copy(run->serial, sizeof run->serial, plan->serial);
    run->targets = xcalloc(plan->count + 1, sizeof *run->targets);
    for (; run->count < plan->count; run->count++) {
        struct target *target = &run->targets[run->count];
        text_copy(target->name, sizeof target->name, plan->records[run->count].name);
        const struct kart_entry *entry = kart_shelf_named(&mychron->shelf, target->name);
        target->id = entry ? entry->recording.id : 0;
    }
    run->gate = erase_begin(mychron->hub, plan, &eraser);
    return true;
}
