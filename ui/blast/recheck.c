/* Bringing outdated rows of the store up to date, in the background. */
#include "ui/blast/view.h"

#include "src/link/job.h"

struct blast_rechecking {
    struct blast_view *view;
    struct job *job;
    char *data_folder;
    struct recheck branch;
    bool succeeded;
    struct error error;
};

static void free_rechecking(struct blast_rechecking *rechecking)
{
    rechecking->view->rechecking = NULL;
    recheck_free(&rechecking->branch);
    free(rechecking->data_folder);
    free(rechecking);
}

/* The loop's connection to the store is not for this thread, so it opens its own. */
static void step(void *context)
{
    struct blast_rechecking *rechecking = context;
    struct store *store = store_open(rechecking->data_folder, &rechecking->error);
    rechecking->succeeded = store && recheck_step(&rechecking->branch, store, &rechecking->error);
    store_close(store);
}

static void stepped(void *context)
{
    struct blast_rechecking *rechecking = context;
    struct blast_view *view = rechecking->view;
    const bool succeeded = rechecking->succeeded;
    if (!succeeded)
        hub_notice(view->hub, NOTICE_WARNING, "Stored events could not be judged again: %s",
                   rechecking->error.text);
    recheck_merge(&view->recheck, &rechecking->branch);
    free_rechecking(rechecking);
    view->hub->changed |= TOPIC_BLAST;
    if (succeeded)
        blast_start_recheck(view);
}

void blast_start_recheck(struct blast_view *view)
{
    if (view->rechecking || !recheck_is_due(&view->recheck, view->hub->store))
        return;
    struct blast_rechecking *rechecking = xcalloc(1, sizeof *rechecking);
    rechecking->view = view;
    rechecking->data_folder = store_path(view->hub->store, ".");
    rechecking->branch = recheck_branch(&view->recheck);
    view->rechecking = rechecking;
    rechecking->job = job_start(view->hub->loop, step, stepped, rechecking);
}

void blast_finish_recheck(struct blast_view *view)
{
    if (view->rechecking) {
        job_join(view->rechecking->job);
        free_rechecking(view->rechecking);
    }
    recheck_free(&view->recheck);
}
