/* A club night, which the screen calls an event: its classes, their drivers and their heats. */
#ifndef RACE_MEETING_H
#define RACE_MEETING_H

#include "src/race/format.h"
#include "src/race/race.h"

enum {
    TITLE_SIZE = 64,
    HEAT_TITLE_SIZE = CLASS_NAME_SIZE + 40
};

struct heat_result {
    int64_t driver;
    int place; /* 0 without a lap, or when disqualified */
    int32_t laps, run_laps;
    int64_t total_us, best_us, run_us; /* the run is the best laps in a row, if those count */
    bool is_marked;                    /* see marks.h */
};

enum heat_state {
    HEAT_WAITING,
    HEAT_RUNNING,
    HEAT_DONE,
    HEAT_SKIPPED
};

struct heat {
    int id; /* its race carries this; a rerun gets a new one */
    size_t class_index;
    enum stage stage;
    int round;  /* from 0; among finals, 0 is the A final */
    int number; /* from 0: which heat of its round, or which leg of its final */
    int64_t drivers[HEAT_SEAT_LIMIT]; /* by controller or grid slot; 0 is empty */
    bool is_arranged;                 /* a final whose grid the director has changed */

    /* Derived from its race, unless it is skipped. */
    enum heat_state state;
    int64_t race_id;
    struct heat_result results[HEAT_SEAT_LIMIT];
    size_t result_count;
};

/* One driver in one class. */
struct participant {
    struct entrant driver;
    size_t class_index;
    int first_seat; /* the controller in round 1; each round it is the next one */
    bool has_left;
};

struct race_class {
    char name[CLASS_NAME_SIZE];
    struct class_format format;
};

/* What is settled when the heats are drawn. */
struct meeting_plan {
    char name[TITLE_SIZE];
    enum counter counter;   /* on SCX, a heat's seats are the controllers */
    bool classes_are_apart; /* if not, there is one class, without a name, for everyone */
    bool has_teams;
};

struct meeting {
    int64_t id, wall_us;
    int64_t opened_us; /* when the director last took it up */
    struct meeting_plan plan;
    struct race_class *classes;
    size_t class_count, class_capacity;
    struct participant *participants;
    size_t participant_count, participant_capacity;
    struct heat *heats; /* in running order */
    size_t heat_count, heat_capacity;
    int last_heat_id;
    int called_heat; /* the id of the one that the next start begins, or 0 */
};

void meeting_free(struct meeting *meeting);
struct meeting *meeting_duplicate(const struct meeting *meeting);

/* NULL if there is none. */
struct heat *meeting_heat(const struct meeting *meeting, int id);
struct heat *meeting_next_heat(const struct meeting *meeting);
struct heat *meeting_heat_after(const struct meeting *meeting,
                                const struct heat *heat); /* the next to run, once that has */
struct participant *meeting_participant(const struct meeting *meeting, size_t class_index,
                                        int64_t driver);
const struct race_class *meeting_class_named(const struct meeting *meeting, const char *name);

/* For headings: its name, or words for the drivers who have none. */
const char *class_title(const struct race_class *race_class);

void meeting_add_class(struct meeting *meeting, const char *name,
                       const struct class_format *format);
void meeting_add_participant(struct meeting *meeting, const struct participant *participant);

/* Gives the heat an id, and returns where it now is. */
struct heat *meeting_insert_heat(struct meeting *meeting, size_t index, struct heat heat);
void meeting_remove_heat(struct meeting *meeting, size_t index);

/* Each is counted once, whatever classes they are in. */
size_t meeting_driver_count(const struct meeting *meeting);

bool meeting_has_begun(const struct meeting *meeting);
bool meeting_is_over(const struct meeting *meeting);

const struct class_format *heat_format(const struct meeting *meeting, const struct heat *heat);
const struct entrant *heat_driver(const struct meeting *meeting, const struct heat *heat,
                                  int seat); /* NULL for an empty seat */

/* Whether two are heats of one round, or legs of one final. */
bool heats_share_a_round(const struct heat *one, const struct heat *other);

/* Whether it is on the track or has been. */
bool heat_has_begun(const struct heat *heat);

/* Whether its round was cut from the format after it had been run. */
bool heat_is_cut(const struct meeting *meeting, const struct heat *heat);

/* "Round 2, heat 3 of 4" or "GT: B final, leg 1". Returns `out`. */
char *heat_title(char out[static HEAT_TITLE_SIZE], const struct meeting *meeting,
                 const struct heat *heat);

struct race_rules heat_rules(const struct meeting *meeting, const struct heat *heat,
                             const struct race_rules *track);

/* An aborted race leaves the heat waiting. Returns whether the finals may need drawing again. */
bool heat_take_result(const struct meeting *meeting, struct heat *heat, const struct race *race,
                      int64_t race_id);
const struct heat_result *heat_result_of(const struct heat *heat, int64_t driver);

/* What a result is worth, in the way that the heat's stage counts. */
struct score heat_score(const struct meeting *meeting, const struct heat *heat,
                        const struct heat_result *result);

size_t heat_driver_count(const struct heat *heat);
int heat_seat_count(const struct heat *heat); /* up to the last that is taken */

/* The driver's seat, or -1; driver 0 finds an empty one. */
int heat_seat_of(const struct heat *heat, int64_t driver);

/* Forgets the result; its race stays in the store, and no longer counts. */
void meeting_rerun(struct meeting *meeting, struct heat *heat);

#endif
