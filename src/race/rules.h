/* The rules of one race. The enums' values are stored, so add only at their ends. */
#ifndef RACE_RULES_H
#define RACE_RULES_H

#include "src/base/error.h"

#include <stdint.h>

enum {
    CONSECUTIVE_LIMIT = 100,
    RULE_TEXT_SIZE = 128
};

enum start_rule {
    START_BEFORE_LINE,
    START_PAST_LINE,
    START_STAGGERED
};
enum finish_rule {
    FINISH_LEADER,
    FINISH_OWN_LAP,
    FINISH_DISTANCE
};
enum ranking {
    RANK_LAPS,
    RANK_BEST_LAP,
    RANK_CONSECUTIVE
};

/* With neither laps nor time it is practice; with both, whichever comes first. */
struct race_rules {
    int32_t laps;
    int64_t time_us;
    int64_t min_lap_us;
    int64_t dead_time_us;
    bool has_grace;
    int64_t grace_us; /* how long the finish waits for stragglers */
    enum start_rule start;
    enum finish_rule finish;
    enum ranking ranking;
    int32_t consecutive; /* laps in the window of RANK_CONSECUTIVE */
};

/* In the enums' order; each ends with NULL. */
extern const char *const start_rule_names[];
extern const char *const finish_rule_names[];

bool rules_are_practice(const struct race_rules *rules);
bool rules_parse_ranking(struct race_rules *rules, const char *text, struct error *error);

/* "10" or "10 laps"; "3:00", "180 s" or "3 min"; or nothing. */
bool rules_parse_length(const char *text, int32_t *laps, int64_t *time_us, struct error *error);
char *rules_format_length(char out[static RULE_TEXT_SIZE], int32_t laps, int64_t time_us);

/* These return `out`: "consecutive:3", and "25 laps, staggered, by best lap". */
char *rules_format_ranking(char out[static RULE_TEXT_SIZE], const struct race_rules *rules);
char *rules_describe(char out[static RULE_TEXT_SIZE], const struct race_rules *rules);

#endif
