/* Marks a car whose result may be wrong: it has probably lost a lap, or its place is a guess. A
 * mark changes no result. It stands until the director credits the lap or clears it. */
#ifndef RACE_MARKS_H
#define RACE_MARKS_H

#include "src/race/mark.h"

/* By kind; all empty for MARK_NONE. */
extern const struct mark_name {
    const char *label; /* up to four letters, for a car's row */
    const char *key;   /* for programs */
    const char *meaning;
} mark_names[];

/* One at a time: that of the start, and then the latest. */
struct mark car_mark(const struct race *race, const struct car *car);

/* Of one of the car's crossings, by the pace of car_pace_us(). */
struct mark crossing_mark(const struct race *race, const struct car *car, size_t index,
                          int64_t pace_us);

/* Whether the result is provisional. */
bool race_has_marks(const struct race *race);

/* For the scoring, after a counted crossing: judges older laps by the pace of their own time, so
 * that car_mark() need not search a long race. */
void marks_review(const struct race *race, struct car *car);

#endif
