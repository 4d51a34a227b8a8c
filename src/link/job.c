#include "src/link/job.h"

#include "src/base/alloc.h"
#include "src/base/clock.h"
#include "src/link/alarm.h"

#include <pthread.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#define ASK_AGAIN_US (20 * US_PER_MS)
#define LONGEST_POSTPONEMENT_US (10 * US_PER_S)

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

    bool (*is_blocked)(void *context);
    void *blocked_context;
    int64_t finished_us;
    struct alarm ask_again;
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

static void conclude(void *own)
{
    struct job *job = own;
    if (job->is_blocked && job->is_blocked(job->blocked_context) &&
        monotonic_us() - job->finished_us < LONGEST_POSTPONEMENT_US) {
        alarm_set(&job->ask_again, ASK_AGAIN_US);
        return;
    }
    void (*done)(void *) = job->done;
    void *context = job->context;
    job_join(job);
    done(context);
}

static void on_finished(struct ev_loop *loop, ev_async *watcher, int events)
{
    (void)loop, (void)events;
    struct job *job = watcher->data;
    job->finished_us = monotonic_us();
    conclude(job);
}

struct job *job_start(struct ev_loop *loop, void (*work)(void *context),
                      void (*done)(void *context), void *context)
{
    struct job *job = xcalloc(1, sizeof *job);
    *job = (struct job){.loop = loop, .work = work, .done = done, .context = context};
    alarm_init(&job->ask_again, loop, conclude, job);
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

void job_postpone_while(struct job *job, bool (*is_blocked)(void *context), void *context)
{
    job->is_blocked = is_blocked;
    job->blocked_context = context;
}

void job_join(struct job *job)
{
    if (!job)
        return;
    if (job->has_thread)
        pthread_join(job->thread, NULL);
    alarm_cancel(&job->ask_again);
    ev_async_stop(job->loop, &job->finished);
    free(job);
}
