#include "src/golf/history.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/alloc.h"
#include "src/base/period.h"
#include "src/base/text.h"
#include "src/golf/stats.h"

static struct golf_history *history_of(struct golf_histories *histories, const char *player)
{
    for (size_t i = 0; i < histories->count; i++)
        if (strcmp(histories->players[i].player, player) == 0)
            return &histories->players[i];
    histories->players = xgrow(histories->players, &histories->capacity, histories->count + 1,
                               sizeof *histories->players);
    struct golf_history *history = &histories->players[histories->count++];
    *history = (struct golf_history){0};
    text_copy(history->player, sizeof history->player, player);
    return history;
}

static size_t club_index(struct golf_history *history, const struct golf_club *club)
{
    for (size_t i = 0; i < history->club_count; i++)
        if (golf_same_club(&history->clubs[i].club, club))
            return i;
    history->clubs = xgrow(history->clubs, &history->club_capacity, history->club_count + 1,
                           sizeof *history->clubs);
    history->clubs[history->club_count] = (struct club_progress){.club = *club};
    return history->club_count++;
}

static void add_to_drill(struct golf_history *history, const struct golf_shot *shot)
{
    for (size_t i = history->drill_count; i > 0; i--)
        if (history->drills[i - 1].aim.drill_us == shot->aim.drill_us) {
            drill_result_add(&history->drills[i - 1], shot);
            return;
        }
    history->drills = xgrow(history->drills, &history->drill_capacity, history->drill_count + 1,
                            sizeof *history->drills);
    history->drills[history->drill_count] = (struct drill_result){0};
    history->drill_count += drill_result_add(&history->drills[history->drill_count], shot);
}

void golf_histories_add(struct golf_histories *histories, const struct golf_shot *shot)
{
    if (!golf_shot_counts(shot, shot->player))
        return;
    struct golf_history *history = history_of(histories, shot->player);
    history->samples = xgrow(history->samples, &history->sample_capacity, history->sample_count + 1,
                             sizeof *history->samples);
    struct golf_sample *sample = &history->samples[history->sample_count++];
    sample->club = club_index(history, &shot->club);
    sample->day = (int32_t)(civil_seconds(shot->wall_us) / SECONDS_PER_DAY);
    sample->is_short_game = golf_shot_is_short_game(shot);
    for (int figure = 0; figure < FIGURE_COUNT; figure++)
        sample->figures[figure] = (float)shot->figures[figure];
    if (shot->aim.target_m > 0)
        add_to_drill(history, shot);
}

static int by_club_and_day(const void *a, const void *b)
{
    const struct golf_sample *first = a, *second = b;
    if (first->club != second->club)
        return first->club < second->club ? -1 : 1;
    return first->day - second->day;
}

static int in_bag_order(const void *a, const void *b)
{
    return golf_club_compare(&((const struct club_progress *)a)->club,
                             &((const struct club_progress *)b)->club);
}

static void add_days(struct club_progress *progress, const struct golf_sample *samples,
                     size_t count)
{
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && samples[end].day == samples[first].day)
            end++;
        progress->days = xgrow(progress->days, &progress->day_capacity, progress->day_count + 1,
                               sizeof *progress->days);
        struct club_day *day = &progress->days[progress->day_count];
        day->day = samples[first].day;
        day->count = golf_medians(day->medians, samples + first, end - first);
        progress->day_count += day->count > 0;
    }
}

static void finish(struct golf_history *history)
{
    const struct golf_sample *samples = history->samples;
    qsort(history->samples, history->sample_count, sizeof *samples, by_club_and_day);
    history->yardages = xcalloc(history->club_count, sizeof *history->yardages);
    for (size_t first = 0, end = 0; first < history->sample_count; first = end) {
        while (end < history->sample_count && samples[end].club == samples[first].club)
            end++;
        struct club_progress *progress = &history->clubs[samples[first].club];
        add_days(progress, samples + first, end - first);
        const struct yardage yardage = yardage_of(&progress->club, samples + first, end - first);
        if (yardage.club.kind != CLUB_PUTTER && yardage.count + yardage.chips > 0)
            history->yardages[history->yardage_count++] = yardage;
    }
    yardages_rank(history->yardages, history->yardage_count);
    qsort(history->clubs, history->club_count, sizeof *history->clubs, in_bag_order);
    free(history->samples);
    history->samples = NULL;
}

void golf_histories_finish(struct golf_histories *histories)
{
    for (size_t i = 0; i < histories->count; i++)
        finish(&histories->players[i]);
}

void golf_histories_free(struct golf_histories *histories)
{
    for (size_t i = 0; i < histories->count; i++) {
        struct golf_history *history = &histories->players[i];
        for (size_t club = 0; club < history->club_count; club++)
            free(history->clubs[club].days);
        free(history->clubs);
        free(history->yardages);
        free(history->drills);
        free(history->samples);
    }
    free(histories->players);
    *histories = (struct golf_histories){0};
}
