/* The director's corrections: making their entries, explaining them, and spotting missed reads. */
#ifndef RACE_CORRECTIONS_H
#define RACE_CORRECTIONS_H

#include "src/race/race.h"

enum {
    CORRECTION_TEXT_SIZE = 160
};

/* NULL if the car has no such crossing. */
const struct crossing *car_find_crossing(const struct car *car, struct crossing_id id);
const struct crossing *car_find_lap(const struct car *car, int32_t lap);
bool crossing_counts(const struct crossing *crossing);

/* These make an entry, but for its at_us. */
struct entry correction_to(enum entry_kind kind, const struct car *car,
                           const struct crossing *crossing);

/* At a time on the race clock, which must not be later than `now_us`. */
bool correction_adding(struct entry *entry, const struct race *race, const struct car *car,
                       int64_t race_us, int64_t now_us, struct error *error);

/* `figure` is the laps or the seconds of a penalty, and ignored by a disqualification. */
bool correction_penalising(struct entry *entry, enum entry_kind kind, const struct car *car,
                           double figure, struct error *error);

/* Adds a crossing in the middle of a timed lap. */
struct entry correction_splitting(const struct race *race, const struct car *car,
                                  const struct crossing *lap);

/* Of the latest correction that stands; false if there is none. */
bool correction_undoing(const struct race *race, struct entry *entry);

/* "Ann: deleted the crossing at 17.000". Returns `out`. */
char *correction_text(char out[static CORRECTION_TEXT_SIZE], const struct race *race,
                      const struct entry *entry);

/* Why a crossing does not count, or what is special about it; often empty. */
const char *crossing_note(const struct crossing *crossing);

/* "disqualified", "-1 lap, +10 s" or nothing. Returns `out`. */
char *car_note(char out[static CORRECTION_TEXT_SIZE], const struct race *race,
               const struct car *car);

/* The median of the car's latest laps; NO_TIME until it has three. */
int64_t car_median_us(const struct car *car);

/* Near twice the median, and neither struck nor already split. */
bool is_probable_miss(const struct crossing *crossing, int64_t median_us);

/* The latest such lap among the car's recent ones, or NULL. */
const struct crossing *car_probable_miss(const struct car *car);

#endif
