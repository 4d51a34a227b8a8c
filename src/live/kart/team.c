#include "src/live/kart/team.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/alloc.h"
#include "src/base/period.h"
#include "src/base/text.h"

enum {
    SAME_HEAT_S = 10 * 60, /* between two starts; loggers' clocks differ, and so do warm-ups */
    SAME_MEETING_S = 4 * SECONDS_PER_DAY
};

/* A logger stays on its kart, whatever that is called in one run or another. */
static bool is_of(const struct team_kart *kart, const struct recording *recording)
{
    if (kart->serial && recording->serial)
        return kart->serial == recording->serial;
    if (*kart->logger || *recording->logger)
        return strcmp(kart->logger, recording->logger) == 0;
    return strcmp(kart->name, recording_kart(recording)) == 0;
}

void team_add(struct team *team, const struct recording *recording)
{
    const int64_t time_s = civil_time_of(recording_time(recording));
    size_t at = 0;
    while (at < team->count && !is_of(&team->karts[at], recording))
        at++;
    if (at == team->count) {
        team->karts = xgrow(team->karts, &team->capacity, ++team->count, sizeof *team->karts);
        team->karts[at] = (struct team_kart){0};
    }
    struct team_kart *kart = &team->karts[at];
    kart->serial = recording->serial ? recording->serial : kart->serial;
    if (time_s >= kart->latest_s) {
        kart->latest_s = time_s;
        text_copy(kart->logger, sizeof kart->logger, recording->logger);
        text_copy(kart->name, sizeof kart->name, recording_kart(recording));
        text_copy(kart->driver, sizeof kart->driver, recording_driver(recording));
    }
    if (time_s >= kart->fetched_s && recording_is_verified(recording)) {
        kart->fetched_s = time_s;
        kart->best_ms = recording_best_ms(recording);
    }
    team->heat_s = time_s > team->heat_s ? time_s : team->heat_s;
}

bool team_kart_is_fetched(const struct team *team, const struct team_kart *kart)
{
    return kart->fetched_s == kart->latest_s && team->heat_s - kart->fetched_s <= SAME_HEAT_S;
}

static int waiting_first(const void *a, const void *b, void *team)
{
    const struct team_kart *first = a, *second = b;
    const int order = team_kart_is_fetched(team, first) - team_kart_is_fetched(team, second);
    return order != 0 ? order : strverscmp(first->name, second->name);
}

void team_finish(struct team *team)
{
    size_t kept = 0;
    for (size_t i = 0; i < team->count; i++)
        if (team->heat_s - team->karts[i].latest_s <= SAME_MEETING_S)
            team->karts[kept++] = team->karts[i];
    team->count = kept;
    if (kept > 0)
        qsort_r(team->karts, kept, sizeof *team->karts, waiting_first, team);
}

struct text_table team_table(const struct team *team)
{
    struct text_table table = text_table_titled(
        (const char *const[]){"Kart", "Last heat", "Latest copy", "Driver", "Best", NULL});
    for (size_t i = 0; i < team->count; i++) {
        const struct team_kart *kart = &team->karts[i];
        char time[TIME_TEXT_SIZE] = "", best[TIME_TEXT_SIZE] = "";
        if (*kart->name || !kart->serial)
            text_table_put(&table, "%s", *kart->name ? kart->name : "no name");
        else
            text_table_put(&table, "serial %u", kart->serial);
        text_table_put(&table, "%s", team_kart_is_fetched(team, kart) ? "fetched" : "NOT FETCHED");
        if (kart->fetched_s > 0)
            format_civil_time(time, sizeof time, kart->fetched_s);
        text_table_put(&table, *time ? "%.10s %.5s" : "%s%s", time,
                       *time ? time + strlen("2026-06-21T") : "");
        text_table_put(&table, "%s", kart->driver);
        text_table_put(&table, "%s",
                       kart->best_ms > 0 ? format_duration(best, kart->best_ms * US_PER_MS, 3)
                                         : "");
    }
    return table;
}
