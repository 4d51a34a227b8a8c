#include "src/live/flusher.h"

#include "src/base/clock.h"
#include "src/link/job.h"

#define BEHIND_US US_PER_S
#define AGAIN_US (2 * US_PER_S)

static void flush(void *context)
{
    struct flusher *flusher = context;
    if (store_flush(flusher->own, flusher->flushing, &flusher->job_problem))
        flusher->job_problem.text[0] = '\0';
}

static void on_lag(void *context)
{
    struct flusher *flusher = context;
    if (!flusher->is_behind && !*flusher->problem.text)
        app_notice(
            flusher->app, NOTICE_WARNING,
            "The disk is over a second behind; a power cut now would lose the latest results");
    flusher->is_behind = true;
    flusher->app->changed |= TOPIC_STATUS;
}

static void on_flushed(void *context)
{
    struct flusher *flusher = context;
    const bool was_failing = *flusher->problem.text;
    const int64_t lag_us = flusher->next_since_us ? monotonic_us() - flusher->next_since_us : 0;
    flusher->job = NULL;
    flusher->problem = flusher->job_problem;
    if (*flusher->problem.text) {
        if (!was_failing)
            app_notice(flusher->app, NOTICE_WARNING, "The latest results are not on the disk: %s",
                       flusher->problem.text);
        alarm_set(&flusher->again, AGAIN_US);
        return;
    }
    flusher->flushed = flusher->flushing;
    if (was_failing || flusher->is_behind)
        flusher->app->changed |= TOPIC_STATUS;
    flusher->is_behind &= lag_us >= BEHIND_US;
    if (flusher->next_since_us)
        alarm_set(&flusher->lag, BEHIND_US - lag_us);
    else
        alarm_cancel(&flusher->lag);
}

static void look(void *context)
{
    struct flusher *flusher = context;
    const struct store_mark mark = store_mark(flusher->app->store);
    if (flusher->job && mark.commits != flusher->flushing.commits && !flusher->next_since_us)
        flusher->next_since_us = monotonic_us();
    if (flusher->job || mark.commits == flusher->flushed.commits || alarm_is_set(&flusher->again))
        return;
    if (!alarm_is_set(&flusher->lag))
        alarm_set(&flusher->lag, BEHIND_US);
    flusher->flushing = mark;
    flusher->next_since_us = 0;
    flusher->job = job_start(flusher->app->loop, flush, on_flushed, flusher);
}

static void on_before_waiting(struct ev_loop *loop, ev_prepare *watcher, int events)
{
    (void)loop, (void)events;
    look(watcher->data);
}

void flusher_start(struct flusher *flusher, struct app *app)
{
    *flusher = (struct flusher){
        .app = app, .own = store_open_beside(app->store, NULL), .flushed = store_mark(app->store)};
    store_set_waiting(app->store, !flusher->own);
    if (!flusher->own)
        return;
    alarm_init(&flusher->lag, app->loop, on_lag, flusher);
    alarm_init(&flusher->again, app->loop, look, flusher);
    ev_prepare_init(&flusher->watcher, on_before_waiting);
    /* After the turn's commits, and after the frame that shows them. */
    ev_set_priority(&flusher->watcher, EV_MINPRI);
    flusher->watcher.data = flusher;
    ev_prepare_start(app->loop, &flusher->watcher);
}

void flusher_stop(struct flusher *flusher)
{
    if (!flusher->own)
        return;
    job_join(flusher->job);
    flusher->job = NULL;
    flusher->flushing = store_mark(flusher->app->store);
    if (flusher->flushing.commits != flusher->flushed.commits)
        flush(flusher);
    flusher->problem = flusher->job_problem;
    flusher->is_behind = false;
    ev_prepare_stop(flusher->app->loop, &flusher->watcher);
    alarm_cancel(&flusher->lag);
    alarm_cancel(&flusher->again);
    store_close(flusher->own);
    flusher->own = NULL;
    store_set_waiting(flusher->app->store, true);
}
