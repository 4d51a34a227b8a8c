/* Slow work on a thread of its own, which answers on the loop. */
#ifndef LINK_JOB_H
#define LINK_JOB_H

#include <ev.h>
#include <stdbool.h>

struct job;

/* `work` may touch nothing that the loop uses meanwhile, and of the store only a
 * connection of its own. `done` runs on the
 * loop, later, and the job is gone by then. */
struct job *job_start(struct ev_loop *loop, void (*work)(void *context),
                      void (*done)(void *context), void *context);

/* Has `done` wait while `is_blocked`, which is asked on the loop, for ten seconds at most. */
void job_postpone_while(struct job *job, bool (*is_blocked)(void *context), void *context);

/* For shutting down: waits for the work and frees the job, without `done`. NULL does nothing. */
void job_join(struct job *job);

#endif
