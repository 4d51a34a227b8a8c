/* Keeps one player's history up to date for the console, adding it up in a job. */
#ifndef LIVE_GOLF_HISTORY_H
#define LIVE_GOLF_HISTORY_H

#include "src/live/golf/range.h"
#include "src/store/shots.h"

/* Zeroed, it has been asked nothing. */
struct range_history {
    struct history_job *answer, *under_way;
};

/* Asks anew if the question or the stored shots have changed. Until that is answered it gives the
 * last answer to the same question, if there is one. NULL says why there is nothing to show. */
const struct golf_history *range_history(struct range_history *history, struct range *range,
                                         const struct period *period, struct error *why);
void range_history_close(struct range_history *history);

#endif
