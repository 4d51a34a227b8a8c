/* The director's corrections: making their entries, and explaining them. */
#ifndef RACE_CORRECTIONS_H
#define RACE_CORRECTIONS_H

#include "src/race/marks.h"

enum {
    CORRECTION_TEXT_SIZE = 160
};

/* NULL if the car has no such crossing. */
const struct crossing *car_find_crossing(const struct car *car, struct crossing_id id);
const struct crossing *car_find_lap(const struct car *car, int32_t lap);

/* These make an entry, but for its at_us. */
struct entry correction_to(enum entry_kind kind, const struct car *car,
                           const struct crossing *crossing);

/* At a time on the race clock, which must not be later than `now_us`. */
bool correction_adding(struct entry *entry, const struct race *race, const struct car *car,
                       int64_t race_us, int64_t now_us, struct error *error);

/* One of a team's crew has its car from that time on the race clock. */
bool correction_changing_driver(struct entry *entry, const struct race *race, const struct car *car,
                                const char *person, int64_t race_us, struct error *error);

/* `figure` is the laps or the seconds of a penalty, and ignored by a disqualification. */
bool correction_penalising(struct entry *entry, enum entry_kind kind, const struct car *car,
                           double figure, struct error *error);

/* Adds a crossing in the middle of a timed lap. */
struct entry correction_splitting(const struct race *race, const struct car *car,
                                  const struct crossing *lap);

/* Gives a car the laps that its mark says it has lost, or takes the one too many; false if it
 * says neither. */
bool correction_crediting(struct entry *entry, const struct race *race, const struct car *car,
                          const struct mark *mark);

/* Of the latest correction that stands; false if there is none. */
bool correction_undoing(const struct race *race, struct entry *entry);

/* "Ann: deleted the crossing at 17.000". Returns `out`. */
char *correction_text(char out[static CORRECTION_TEXT_SIZE], const struct race *race,
                      const struct entry *entry);

/* Why a crossing does not count, or what is special about it; often empty. */
const char *crossing_note(const struct crossing *crossing);

/* "disqualified", "-1 lap, +10 s", its mark, or nothing. Returns `out`. */
char *car_note(char out[static CORRECTION_TEXT_SIZE], const struct race *race,
               const struct car *car);

#endif
