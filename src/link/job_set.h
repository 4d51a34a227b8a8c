/* Jobs that nobody cancels, and that are finished even if the user quits meanwhile. */
#ifndef LINK_JOB_SET_H
#define LINK_JOB_SET_H

#include <ev.h>

/* Zeroed, it is empty. */
struct job_set {
    struct set_member *newest;
};

/* As job_start(). */
void job_set_start(struct job_set *set, struct ev_loop *loop, void (*work)(void *context),
                   void (*done)(void *context), void *context);

/* Waits for each and calls its `done`, also for any that those start. */
void job_set_finish(struct job_set *set);

#endif
