/* Which of a team's karts have been fetched since the last heat. */
#ifndef LIVE_KART_TEAM_H
#define LIVE_KART_TEAM_H

#include "src/export/text_table.h"
#include "src/store/recordings.h"

struct team_kart {
    char name[RECORDING_TEXT_SIZE], driver[RECORDING_TEXT_SIZE];
    char logger[RECORDING_TEXT_SIZE];
    uint32_t serial;
    int64_t latest_s;  /* the start of its latest run that is known of; see period.h */
    int64_t fetched_s; /* the same, of those with a verified copy; 0 if there is none */
    int32_t best_ms;   /* of that */
};

/* Zeroed, it is empty. Add every recording, in any order, and then finish. */
struct team {
    struct team_kart *karts; /* for free(); those that wait come first */
    size_t count, capacity;
    int64_t heat_s; /* the start of the latest run of all */
};

void team_add(struct team *team, const struct recording *recording);
/* Keeps the karts that ran in the days before the last heat. */
void team_finish(struct team *team);
bool team_kart_is_fetched(const struct team *team, const struct team_kart *kart);
struct text_table team_table(const struct team *team);

#endif
