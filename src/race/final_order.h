/* The result of one final, over all its legs. */
#ifndef RACE_FINAL_ORDER_H
#define RACE_FINAL_ORDER_H

#include "src/race/meeting.h"

enum {
    FINALIST_LIMIT = 2 * HEAT_SEAT_LIMIT /* with stand-ins */
};

struct finalist {
    int64_t driver;
    int place; /* shared by exact ties; 0 with no place in any leg */
    int seed;  /* the slot on the grid */
    int best_place;
    struct tally legs;
};

struct final_order {
    struct finalist finalists[FINALIST_LIMIT]; /* by place; equals by seed */
    size_t count;
    int leg_count;
    bool has_begun, is_complete, is_skipped;
};

/* `level` is 0 for the A final. For free(). */
struct final_order *final_order_of(const struct meeting *meeting, size_t class_index, int level);

#endif
