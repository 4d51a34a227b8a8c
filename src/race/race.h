/* Scores a race: each entry of its log is judged once, as it is added. */
#ifndef RACE_RACE_H
#define RACE_RACE_H

#include "src/race/log.h"
#include "src/race/rules.h"

#define NO_TIME INT64_MAX

enum {
    CAR_LIMIT = 1000
};

/* The values are stored. */
enum race_kind {
    RACE_PLAIN,
    RACE_QUALIFYING,
    RACE_JOINED /* its start was not seen */
};

enum verdict {
    VERDICT_LAP,
    VERDICT_OPENING, /* starts lap 1 */
    VERDICT_BEFORE_START,
    VERDICT_DEAD_TIME,
    VERDICT_TOO_SOON,
    VERDICT_PAUSED,
    VERDICT_LATE,
};

struct crossing {
    int64_t race_us; /* on the race clock, which stops for pauses */
    int64_t lap_us;  /* or NO_TIME */
    int32_t lap;     /* laps done after it */
    enum verdict verdict;
    bool approximate; /* shown, but cannot be a best */
};

/* Times that do not exist yet are NO_TIME. */
struct car {
    char id[CAR_ID_SIZE];
    struct crossing *crossings; /* the refused ones too */
    size_t crossing_count, crossing_capacity;
    int64_t *lap_ends_us; /* the total after each lap */
    size_t lap_capacity;

    int32_t laps;
    bool finished;
    int64_t clock_start_us; /* 0, or its own first crossing when staggered */
    int64_t counted_us;     /* its last counted crossing */
    int64_t seen_at_us;     /* its last entry's at_us */
    unsigned clock_steps;   /* the race's, at counted_us */
    bool total_is_estimate, start_was_missed;

    int64_t last_us, best_us, second_best_us, best_set_us;
    int32_t best_lap;
    int32_t window_laps; /* the best run of consecutive laps */
    int64_t window_us;
    int unit_place;
};

struct pause {
    int64_t from_us, until_us;
};

enum race_ending {
    ENDING_NONE,
    ENDING_CLOSED,
    ENDING_ABORTED
};

struct race {
    struct race_rules rules;
    enum race_kind kind;
    struct entry *log;
    size_t log_count, log_capacity;

    struct car **cars; /* sorted by id */
    size_t car_count, car_capacity;
    size_t started_count, finished_count;
    struct pause *pauses;
    size_t pause_count, pause_capacity;
    int64_t *first_ends_us; /* the best total after each lap */
    size_t first_capacity;

    int32_t leader_laps;
    int64_t fastest_us;
    int64_t chequered_us; /* when the flag came out, or NO_TIME */
    int64_t stopped_us;   /* the race clock at the last car's finish, or at the ending */
    int64_t latest_at_us;
    enum race_ending ending;
    unsigned clock_steps;
    bool has_late_crossing, unit_order_is_current;
};

struct race *race_new(const struct race_rules *rules, enum race_kind kind);
void race_free(struct race *race);

/* False, and only logged, for a car past CAR_LIMIT. */
bool race_add(struct race *race, const struct entry *entry);

/* Scores the log again under other rules. Pointers to cars become invalid. */
void race_set_rules(struct race *race, const struct race_rules *rules);

const struct car *race_find_car(const struct race *race, const char *id);
int64_t car_total_us(const struct car *car);

/* Ended, aborted, or finished by every car that has started. */
bool race_is_over(const struct race *race);
bool race_is_paused(const struct race *race);

/* The race clock at a time since the start signal. */
int64_t race_clock_us(const struct race *race, int64_t at_us);

enum flag {
    FLAG_COUNTDOWN,
    FLAG_GREEN,
    FLAG_PAUSED,
    FLAG_LAST_LAP,
    FLAG_CHEQUERED,
    FLAG_FINISHED,
    FLAG_ABORTED
};

enum flag race_flag(const struct race *race, int64_t at_us);

#endif
