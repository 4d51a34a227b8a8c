/* The race clock, and the flag that is out at a given moment. */
#ifndef RACE_FLAGS_H
#define RACE_FLAGS_H

#include "src/race/model.h"

enum flag {
    FLAG_COUNTDOWN,
    FLAG_GREEN,
    FLAG_YELLOW,
    FLAG_PAUSED,
    FLAG_LAST_LAP,
    FLAG_CHEQUERED,
    FLAG_FINISHED,
    FLAG_ABORTED
};

/* `at_us` counts from the start signal, pauses included. */
enum flag race_flag(const struct race *race, int64_t at_us);
bool race_is_on_last_lap(const struct race *race, int64_t at_us);
int64_t race_clock_us(const struct race *race, int64_t at_us);
bool race_was_paused_at(const struct race *race, int64_t at_us);

/* The reverse of race_clock_us(). */
int64_t race_at_us(const struct race *race, int64_t clock_us);

/* On the race clock; NO_TIME if there is no grace period, or nothing has set it going. */
int64_t race_grace_end_us(const struct race *race);

/* Ended, aborted, or finished by every car that has started, but for a leader that stopped. */
bool race_is_over(const struct race *race);
bool race_is_paused(const struct race *race);

/* Whether the lap counter has been out of hearing, and has not been heard again. */
bool race_is_in_outage(const struct race *race);

/* True until the finish begins: so far, each car's result follows from its own crossings. */
bool race_cars_are_independent(const struct race *race);

#endif
