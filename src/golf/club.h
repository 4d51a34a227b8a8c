/* The clubs in the bag, longest first, and the kind of stroke that each is used for. */
#ifndef GOLF_CLUB_H
#define GOLF_CLUB_H

enum golf_stroke {
    GOLF_FULL_SWING,
    GOLF_CHIP,
    GOLF_PUTT
};

struct golf_club {
    const char *code;              /* GSPro's: "DR", "I7", "PT" */
    const char *name;              /* FS Golf's: "7 Iron" */
    enum golf_stroke short_stroke; /* what it plays close to the hole */
};

enum {
    GOLF_CLUB_COUNT = 27
};

/* In bag order; pointers into this array compare the same way. */
extern const struct golf_club golf_clubs[GOLF_CLUB_COUNT];

/* By code, by name, as "7I" or by a wedge's loft, in any case. NULL if unknown. */
const struct golf_club *golf_club_find(const char *text);

/* A wedge chips when the target is within the limit, or at an unknown (NAN) distance. */
enum golf_stroke golf_club_stroke(const struct golf_club *club, double to_target_m,
                                  double chip_within_m);

#endif
