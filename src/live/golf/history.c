#include "src/live/golf/history.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/alloc.h"
#include "src/base/text.h"
#include "src/link/job.h"

struct history_job {
    char player[GOLF_PLAYER_SIZE];
    struct shot_query query;
    uint64_t saves; /* the day's count of them, when it was asked */

    struct range_history *owner;
    struct app *app;
    struct job *job;
    struct store *store;
    struct golf_histories histories;
    struct error problem;
};

static void free_job(struct history_job *job)
{
    if (!job)
        return;
    golf_histories_free(&job->histories);
    free(job);
}

static void add_up(void *context)
{
    struct history_job *job = context;
    if (job->store)
        shots_load_histories(job->store, &job->query, &job->histories, &job->problem);
    store_close(job->store);
}

static void on_added_up(void *context)
{
    struct history_job *job = context;
    free_job(job->owner->answer);
    job->owner->answer = job;
    job->owner->under_way = NULL;
    job->app->changed |= TOPIC_RANGE;
}

static void ask(struct range_history *history, const struct range_day *day,
                const struct shot_query *query)
{
    struct history_job *job = history->under_way = xcalloc(1, sizeof *job);
    *job = (struct history_job){
        .query = *query, .saves = day->saves, .owner = history, .app = day->app};
    job->query.player = text_copy(job->player, sizeof job->player, query->player);
    job->store = store_open_beside(day->app->store, &job->problem);
    job->job = job_start(day->app->loop, add_up, on_added_up, job);
}

static bool answers(const struct history_job *job, const struct shot_query *query)
{
    return job && strcmp(job->player, query->player) == 0 &&
           job->query.period.from_s == query->period.from_s &&
           job->query.period.before_s == query->period.before_s &&
           golf_same_conditions(job->query.conditions, query->conditions);
}

const struct golf_history *range_history(struct range_history *history, struct range *range,
                                         const struct period *period, struct error *why)
{
    char days[PERIOD_TEXT_SIZE];
    const struct range_choices *choices = range_choices(range);
    const struct shot_query query = {*period, choices->player, choices->conditions};
    const struct history_job *answer = answers(history->answer, &query) ? history->answer : NULL;
    if (!history->under_way && (!answer || answer->saves != range_day(range)->saves))
        ask(history, range_day(range), &query);

    if (!answer)
        error_set(why, "Adding up the shots...");
    else if (*answer->problem.text)
        error_set(why, "The stored shots could not be read: %s", answer->problem.text);
    else if (answer->histories.count == 0)
        error_set(why, "%s has no shots that count, %s.", choices->player,
                  period_text(days, period));
    else
        return &answer->histories.players[0];
    return NULL;
}

void range_history_close(struct range_history *history)
{
    if (history->under_way)
        job_join(history->under_way->job);
    free_job(history->under_way);
    free_job(history->answer);
    *history = (struct range_history){0};
}
