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
    CLASSES_PER_DRIVER = 6,
    CLASSES_TEXT_SIZE = CLASSES_PER_DRIVER * (CLASS_NAME_SIZE + 2),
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
    struct entrant entrant; /* with the first of their classes */
    char more_classes[CLASSES_PER_DRIVER - 1][CLASS_NAME_SIZE];
    size_t more_class_count;
    char team[DRIVER_NAME_SIZE]; /* counts only in a race of teams; may be empty */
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

/* In any case, as people would. */
int names_compare(const char *one, const char *other);

/* NULL if there is none. */
const struct member *roster_with_id(const struct roster *roster, int64_t id);
const struct member *roster_named(const struct roster *roster, const char *name);

/* Whose car this must be; NULL also if it is shared, and more than one who shares it is here. */
const struct member *roster_driving(const struct roster *roster, enum counter counter,
                                    const char *car);

/* The next member after `after`, or the first for NULL, who has the transponder. */
const struct member *roster_holder(const struct roster *roster, const char *transponder,
                                   const struct member *after);

/* Replaces the member with this id, or adds one and writes its id. Others lose this SCX car, but a
 * transponder that they have too is shared. */
bool roster_put(struct roster *roster, struct member *member, struct error *error);
void roster_remove(struct roster *roster, int64_t id);

/* From typed or imported text. */
bool entrant_set(struct entrant *entrant, const char *name, const char *number,
                 const char *class_name, struct error *error);

bool member_set_team(struct member *member, const char *team, struct error *error);

/* Adds the classes in a list such as "GT + Buggy". */
bool member_add_classes(struct member *member, const char *list, struct error *error);
char *member_classes(char out[static CLASSES_TEXT_SIZE], const struct member *member);

/* From 0; NULL past the last. One who has no class is in the class "". */
const char *member_class_at(const struct member *member, size_t index);
bool member_is_in_class(const struct member *member, const char *class_name);

/* As they race in that class; if they are not in it, as in their first. */
struct entrant member_in_class(const struct member *member, const char *class_name);

/* Whether two have a transponder in common that one of them cannot do without. */
bool members_need_one_transponder(const struct member *one, const struct member *other);

bool share_a_class(const struct entrant *one, const struct entrant *other);

/* Adds the transponders in a list such as "1001 / 1002". */
bool member_add_transponders(struct member *member, const char *list, struct error *error);

bool member_has_car(const struct member *member, enum counter counter, const char *car);
bool member_give_car(struct member *member, enum counter counter, const char *car,
                     struct error *error);
void member_take_car(struct member *member, enum counter counter, const char *car);

/* Returns `out`. */
char *member_transponders(char out[static TRANSPONDERS_TEXT_SIZE], const struct member *member);

#endif
