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
    struct app *app;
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
    struct app *app = saver->app;
    const bool is_lock = store_met_lock(app->store);
    if (!*work->problem.text) {
        work->failing_since_us = monotonic_us();
        app->changed |= TOPIC_STATUS;
    }
    work->problem = *why;
    /* A stand-in was announced at the start, and the end speaks for itself. */
    if (!work->was_told && !store_failure(app->store) && !saver->is_finished &&
        (!is_lock || monotonic_us() - work->failing_since_us >= LOCK_WORTH_TELLING_US)) {
        work->was_told = true;
        app_notice(app, NOTICE_WARNING, "%s: %s", work->trouble, why->text);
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
        saver->app->changed |= TOPIC_STATUS;
    work->problem.text[0] = '\0';
    if (work->was_told && !any_is_failing(saver))
        app_notice(saver->app, NOTICE_INFO, "All is saved again, in full");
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
        if (!row->write(saver->app->store, row->values, error)) {
            if (store_met_lock(saver->app->store))
                return false;
            app_notice(saver->app, NOTICE_WARNING, "%s: %s", row->trouble, error->text);
        }
        saver->rows = row->next;
        saver->app->changed |= TOPIC_STATUS;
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
    saver->opened = store_open(store_folder(saver->app->store), NULL);
}

static bool take_opened_store(struct saver *saver)
{
    struct store *opened = saver->opened;
    saver->opening = NULL;
    saver->opened = NULL;
    if (!opened || !store_replace_stand_in(saver->app->store, opened))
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
    flusher_start(&saver->flusher, saver->app);
    app_notice(saver->app, NOTICE_INFO, "The store has opened, and all is being saved");
    saver->app->changed |= TOPIC_STATUS;
    attempt_all(saver);
}

static void begin_opening(void *context)
{
    struct saver *saver = context;
    saver->opening = job_start(saver->app->loop, open_store, on_opening_done, saver);
}

static struct saver *saver_of(struct app *app)
{
    if (app->saver)
        return app->saver;
    struct saver *saver = app->saver = xcalloc(1, sizeof *saver);
    saver->app = app;
    saver->row_work = (struct work){.save = write_rows,
                                    .describe = describe_rows,
                                    .trouble = "The store is not taking changes",
                                    .context = saver};
    saver->works = &saver->row_work;
    alarm_init(&saver->again, app->loop, attempt_all, saver);
    alarm_init(&saver->reopen, app->loop, begin_opening, saver);
    return saver;
}

void saver_start(struct app *app)
{
    struct saver *saver = saver_of(app);
    saver->is_started = true;
    if (store_failure(app->store))
        alarm_set(&saver->reopen, AGAIN_US);
    else
        flusher_start(&saver->flusher, app);
}

void saver_add(struct app *app, struct work *work)
{
    struct work **end = &saver_of(app)->works;
    while (*end)
        end = &(*end)->next;
    *end = work;
}

void saver_remove(struct app *app, struct work *work)
{
    struct work **place = &app->saver->works;
    while (*place != work)
        place = &(*place)->next;
    *place = work->next;
}

void saver_save(struct app *app, struct work *work)
{
    work->is_copied = false;
    attempt(app->saver, work);
}

void saver_write_row(struct app *app, row_writer *write, const void *values, size_t size,
                     const char *trouble)
{
    struct saver *saver = saver_of(app);
    struct row **end = &saver->rows;
    while (*end)
        end = &(*end)->next;
    *end = xcalloc(1, sizeof **end + size);
    (*end)->write = write;
    (*end)->trouble = trouble;
    memcpy((*end)->values, values, size);
    saver_save(app, &saver->row_work);
}

const char *saver_disk_problem(const struct app *app)
{
    return app->saver && *app->saver->flusher.problem.text ? app->saver->flusher.problem.text
                                                           : NULL;
}

const char *saver_banner(const struct app *app)
{
    if (store_failure(app->store))
        return "NOT SAVING";
    if (saver_disk_problem(app) || (app->saver && any_is_failing(app->saver)))
        return "NOT SAVED";
    return app->saver && app->saver->flusher.is_behind ? "DISK BEHIND" : NULL;
}

bool saver_would_lose(const struct app *app, struct error *loss)
{
    char all[ERROR_SIZE] = "";
    const char *why = NULL;
    for (const struct work *work = app->saver ? app->saver->works : NULL; work; work = work->next) {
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

bool saver_copy_to(struct app *app, struct store *other, struct error *error)
{
    struct saver *saver = saver_of(app);
    bool ok = true;
    for (struct work *work = saver->works; ok && work; work = work->next)
        ok = !work->copy || work->copy(work->context, other, error);
    for (struct work *work = saver->works; ok && work; work = work->next)
        work->is_copied = work->copy != NULL;
    saver->has_copied |= ok;
    return ok;
}

void saver_give_up(struct app *app)
{
    saver_of(app)->is_given_up = true;
}

static void save_the_rest(struct saver *saver)
{
    struct store *store = saver->app->store;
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
    if (saver->is_started && store_failure(saver->app->store)) {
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

bool saver_finish(struct app *app, struct error *loss)
{
    struct saver *saver = app->saver;
    if (!saver)
        return true;
    if (!saver->is_finished)
        make_last_try(saver);
    if (saver_would_lose(app, loss))
        return false;
    if (saver_disk_problem(app))
        return fail_with(loss, "the latest results may not be on the disk: %s",
                         saver_disk_problem(app));
    return !saver->is_started || !store_failure(app->store) || saver->has_copied ||
           fail_with(loss, "nothing was saved: %s", store_failure(app->store));
}

void saver_close(struct app *app)
{
    struct saver *saver = app->saver;
    if (!saver)
        return;
    for (struct row *row; (row = saver->rows); free(row))
        saver->rows = row->next;
    alarm_cancel(&saver->again);
    free(saver);
    app->saver = NULL;
}
