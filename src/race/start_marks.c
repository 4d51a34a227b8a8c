#include "src/race/start_marks.h"

#include "src/race/pace.h"

/* In percent of a car's usual lap. */
enum {
    LATE_START = 75,     /* behind the first car over the line */
    SHORT_FIRST_LAP = 70 /* from a grid past the line */
};

/* The first that was not refused for coming too early; or NULL. */
static const struct crossing *first_crossing(const struct car *car)
{
    for (size_t i = 0; i < car->crossing_count; i++) {
        const enum verdict verdict = car->crossings[i].verdict;
        if (crossing_counts(&car->crossings[i]) || verdict == VERDICT_LATE ||
            verdict == VERDICT_PAUSED || verdict == VERDICT_NOT_ENTERED)
            return &car->crossings[i];
    }
    return NULL;
}

/* The one that came just before `first` and left the car on the wrong side of the line; or NULL. */
static const struct crossing *early_crossing(const struct race *race, const struct car *car,
                                             const struct crossing *first)
{
    const bool is_early =
        race->rules.start == START_BEFORE_LINE && first > car->crossings &&
        (first[-1].verdict == VERDICT_BEFORE_START || first[-1].verdict == VERDICT_DEAD_TIME);
    return is_early ? first - 1 : NULL;
}

/* A guess gives way to the time of the lap that follows it. */
static int64_t time_of_first_us(const struct car *car, const struct crossing *first)
{
    const struct crossing *next = car_counted_after(car, (size_t)(first - car->crossings));
    return first->guessed && next && next->lap_us != NO_TIME ? next->race_us - next->lap_us
                                                             : first->race_us;
}

/* When a car should first have crossed. The start signal does not say, as the lights of a control
 * unit, or the zero of a decoder, may come long before the cars move; the other cars do. */
static int64_t due_at_line_us(const struct race *race, const struct car *car,
                              const struct crossing *first, int64_t pace_us)
{
    const int64_t first_us = time_of_first_us(car, first);
    const int64_t by_signal_us =
        race->rules.start == START_PAST_LINE ? pace_share_us(pace_us, SHORT_FIRST_LAP) : 0;
    if (race->car_count == 1 && !first->after_outage)
        return first_us < by_signal_us + 2 * pace_us ? by_signal_us : first_us;
    int64_t due_us = first_us;
    bool is_heard = !first->after_outage;
    for (size_t i = 0; i < race->car_count; i++) {
        const struct car *other = race->cars[i];
        const struct crossing *theirs = other == car ? NULL : first_crossing(other);
        if (!theirs || !crossing_counts(theirs) || theirs->guessed)
            continue;
        const int64_t their_us = early_crossing(race, other, theirs) ? 0 : theirs->race_us;
        if (their_us < due_us) {
            due_us = their_us > 0 ? their_us : 0;
            is_heard = !theirs->after_outage;
        }
    }
    return is_heard || due_us < by_signal_us ? due_us : by_signal_us;
}

/* In practice, or on its own clock, a car may start when it likes. */
static bool may_start_late(const struct race *race, const struct crossing *first)
{
    return rules_are_practice(&race->rules) || race->kind == RACE_JOINED ||
           (race->rules.start == START_STAGGERED && !first->after_outage);
}

struct mark start_mark(const struct race *race, const struct car *car, int64_t pace_us)
{
    const struct crossing *first = first_crossing(car);
    if (!first || pace_us == NO_TIME || first->verdict == VERDICT_PAUSED || first->added ||
        first->cleared || first->struck)
        return (struct mark){0};
    const int64_t first_us = time_of_first_us(car, first);
    const struct crossing *early = early_crossing(race, car, first);
    const int64_t early_us = early && early->race_us > 0 ? early->race_us : 0;
    if (first_us - early_us < pace_share_us(pace_us, MOST_OF_A_LAP) ||
        first_us < race->rules.min_lap_us || (early && early->cleared) ||
        (first->verdict == VERDICT_LATE && first_us > pace_share_us(pace_us, DOUBLE_TO)))
        return (struct mark){0};
    if (early && !first->after_outage)
        return (struct mark){MARK_JUMP_START, early, 1, 0, 0};
    if (may_start_late(race, first))
        return (struct mark){0};
    const int64_t late_us = first_us - (early ? 0 : due_at_line_us(race, car, first, pace_us));
    /* Against the watch, one that comes out much later has only been waiting. */
    if (late_us < pace_share_us(pace_us, LATE_START) ||
        (race->rules.ranking != RANK_LAPS && late_us > pace_share_us(pace_us, LONG_LAP)))
        return (struct mark){0};
    const int32_t laps = first->after_outage ? pace_laps_in(late_us + pace_us / 4, pace_us) : 1;
    const int64_t room_us = first->race_us / (laps + (race->rules.start == START_PAST_LINE));
    const int64_t spacing_us = room_us < pace_us ? room_us : pace_us;
    return (struct mark){MARK_UNREAD_START, first, laps, first->race_us - spacing_us, spacing_us};
}
