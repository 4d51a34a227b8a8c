#include "src/link/job_set.h"

#include "src/base/alloc.h"
#include "src/link/job.h"

struct set_member {
    struct set_member *older;
    struct job_set *set;
    struct job *job;
    void (*work)(void *context);
    void (*done)(void *context);
    void *context;
};

static void do_work(void *context)
{
    const struct set_member *member = context;
    member->work(member->context);
}

static void leave(struct set_member **place)
{
    struct set_member *leaving = *place;
    const struct set_member member = *leaving;
    *place = member.older;
    free(leaving);
    member.done(member.context);
}

static void on_done(void *context)
{
    struct set_member **place = &((struct set_member *)context)->set->newest;
    while (*place != context)
        place = &(*place)->older;
    leave(place);
}

void job_set_start(struct job_set *set, struct ev_loop *loop, void (*work)(void *context),
                   void (*done)(void *context), void *context)
{
    struct set_member *member = xcalloc(1, sizeof *member);
    *member = (struct set_member){set->newest, set, NULL, work, done, context};
    set->newest = member;
    member->job = job_start(loop, do_work, on_done, member);
}

void job_set_finish(struct job_set *set)
{
    while (set->newest) {
        job_join(set->newest->job);
        leave(&set->newest);
    }
}
