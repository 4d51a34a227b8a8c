/* Slow work on a thread of its own, which answers on the loop. */
#ifndef LINK_JOB_H
#define LINK_JOB_H

#include <ev.h>

struct job;

/* `work` may touch nothing that the loop uses meanwhile, and never the store. `done` runs on the
 * loop, later, and the job is gone by then. */
struct job *job_start(struct ev_loop *loop, void (*work)(void *context),
                      void (*done)(void *context), void *context);

/* For shutting down: waits for the work and frees the job, without `done`. NULL does nothing. */
void job_join(struct job *job);

#endif
