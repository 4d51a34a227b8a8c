#include "src/live/saver.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/link/job.h"
#include "src/live/flusher.h"

#include <string.h>

#define AGAIN_US US_PER_S
#define AGAIN_AFTER_LOCK_US (50 * US_PER_MS)
#define LOCK_WORTH_TELLING_US US_PER_S
#define LAST_WAIT_US (10 * US_PER_S)

enum {
    DESCRIPTION_SIZE = 64
};

struct row {
    struct row *next;
    row_writer *write;
    const char *trouble;
    max_align_t values[];
};

struct saver {
    struct hub *hub;
    struct work *works; /* in the order of adding */
    struct alarm again;
    int64_t again_us;
    struct flusher flusher;
    bool is_finished, is_given_up, has_copied;

    struct work row_work;
    struct row *rows; /* oldest first */

    bool is_started;
    struct alarm reopen;
    struct job *opening;
    struct store *opened;
};

static bool is_unsaved(const struct work *work)
{
    char text[DESCRIPTION_SIZE] = "";
    work->describe(work->context, text, sizeof text);
    return *text;
}

static bool any_is_failing(const struct saver *saver)
{
    for (const struct work *work = saver->works; work; work = work->next)
        if (*work->problem.text)
            return true;
    return false;
}

static void try_again_in(struct saver *saver, int64_t delay_us)
{
    const int64_t due_us = monotonic_us() + delay_us;
    if (alarm_is_set(&saver->again) && saver->again_us <= due_us)
        return;
    saver->again_us = due_us;
    alarm_set(&saver->again, delay_us);
}

static void take_failure(struct saver *saver, struct work *work, const struct error *why)
{
    struct hub *hub = saver->hub;
    const bool is_lock = store_met_lock(hub->store);
    if (!*work->problem.text) {
        work->failing_since_us = monotonic_us();
        hub->changed |= TOPIC_STATUS;
    }
    work->problem = *why;
    /* A stand-in was announced at the start, and the end speaks for itself. */
    if (!work->was_told && !store_failure(hub->store) && !saver->is_finished &&
        (!is_lock || monotonic_us() - work->failing_since_us >= LOCK_WORTH_TELLING_US)) {
        work->was_told = true;
        hub_notice(hub, NOTICE_WARNING, "%s: %s", work->trouble, why->text);
    }
    try_again_in(saver, is_lock ? AGAIN_AFTER_LOCK_US : AGAIN_US);
}

static bool attempt(struct saver *saver, struct work *work)
{
    struct error why;
    if (is_unsaved(work) && !work->save(work->context, &why)) {
        take_failure(saver, work, &why);
        return false;
    }
    if (is_unsaved(work)) {
        try_again_in(saver, 0);
        return true;
    }
    if (*work->problem.text)
        saver->hub->changed |= TOPIC_STATUS;
    work->problem.text[0] = '\0';
    if (work->was_told && !any_is_failing(saver))
        hub_notice(saver->hub, NOTICE_INFO, "All is saved again, in full");
    work->was_told = false;
    return true;
}

static void attempt_all(void *context)
{
    struct saver *saver = context;
    for (struct work *work = saver->works; work; work = work->next)
        attempt(saver, work);
}

static bool write_rows(void *context, struct error *error)
{
    struct saver *saver = context;
    for (struct row *row; (row = saver->rows); free(row)) {
        if (!row->write(saver->hub->store, row->values, error)) {
            if (store_met_lock(saver->hub->store))
                return false;
            hub_notice(saver->hub, NOTICE_WARNING, "%s: %s", row->trouble, error->text);
        }
        saver->rows = row->next;
        saver->hub->changed |= TOPIC_STATUS;
    }
    return true;
}

static void describe_rows(const void *context, char *out, size_t size)
{
    if (((const struct saver *)context)->rows)
        text_copy(out, size, "the latest log entries or rules");
}

static void open_store(void *context)
{
    struct saver *saver = context;
    saver->opened = store_open(store_folder(saver->hub->store), NULL);
}

static bool take_opened_store(struct saver *saver)
{
    struct store *opened = saver->opened;
    saver->opening = NULL;
    saver->opened = NULL;
    if (!opened || !store_replace_stand_in(saver->hub->store, opened))
        return false;
    for (struct work *work = saver->works; work; work = work->next)
        if (work->reopened)
            work->reopened(work->context);
    return true;
}

static void on_opening_done(void *context)
{
    struct saver *saver = context;
    if (!take_opened_store(saver)) {
        alarm_set(&saver->reopen, AGAIN_US);
        return;
    }
    flusher_start(&saver->flusher, saver->hub);
    hub_notice(saver->hub, NOTICE_INFO, "The store has opened, and all is being saved");
    saver->hub->changed |= TOPIC_STATUS;
    attempt_all(saver);
}

static void begin_opening(void *context)
{
    struct saver *saver = context;
    saver->opening = job_start(saver->hub->loop, open_store, on_opening_done, saver);
}

static struct saver *saver_of(struct hub *hub)
{
    if (hub->saver)
        return hub->saver;
    struct saver *saver = hub->saver = xcalloc(1, sizeof *saver);
    saver->hub = hub;
    saver->row_work = (struct work){.save = write_rows,
                                    .describe = describe_rows,
                                    .trouble = "The store is not taking changes",
                                    .context = saver};
    saver->works = &saver->row_work;
    alarm_init(&saver->again, hub->loop, attempt_all, saver);
    alarm_init(&saver->reopen, hub->loop, begin_opening, saver);
    return saver;
}

void saver_start(struct hub *hub)
{
    struct saver *saver = saver_of(hub);
    saver->is_started = true;
    if (store_failure(hub->store))
        alarm_set(&saver->reopen, AGAIN_US);
    else
        flusher_start(&saver->flusher, hub);
}

void saver_add(struct hub *hub, struct work *work)
{
    struct work **end = &saver_of(hub)->works;
    while (*end)
        end = &(*end)->next;
    *end = work;
}

void saver_remove(struct hub *hub, struct work *work)
{
    struct work **place = &hub->saver->works;
    while (*place != work)
        place = &(*place)->next;
    *place = work->next;
}

void saver_save(struct hub *hub, struct work *work)
{
    work->is_copied = false;
    attempt(hub->saver, work);
}

void saver_write_row(struct hub *hub, row_writer *write, const void *values, size_t size,
                     const char *trouble)
{
    struct saver *saver = saver_of(hub);
    struct row **end = &saver->rows;
    while (*end)
        end = &(*end)->next;
    *end = xcalloc(1, sizeof **end + size);
    (*end)->write = write;
    (*end)->trouble = trouble;
    memcpy((*end)->values, values, size);
    saver_save(hub, &saver->row_work);
}

const char *saver_disk_problem(const struct hub *hub)
{
    return hub->saver && *hub->saver->flusher.problem.text ? hub->saver->flusher.problem.text
                                                           : NULL;
}

const char *saver_banner(const struct hub *hub)
{
    if (store_failure(hub->store))
        return "NOT SAVING";
    if (saver_disk_problem(hub) || (hub->saver && any_is_failing(hub->saver)))
        return "NOT SAVED";
    return hub->saver && hub->saver->flusher.is_behind ? "DISK BEHIND" : NULL;
}

bool saver_would_lose(const struct hub *hub, struct error *loss)
{
    char all[ERROR_SIZE] = "";
    const char *why = NULL;
    for (const struct work *work = hub->saver ? hub->saver->works : NULL; work; work = work->next) {
        char text[DESCRIPTION_SIZE] = "";
        work->describe(work->context, text, sizeof text);
        if (!*text || !*work->problem.text || work->is_copied)
            continue;
        text_append(all, sizeof all, "%s%s", *all ? " and " : "", text);
        why = work->problem.text;
    }
    if (why)
        error_set(loss, "%s could not be saved: %s", all, why);
    return why != NULL;
}

bool saver_copy_to(struct hub *hub, const char *folder, struct error *error)
{
    struct saver *saver = saver_of(hub);
    /* Mixed with other results, its drivers would be taken for theirs. */
    if (store_exists(folder))
        return fail_with(error, "%s holds a store already; choose a new folder", folder);
    struct store *other = store_open(folder, error);
    bool ok = other != NULL;
    if (ok)
        hub_disconnect_devices(hub);
    for (struct work *work = saver->works; ok && work; work = work->next)
        ok = !work->copy || work->copy(work->context, other, error);
    store_close(other);
    for (struct work *work = saver->works; ok && work; work = work->next)
        work->is_copied = work->copy != NULL;
    saver->has_copied |= ok;
    return ok;
}

void saver_give_up(struct hub *hub)
{
    saver_of(hub)->is_given_up = true;
}

static void save_the_rest(struct saver *saver)
{
    struct store *store = saver->hub->store;
    const int64_t end_us = monotonic_us() + LAST_WAIT_US;
    for (struct work *work = saver->works; work; work = work->next)
        while (is_unsaved(work) &&
               (attempt(saver, work) ||
                (store_met_lock(store) && !saver->is_given_up && monotonic_us() < end_us)))
            continue;
}

static void make_last_try(struct saver *saver)
{
    saver->is_finished = true;
    alarm_cancel(&saver->reopen);
    if (saver->is_started && store_failure(saver->hub->store)) {
        job_join(saver->opening);
        if (!saver->opened)
            open_store(saver);
        take_opened_store(saver);
    }
    if (saver->is_given_up)
        save_the_rest(saver);
    flusher_stop(&saver->flusher);
    if (!saver->is_given_up)
        save_the_rest(saver);
}

bool saver_finish(struct hub *hub, struct error *loss)
{
    struct saver *saver = hub->saver;
    if (!saver)
        return true;
    if (!saver->is_finished)
        make_last_try(saver);
    if (saver_would_lose(hub, loss))
        return false;
    if (saver_disk_problem(hub))
        return fail_with(loss, "the latest results may not be on the disk: %s",
                         saver_disk_problem(hub));
    return !saver->is_started || !store_failure(hub->store) || saver->has_copied ||
           fail_with(loss, "nothing was saved: %s", store_failure(hub->store));
}

void saver_close(struct hub *hub)
{
    struct saver *saver = hub->saver;
    if (!saver)
        return;
    for (struct row *row; (row = saver->rows); free(row))
        saver->rows = row->next;
    alarm_cancel(&saver->again);
    free(saver);
    hub->saver = NULL;
}
