/* Follows each of the loop's commits with a flush, off the loop, and says when the disk lags. */
#ifndef LIVE_FLUSHER_H
#define LIVE_FLUSHER_H

#include "src/link/alarm.h"
#include "src/live/app.h"

struct flusher {
    struct app *app;
    struct store *own; /* the jobs' connection; NULL until it is started */
    ev_prepare watcher;
    struct job *job;
    struct store_mark flushing, flushed;
    int64_t next_since_us; /* when the first commit came that the job may miss; or 0 */
    struct error job_problem;
    struct alarm lag, again;

    bool is_behind;       /* by more than a second */
    struct error problem; /* of the last flush; empty if it worked */
};

/* From now on the hub's store, which must be real, waits for nothing. If this fails it still does.
 */
void flusher_start(struct flusher *flusher, struct app *app);

/* Flushes what is left, and has the store wait again. */
void flusher_stop(struct flusher *flusher);

#endif
