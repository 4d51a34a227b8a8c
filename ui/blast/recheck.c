/* Bringing outdated rows of the store up to date, in the background. */
#include "ui/blast/view.h"

#include "src/link/job.h"

struct blast_rechecking {
    struct blast_view *view;
    struct job *job;
    struct store *store; /* the job's own */
    struct recheck branch;
    bool succeeded;
    struct error error;
};

static void free_rechecking(struct blast_rechecking *rechecking)
{
    rechecking->view->rechecking = NULL;
    recheck_free(&rechecking->branch);
    free(rechecking);
}

static void step(void *context)
{
    struct blast_rechecking *rechecking = context;
    rechecking->succeeded =
        rechecking->store &&
        recheck_step(&rechecking->branch, rechecking->store, &rechecking->error);
    store_close(rechecking->store);
}

static void stepped(void *context)
{
    struct blast_rechecking *rechecking = context;
    struct blast_view *view = rechecking->view;
    const bool succeeded = rechecking->succeeded;
    if (!succeeded)
        app_notice(view->app, NOTICE_WARNING, "Stored events could not be judged again: %s",
                   rechecking->error.text);
    recheck_merge(&view->recheck, &rechecking->branch);
    free_rechecking(rechecking);
    view->app->changed |= TOPIC_BLAST;
    if (succeeded)
        blast_start_recheck(view);
}

void blast_start_recheck(struct blast_view *view)
{
    if (view->rechecking || !recheck_is_due(&view->recheck, view->app->store))
        return;
    struct blast_rechecking *rechecking = xcalloc(1, sizeof *rechecking);
    rechecking->view = view;
    rechecking->store = store_open_beside(view->app->store, &rechecking->error);
    rechecking->branch = recheck_branch(&view->recheck);
    view->rechecking = rechecking;
    rechecking->job = job_start(view->app->loop, step, stepped, rechecking);
}

void blast_finish_recheck(struct blast_view *view)
{
    if (view->rechecking) {
        job_join(view->rechecking->job);
        free_rechecking(view->rechecking);
    }
    recheck_free(&view->recheck);
}
