/* How one class races at a meeting: its stages, and how each of them counts. */
#ifndef RACE_FORMAT_H
#define RACE_FORMAT_H

#include "src/race/roster.h"
#include "src/race/rules.h"
#include "src/race/score.h"

enum {
    HEAT_SEAT_LIMIT = 40,
    POINTS_TEXT_SIZE = 200,
    FORMAT_TEXT_SIZE = 256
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
    int rounds; /* 0 leaves the stage out; of the finals, the legs of each */
    int32_t laps;
    int64_t time_us;
    enum scoring scoring;
    int32_t in_a_row; /* for SCORE_IN_A_ROW */
    int counted;      /* a driver's best rounds: so many; 0 for all; below 0, all but so many */
    bool is_staggered;
};

struct class_format {
    int seats;
    int move_ups;
    struct stage_format stages[STAGE_COUNT];
    int points[HEAT_SEAT_LIMIT]; /* by place */
};

bool format_check(const struct class_format *format, enum counter counter, struct error *error);
bool formats_are_equal(const struct class_format *one, const struct class_format *other);

/* "10 8 6 4". Blank gives a point for place number `places`, and one more for each above. */
bool points_parse(int points[static HEAT_SEAT_LIMIT], int places, const char *text,
                  struct error *error);
char *points_text(char out[static POINTS_TEXT_SIZE], const int points[static HEAT_SEAT_LIMIT]);
int points_for(const int points[static HEAT_SEAT_LIMIT], int place);

/* How many of its rounds count. */
int stage_counted(const struct stage_format *stage);

/* "points", "best lap", "best 3 in a row", "laps and time" or "total laps". */
bool stage_parse_scoring(struct stage_format *stage, const char *text, struct error *error);
char *stage_scoring_text(char out[static RULE_TEXT_SIZE], const struct stage_format *stage);

/* "Qualifying by laps and time, best 2 of 3. Finals of 3 legs by points." Returns `out`. */
char *format_describe(char out[static FORMAT_TEXT_SIZE], const struct class_format *format);

/* Of a round, and of a sum of rounds. These return `out`. */
char *stage_round_text(char out[static SCORE_TEXT_SIZE], const struct stage_format *stage,
                       const struct tally *tally, int round);
char *stage_total_text(char out[static SCORE_TEXT_SIZE], const struct stage_format *stage,
                       const struct tally *tally);

/* The stage's length, ranking, start and finish, over the track's own rules. */
struct race_rules stage_rules(const struct class_format *format, enum stage stage,
                              const struct race_rules *track);

/* The reverse: a heat's rules, but with the track's own for all that its stage decides. */
struct race_rules rules_without_stage(const struct race_rules *heat,
                                      const struct class_format *format, enum stage stage,
                                      const struct race_rules *track);

/* Formats that suit a kind of club, to start from. */
enum ready_format {
    READY_SLOT_CLUB,
    READY_RC_CLUB,
    READY_DRONE,
    READY_ENDURANCE,
    READY_FORMAT_COUNT
};

extern const char *const ready_format_names[]; /* ends with NULL */
struct class_format ready_format(enum ready_format which, enum counter counter);

#endif
