#include "src/link/job.h"

#include "src/base/alloc.h"

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <sys/resource.h>
#include <unistd.h>

/* Timing and drawing go first when the cores are busy. */
enum {
    JOB_NICENESS = 10
};

struct job {
    struct ev_loop *loop;
    void (*work)(void *context);
    void (*done)(void *context);
    void *context;
    pthread_t thread;
    bool has_thread;
    ev_async finished;
};

static void work_and_answer(struct job *job)
{
    job->work(job->context);
    ev_async_send(job->loop, &job->finished);
}

static void *run_thread(void *job)
{
    setpriority(PRIO_PROCESS, (id_t)gettid(), JOB_NICENESS);
    work_and_answer(job);
    return NULL;
}

static void on_finished(struct ev_loop *loop, ev_async *watcher, int events)
{
    (void)loop, (void)events;
    struct job *job = watcher->data;
    void (*done)(void *) = job->done;
    void *context = job->context;
    job_join(job);
    done(context);
}

struct job *job_start(struct ev_loop *loop, void (*work)(void *context),
                      void (*done)(void *context), void *context)
{
    struct job *job = xcalloc(1, sizeof *job);
    *job = (struct job){.loop = loop, .work = work, .done = done, .context = context};
    ev_async_init(&job->finished, on_finished);
    job->finished.data = job;
    ev_async_start(loop, &job->finished);

    /* The thread inherits this mask, so signals go to the loop. */
    sigset_t all, usual;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &usual);
    job->has_thread = pthread_create(&job->thread, NULL, run_thread, job) == 0;
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    /* Out of threads, a late screen is better than lost work. */
    if (!job->has_thread)
        work_and_answer(job);
    return job;
}

void job_join(struct job *job)
{
    if (!job)
        return;
    if (job->has_thread)
        pthread_join(job->thread, NULL);
    ev_async_stop(job->loop, &job->finished);
    free(job);
}
