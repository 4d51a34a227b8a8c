/* A class's standings at an event, from the heats that are done. */
#ifndef RACE_OVERALL_H
#define RACE_OVERALL_H

#include "src/race/meeting.h"

enum {
    OVERALL_TEXT_SIZE = 24
};

struct overall {
    const struct participant *participant;
    int position;       /* shared by exact ties */
    int class_position; /* among those of the driver's own class; 0 without one */
    struct tally qualifying, rounds;
    int best_place;                 /* in any round of heats; INT_MAX if none */
    int64_t qualifying_us, best_us; /* best laps, or NO_TIME */
    int final, final_place;         /* the highest reached, 0 for A, or INT_MAX; 0 unplaced */
    struct tally legs;              /* of that final */
    bool has_laps;                  /* in some race that counts */
    bool is_marked;                 /* in some race */
};

enum overall_order {
    OVERALL_SEEDING, /* the heats, with points the best place in one, qualifying, then best laps */
    OVERALL_RESULT,  /* the finals first, then as above */
};

/* One for each of the class's participants; for free(). */
struct overall *overall_of(const struct meeting *meeting, size_t class_index,
                           enum overall_order order, size_t *count);

/* Whether a mark stands in any race that is done. */
bool overall_is_provisional(const struct meeting *meeting);

/* "A3", "B" or nothing. Returns `out`. */
char *overall_final_text(char out[static OVERALL_TEXT_SIZE], const struct overall *row);

#endif
