/* The club's drivers, and the transponders or SCX cars that they are known by. */
#ifndef RACE_ROSTER_H
#define RACE_ROSTER_H

#include "src/base/error.h"
#include "src/race/log.h"

enum {
    DRIVER_NAME_SIZE = 64,
    CAR_NUMBER_SIZE = 9,
    CLASS_NAME_SIZE = 40,
    TRANSPONDERS_PER_DRIVER = 8,
    TRANSPONDERS_TEXT_SIZE = TRANSPONDERS_PER_DRIVER * (CAR_ID_SIZE + 3),
    SCX_CAR_COUNT = 6,
    ROSTER_LIMIT = 1000
};

/* A driver as results show them. Races and events keep copies, so the roster is free to change. */
struct entrant {
    int64_t id; /* 0 for nobody */
    char name[DRIVER_NAME_SIZE];
    char number[CAR_NUMBER_SIZE];
    char class_name[CLASS_NAME_SIZE];
};

struct member {
    struct entrant entrant;
    char transponders[TRANSPONDERS_PER_DRIVER][CAR_ID_SIZE];
    size_t transponder_count;
    int scx_car; /* outside heats; 0 for none */
    bool is_away;
};

/* The two lap counters number their cars apart. The values are stored. */
enum counter {
    COUNTER_SCX,
    COUNTER_TRACKMATE,
    COUNTER_COUNT
};

/* Zeroed, it is empty. Pointers to members last until the next change. */
struct roster {
    struct member *members; /* by name */
    size_t count, capacity;
    int64_t last_id;
};

void roster_free(struct roster *roster);

/* NULL if there is none. Names match in any case. */
const struct member *roster_with_id(const struct roster *roster, int64_t id);
const struct member *roster_named(const struct roster *roster, const char *name);
const struct member *roster_driving(const struct roster *roster, enum counter counter,
                                    const char *car);

/* Replaces the member with this id, or adds one and writes its id. Others lose these transponders
 * and this SCX car. */
bool roster_put(struct roster *roster, struct member *member, struct error *error);
void roster_remove(struct roster *roster, int64_t id);

/* From typed or imported text. */
bool entrant_set(struct entrant *entrant, const char *name, const char *number,
                 const char *class_name, struct error *error);

bool share_a_class(const struct entrant *one, const struct entrant *other);

/* Adds the transponders in a list such as "1001 / 1002". */
bool member_add_transponders(struct member *member, const char *list, struct error *error);

bool member_give_car(struct member *member, enum counter counter, const char *car,
                     struct error *error);
void member_take_car(struct member *member, enum counter counter, const char *car);

/* Returns `out`. */
char *member_transponders(char out[static TRANSPONDERS_TEXT_SIZE], const struct member *member);

#endif
