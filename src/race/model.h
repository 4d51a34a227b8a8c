/* A race as data: its log, seats and cars, and what can be asked of them. race.h scores it. */
#ifndef RACE_MODEL_H
#define RACE_MODEL_H

#include "src/race/log.h"
#include "src/race/roster.h"
#include "src/race/rules.h"

/* Begins the id of a driver's car that has no transponder yet. */
#define NO_TRANSPONDER '?'

enum {
    CAR_LIMIT = 1000
};

/* The values are stored. */
enum race_kind {
    RACE_PLAIN,
    RACE_QUALIFYING,
    RACE_JOINED, /* its start was not seen */
    RACE_HEAT,   /* only the cars with a seat are scored */
};

enum verdict {
    VERDICT_LAP,
    VERDICT_OPENING, /* starts lap 1 */
    VERDICT_BEFORE_START,
    VERDICT_DEAD_TIME,
    VERDICT_TOO_SOON,
    VERDICT_PAUSED,
    VERDICT_LATE,
    VERDICT_DELETED,
    VERDICT_NOT_ENTERED,
};

/* Names a crossing, however often the race is scored again. */
struct crossing_id {
    uint32_t entry;
    int32_t part; /* 0, or which of the entry's missed crossings */
};

struct crossing {
    int64_t race_us; /* on the race clock, which stops for pauses */
    int64_t lap_us;  /* or NO_TIME */
    struct crossing_id id;
    int32_t lap; /* laps done after it */
    enum verdict verdict;
    bool approximate, struck; /* shown, but cannot be a best */
    bool added, restored;
    bool guessed;      /* race_us is, as nothing was heard near it */
    bool after_outage; /* crossings since the last counted one may have gone unheard */
    bool cleared;      /* the director says that it needs no mark */
};

/* Times that do not exist yet are NO_TIME. */
struct car {
    char id[CAR_ID_SIZE];
    struct entrant driver;
    struct crossing *crossings; /* the refused ones too */
    size_t crossing_count, crossing_capacity;
    int64_t *lap_ends_us; /* the total after each lap */
    size_t lap_capacity;

    int32_t laps; /* driven; see car_laps() */
    bool finished;
    bool is_given_up;       /* it stopped in front, so neither the flag nor the race waits for it */
    int64_t clock_start_us; /* 0, or its own first crossing when staggered */
    int64_t counted_us;     /* its last counted crossing */
    int64_t paused_us;      /* how long the race had been paused by then */
    int64_t seen_at_us;     /* its last entry's at_us */
    bool was_seen;          /* a seat or a correction makes a car that has no entry yet */
    unsigned clock_steps;   /* the race's, at counted_us */
    bool total_is_estimate, start_was_missed, counted_was_added, counted_was_guessed;

    int64_t last_us, best_us, second_best_us, best_set_us;
    int32_t best_lap;
    int32_t window_laps; /* the best run of consecutive laps */
    int64_t window_us;
    int64_t quickest_untimed_us; /* by estimate, among laps whose times never arrived */

    /* Its last counted crossing, as a control unit saw it; see unit_order.h. */
    struct unit_view {
        int64_t count; /* 0 if the unit did not report it */
        int place;     /* 0 until the unit has said */
        uint32_t entry, next_entry;
    } unit;

    /* Crossings before `reviewed` have been searched for marks; see marks.h. */
    size_t reviewed, marked_index;
    int64_t marked_pace_us; /* 0 if none was found */

    int32_t penalty_laps;
    int64_t penalty_us;
    bool disqualified;

    struct car *saved; /* as it was at the checkpoint; NULL if it was not there yet */
    bool is_stale;     /* only while the race is being scored again */
};

/* Who drives with a transponder, or an SCX car. A driver's seats make one car. A driver
 * with the id 0 only puts a name to a stranger in a heat. */
struct seat {
    char transponder[CAR_ID_SIZE];
    struct entrant driver;
    char person[DRIVER_NAME_SIZE]; /* if the driver is a team: which of its crew; may be empty */
};

struct pit_stop {
    char car[CAR_ID_SIZE];
    uint32_t entry;
    int64_t from_us, length_us; /* on the race clock; the length is NO_TIME unless it is known */
};

struct race_span {
    int64_t from_us, until_us;
};

/* A crossing that is scored out of the log's order. */
struct move {
    int64_t at_us;
    struct crossing_id id;
    uint32_t before; /* the entry that follows it */
};

/* A place in the log up to which no car's result depended on another's; see rescore.h. */
struct checkpoint {
    size_t index; /* 0 if there is none */
    int64_t latest_at_us, furthest_us;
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
    struct seat *seats;
    size_t seat_count, seat_capacity;
    uint32_t *signals; /* the entries that are not crossings */
    size_t signal_count, signal_capacity;
    const struct race *before; /* only while it is being scored again */
    unsigned rescorings;

    /* What it was last scored again with. */
    struct {
        struct race_rules rules;
        enum race_kind kind;
        struct seat *seats;
        size_t seat_count, log_count;
    } scored;
    struct checkpoint checkpoint;

    /* The rest is derived. */
    struct car **cars; /* sorted by id */
    size_t car_count, car_capacity;
    struct car **recent_cars; /* by a hash of the id, to spare most crossings the search */
    size_t started_count, finished_count, given_up_count;
    struct race_span *pauses, *outages;
    size_t pause_count, pause_capacity, outage_count, outage_capacity;
    struct pit_stop *pit_stops;
    size_t pit_stop_count, pit_stop_capacity;
    struct move *moves; /* in the order of scoring */
    size_t move_count, move_capacity;
    int64_t *first_ends_us; /* the best total after each lap */
    size_t first_capacity;
    uint32_t *corrections; /* the entries that have not been undone, oldest first */
    size_t correction_count, correction_capacity;

    int32_t leader_laps;
    int64_t fastest_us;
    int64_t last_lap_us, chequered_us; /* when each flag came out, or NO_TIME */
    int64_t distance_done_us;          /* when the first car had done all the laps, or NO_TIME */
    int64_t latest_start_us;           /* of a car's own clock */
    int64_t stopped_us;                /* the race clock at the last finish, or at the ending */
    int64_t latest_at_us;
    int64_t furthest_us; /* the latest crossing, by the race clock or a car's own */
    enum race_ending ending;
    uint32_t ending_entry;
    unsigned clock_steps;
    bool is_yellow;
    bool order_is_corrected; /* so the leader on the track may not be first */
};

/* These two change the facts, and leave the scoring to race_rescore(). A NULL driver frees the
 * seat. */
void race_append(struct race *race, const struct entry *entry);
void race_set_seat(struct race *race, const char *transponder, const struct entrant *driver);
void race_set_person(struct race *race, const char *transponder, const char *name); /* of a seat */

/* By its id or another of its transponders. */
const struct car *race_find_car(const struct race *race, const char *id);
const struct car *race_car_of(const struct race *race, int64_t driver_id);

/* Lower for one who stands further forward; a heat's seats are in the order of its grid. */
int race_grid_place(const struct race *race, const struct car *car);

/* NULL if the transponder has no driver. */
const struct seat *race_find_seat(const struct race *race, const char *transponder);

/* Finds the car or makes it; NULL past CAR_LIMIT. */
struct car *race_enter_car(struct race *race, const char *id);

/* A stranger in a heat is listed, so that it can be given a driver, but not scored. */
bool car_is_entered(const struct race *race, const struct car *car);

bool crossing_counts(const struct crossing *crossing);

/* A counted lap whose time can be trusted, and so can be a best. */
bool crossing_is_timed_lap(const struct race *race, const struct crossing *crossing);

/* The nearest crossing that counts, on either side of an index; NULL if there is none. */
const struct crossing *car_counted_before(const struct car *car, size_t index);
const struct crossing *car_counted_after(const struct car *car, size_t index);

/* On the track; and with its penalties. */
int64_t car_driven_us(const struct car *car);
int64_t car_total_us(const struct car *car);
int32_t car_laps(const struct car *car);

/* The driver's number, or else the car's id. */
const char *car_number(const struct car *car);

/* The driver's name, or "Car 7". Returns `out`. */
char *car_name(char out[static DRIVER_NAME_SIZE], const struct car *car);

#endif
