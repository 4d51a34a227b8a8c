/* A club night, which the screen calls an event: its format, its drivers and its heats. */
#ifndef RACE_MEETING_H
#define RACE_MEETING_H

#include "src/race/race.h"

enum {
    HEAT_SEAT_LIMIT = 40,
    ROUND_LIMIT = 12,
    TITLE_SIZE = 64,
    POINTS_TEXT_SIZE = 200
};

/* The values are stored. */
enum stage {
    STAGE_PRACTICE,
    STAGE_QUALIFYING,
    STAGE_HEATS,
    STAGE_FINALS,
    STAGE_COUNT
};

struct stage_format {
    int rounds; /* 0 leaves the stage out; practice and finals have at most 1 */
    int32_t laps;
    int64_t time_us;
};

struct meeting_format {
    char name[TITLE_SIZE];
    enum counter counter; /* on SCX, a heat's seats are the controllers */
    int seats;
    struct stage_format stages[STAGE_COUNT];
    int points[HEAT_SEAT_LIMIT]; /* by place */
    int dropped_rounds, move_ups;
};

struct heat_result {
    int64_t driver;
    int place; /* 0 without a lap, or when disqualified */
    int64_t best_us;
    bool is_marked; /* see marks.h */
};

enum heat_state {
    HEAT_WAITING,
    HEAT_RUNNING,
    HEAT_DONE
};

struct heat {
    int id; /* its race carries this; a rerun gets a new one */
    enum stage stage;
    int round;                        /* from 0; among finals, 0 is the A final */
    int64_t drivers[HEAT_SEAT_LIMIT]; /* by controller or grid slot; 0 is empty */

    /* Derived from its race. */
    enum heat_state state;
    int64_t race_id;
    struct heat_result results[HEAT_SEAT_LIMIT];
    size_t result_count;
};

struct participant {
    struct entrant driver;
    int first_seat; /* the controller in round 1; each round it is the next one */
    bool has_left;
};

struct meeting {
    int64_t id, wall_us;
    struct meeting_format format;
    struct participant *participants;
    size_t participant_count, participant_capacity;
    struct heat *heats; /* in running order */
    size_t heat_count, heat_capacity;
    int last_heat_id;
    int called_heat; /* the id of the one that the next start begins, or 0 */
};

void meeting_free(struct meeting *meeting);

bool meeting_format_check(const struct meeting_format *format, struct error *error);

/* "10 8 6 4". Blank gives a point for last place in a full heat, and one more for each above. */
bool meeting_parse_points(struct meeting_format *format, const char *text, struct error *error);
char *meeting_points_text(char out[static POINTS_TEXT_SIZE], const struct meeting_format *format);

/* NULL if there is none. */
struct heat *meeting_heat(const struct meeting *meeting, int id);
struct heat *meeting_next_heat(const struct meeting *meeting);
struct participant *meeting_participant(const struct meeting *meeting, int64_t driver);

void meeting_add_participant(struct meeting *meeting, const struct participant *participant);

/* Returns the new, empty heat. */
struct heat *meeting_insert_heat(struct meeting *meeting, size_t index, enum stage stage,
                                 int round);
void meeting_remove_heat(struct meeting *meeting, size_t index);

bool meeting_is_over(const struct meeting *meeting);

/* "Round 2, heat 3 of 4" or "B final". Returns `out`. */
char *heat_title(char out[static TITLE_SIZE], const struct meeting *meeting,
                 const struct heat *heat);

/* The stage's length and ranking, over the track's own rules. */
struct race_rules heat_rules(const struct meeting *meeting, const struct heat *heat,
                             const struct race_rules *track);

/* An aborted race leaves the heat waiting. Returns whether the finals may need drawing again. */
bool heat_take_result(struct heat *heat, const struct race *race, int64_t race_id);
const struct heat_result *heat_result_of(const struct heat *heat, int64_t driver);
size_t heat_driver_count(const struct heat *heat);

/* The driver's seat, or -1; driver 0 finds an empty one. */
int heat_seat_of(const struct heat *heat, int64_t driver);

/* Forgets the result; its race stays in the store, and no longer counts. */
void meeting_rerun(struct meeting *meeting, struct heat *heat);

#endif
