#include "src/race/marks.h"

#include "src/race/flags.h"
#include "src/race/guesses.h"
#include "src/race/pace.h"

/* In percent of a car's usual lap. */
enum {
    DOUBLE_FROM = 175,
    DOUBLE_TO = 230,
    LONG_BY_ITSELF = 160,
    LONG_LAP = 140,       /* with another reason to think that a crossing is missing */
    LATE_START = 75,      /* behind the first car over the line */
    MOST_OF_A_LAP = 60,   /* no car is round sooner */
    SHORT_FIRST_LAP = 70, /* from a grid past the line */
    TOO_QUICK = 50,       /* over a run of laps */
    RETIRED = 400         /* unseen for this long before an outage, it had stopped */
};

enum {
    REVIEWED_AT_ONCE = RECENT_CROSSINGS / 2,
    CREDIT_LIMIT_LAPS = 10000
};

const struct mark_name mark_names[] = {
    [MARK_NONE] = {"", "", ""},
    [MARK_MISSED_READ] = {"MISS", "missed_read", "a crossing was probably missed"},
    [MARK_UNREAD_START] = {"MISS", "unread_start", "probably unread at the start"},
    [MARK_JUMP_START] = {"JUMP", "jump_start", "crossed too early to start lap 1"},
    [MARK_CROSSED_IN_PAUSE] = {"ROLL", "crossed_in_pause", "crossed the line in a pause"},
    [MARK_OUTAGE] = {"LOST", "outage", "not seen since an outage"},
    [MARK_EXTRA_LAP] = {"XTRA", "extra_lap", "the unit probably counted it twice"},
    [MARK_GUESSED_PLACE] = {"EST", "estimated_place", "its place rests on an estimate"},
};

static int64_t share_us(int64_t pace_us, int percent)
{
    return pace_us == NO_TIME ? NO_TIME : pace_us * percent / 100;
}

/* At least one. */
static int32_t laps_in(int64_t span_us, int64_t pace_us)
{
    const int64_t laps = span_us / pace_us;
    return laps < 1 ? 1 : (int32_t)(laps < CREDIT_LIMIT_LAPS ? laps : CREDIT_LIMIT_LAPS);
}

static bool is_double(int64_t lap_us, int64_t pace_us)
{
    return lap_us >= share_us(pace_us, DOUBLE_FROM) && lap_us <= share_us(pace_us, DOUBLE_TO);
}

/* Near two laps, or three. Anything longer is more likely a stop. */
static bool is_whole_laps(int64_t lap_us, int64_t pace_us)
{
    return pace_us != NO_TIME &&
           (is_double(lap_us, pace_us) || is_double(lap_us - pace_us, pace_us));
}

/* These return NULL if there is none. */
static const struct crossing *counted_before(const struct car *car, size_t index)
{
    while (index-- > 0)
        if (crossing_counts(&car->crossings[index]))
            return &car->crossings[index];
    return NULL;
}

static const struct crossing *counted_after(const struct car *car, size_t index)
{
    while (++index < car->crossing_count)
        if (crossing_counts(&car->crossings[index]))
            return &car->crossings[index];
    return NULL;
}

static struct mark long_lap_mark(const struct race *race, const struct car *car,
                                 const struct crossing *lap, int64_t pace_us)
{
    if (lap->struck || lap->lap_us / 2 < race->rules.min_lap_us)
        return (struct mark){0};
    /* With no lap to compare it with, one through an outage is never safe. */
    const bool is_long = pace_us == NO_TIME ? race->finished_count > 0 || race_is_over(race)
                                            : lap->lap_us >= share_us(pace_us, LONG_LAP);
    /* In a short race, one spin is enough to raise the median. */
    const bool is_whole =
        is_whole_laps(lap->lap_us, pace_us) ||
        (lap->lap_us >= share_us(pace_us, LONG_BY_ITSELF) && is_double(lap->lap_us, car->best_us));
    if (!is_whole && !(lap->after_outage && is_long))
        return (struct mark){0};
    const int32_t laps = pace_us == NO_TIME ? 1 : laps_in(lap->lap_us - pace_us / 2, pace_us);
    const int64_t spacing_us = lap->lap_us / (laps + 1);
    return (struct mark){MARK_MISSED_READ, lap, laps, lap->race_us - spacing_us, spacing_us};
}

/* Laps that were made up from a unit's count have no times of their own, but together they must
 * fit the time that they took. This is for the first of a run of them. */
static struct mark made_up_mark(const struct race *race, const struct car *car, size_t index,
                                int64_t pace_us)
{
    const struct crossing *first = &car->crossings[index];
    const struct crossing *before = counted_before(car, index);
    const bool starts_run =
        !before ||
        (!before->added && (before->verdict == VERDICT_OPENING || before->lap_us != NO_TIME));
    if (pace_us == NO_TIME || !starts_run || (race->kind == RACE_JOINED && first->lap == 1))
        return (struct mark){0};
    const int64_t from_us = before ? before->race_us : 0;
    /* The pace may be the field's, and this car slower. */
    pace_us = car->best_us != NO_TIME && car->best_us > pace_us ? car->best_us : pace_us;
    int64_t laps = 0;
    int64_t until_us = first->race_us;
    for (const struct crossing *next = first; next < car->crossings + car->crossing_count; next++) {
        if (next->verdict != VERDICT_LAP)
            continue;
        until_us = next->race_us - (next->lap_us == NO_TIME ? 0 : next->lap_us);
        if (next->lap_us != NO_TIME)
            break;
        laps++;
    }
    const int64_t span_us = until_us - from_us;
    if (laps * pace_us - span_us >= share_us(pace_us, TOO_QUICK) && span_us / laps < car->best_us)
        return (struct mark){MARK_EXTRA_LAP, first, -1, 0, 0};
    if (car->best_us == NO_TIME || !is_whole_laps(span_us - (laps - 1) * pace_us, pace_us))
        return (struct mark){0};
    return (struct mark){MARK_MISSED_READ, first, 1, (from_us + first->race_us) / 2, 0};
}

static struct mark pause_mark(const struct race *race, const struct car *car, size_t index,
                              int64_t pace_us)
{
    const struct crossing *paused = &car->crossings[index];
    /* The first crossing of a pause speaks for the rest. */
    if (index > 0 && paused[-1].verdict == VERDICT_PAUSED && paused[-1].race_us == paused->race_us)
        return (struct mark){0};
    const struct crossing *before = counted_before(car, index);
    /* It has stopped on the sensor, or has yet to start its own clock. */
    if (before ? paused->race_us - before->race_us <= race->rules.min_lap_us
               : race->rules.start == START_STAGGERED)
        return (struct mark){0};
    const struct crossing *after = counted_after(car, index);
    /* It was put back behind the line, or its lap has been added. */
    if (after && !after->guessed && pace_us != NO_TIME &&
        after->race_us - paused->race_us < share_us(pace_us, MOST_OF_A_LAP) &&
        after->race_us - (before ? before->race_us : 0) < share_us(pace_us, LONG_LAP))
        return (struct mark){0};
    return (struct mark){MARK_CROSSED_IN_PAUSE, paused, 1, paused->race_us, 0};
}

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
    const struct crossing *next = counted_after(car, (size_t)(first - car->crossings));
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
        race->rules.start == START_PAST_LINE ? share_us(pace_us, SHORT_FIRST_LAP) : 0;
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

static struct mark start_mark(const struct race *race, const struct car *car, int64_t pace_us)
{
    const struct crossing *first = first_crossing(car);
    if (!first || pace_us == NO_TIME || first->verdict == VERDICT_PAUSED || first->added ||
        first->cleared || first->struck)
        return (struct mark){0};
    const int64_t first_us = time_of_first_us(car, first);
    const struct crossing *early = early_crossing(race, car, first);
    const int64_t early_us = early && early->race_us > 0 ? early->race_us : 0;
    if (first_us - early_us < share_us(pace_us, MOST_OF_A_LAP) ||
        first_us < race->rules.min_lap_us || (early && early->cleared) ||
        (first->verdict == VERDICT_LATE && first_us > share_us(pace_us, DOUBLE_TO)))
        return (struct mark){0};
    if (early && !first->after_outage)
        return (struct mark){MARK_JUMP_START, early, 1, 0, 0};
    if (may_start_late(race, first))
        return (struct mark){0};
    const int64_t late_us = first_us - (early ? 0 : due_at_line_us(race, car, first, pace_us));
    /* Against the watch, one that comes out much later has only been waiting. */
    if (late_us < share_us(pace_us, LATE_START) ||
        (race->rules.ranking != RANK_LAPS && late_us > share_us(pace_us, LONG_LAP)))
        return (struct mark){0};
    const int32_t laps = first->after_outage ? laps_in(late_us + pace_us / 4, pace_us) : 1;
    const int64_t room_us = first->race_us / (laps + (race->rules.start == START_PAST_LINE));
    const int64_t spacing_us = room_us < pace_us ? room_us : pace_us;
    return (struct mark){MARK_UNREAD_START, first, laps, first->race_us - spacing_us, spacing_us};
}

/* A car that has not been seen since may have finished in the outage. */
static struct mark outage_mark(const struct race *race, const struct car *car,
                               const struct crossing *last, int64_t pace_us)
{
    if (car->finished || pace_us == NO_TIME)
        return (struct mark){0};
    const int64_t due_us = last->race_us + share_us(pace_us, MOST_OF_A_LAP);
    struct mark mark = {0};
    for (size_t i = race->outage_count; i-- > 0 && mark.kind == MARK_NONE;) {
        const struct period *outage = &race->outages[i];
        if (outage->until_us == NO_TIME && race->ending == ENDING_NONE)
            continue;
        int64_t until_us = race_clock_us(race, outage->until_us == NO_TIME ? race->latest_at_us
                                                                           : outage->until_us);
        if (race->ending != ENDING_NONE && race->stopped_us < until_us)
            until_us = race->stopped_us;
        if (until_us < due_us)
            break;
        if (race_clock_us(race, outage->from_us) > last->race_us + share_us(pace_us, RETIRED))
            continue;
        int32_t laps = laps_in(until_us - last->race_us, pace_us);
        if (race->rules.laps > car->laps && laps > race->rules.laps - car->laps)
            laps = race->rules.laps - car->laps;
        const int64_t last_us = last->race_us + laps * pace_us;
        mark = (struct mark){MARK_OUTAGE, last, laps, last_us < until_us ? last_us : until_us,
                             pace_us};
    }
    return mark;
}

struct mark crossing_mark(const struct race *race, const struct car *car, size_t index,
                          int64_t pace_us)
{
    const struct crossing *crossing = &car->crossings[index];
    if (crossing->cleared)
        return (struct mark){0};
    if (crossing->verdict == VERDICT_PAUSED)
        return pause_mark(race, car, index, pace_us);
    if (crossing->verdict != VERDICT_LAP)
        return (struct mark){0};
    if (crossing->lap_us == NO_TIME)
        return made_up_mark(race, car, index, pace_us);
    /* A crossing that was refused in a pause explains the long lap, and has its own mark. */
    if (index > 0 && crossing[-1].verdict == VERDICT_PAUSED &&
        (crossing[-1].cleared || !crossing->after_outage))
        return (struct mark){0};
    return long_lap_mark(race, car, crossing, pace_us);
}

/* Marks that concern where the car ended. */
static struct mark finish_mark(const struct race *race, const struct car *car, int64_t pace_us)
{
    const struct crossing *last = counted_before(car, car->crossing_count);
    if (!last || last->cleared || rules_are_practice(&race->rules) ||
        race->ending == ENDING_ABORTED)
        return (struct mark){0};
    const struct mark mark = outage_mark(race, car, last, pace_us);
    if (mark.kind == MARK_NONE &&
        place_is_guessed(race, car, (size_t)(last - car->crossings), pace_us))
        return (struct mark){.kind = MARK_GUESSED_PLACE, .crossing = last};
    return mark;
}

struct mark car_mark(const struct race *race, const struct car *car)
{
    if (car->disqualified || !car_is_entered(race, car))
        return (struct mark){0};
    const int64_t pace_us = car_pace_us(race, car);
    struct mark mark = start_mark(race, car, pace_us);
    for (size_t i = car->crossing_count; mark.kind == MARK_NONE && i-- > car->reviewed;)
        mark = crossing_mark(race, car, i, pace_us);
    if (mark.kind == MARK_NONE && car->marked_pace_us != 0)
        mark = crossing_mark(race, car, car->marked_index, car->marked_pace_us);
    return mark.kind != MARK_NONE ? mark : finish_mark(race, car, pace_us);
}

bool race_has_marks(const struct race *race)
{
    for (size_t i = 0; i < race->car_count; i++)
        if (car_mark(race, race->cars[i]).kind != MARK_NONE)
            return true;
    return false;
}

void marks_review(const struct race *race, struct car *car)
{
    if (car->crossing_count - car->reviewed < RECENT_CROSSINGS)
        return;
    /* Most laps are too near the car's best to need its median. */
    const int64_t long_us = share_us(car->best_us, LONG_LAP);
    int64_t pace_us = 0;
    for (; car->crossing_count - car->reviewed > REVIEWED_AT_ONCE; car->reviewed++) {
        const struct crossing *crossing = &car->crossings[car->reviewed];
        if (crossing->verdict != VERDICT_PAUSED && crossing->lap_us < long_us)
            continue;
        if (pace_us == 0)
            pace_us = car_median_us(race, car);
        if (crossing_mark(race, car, car->reviewed, pace_us).kind != MARK_NONE) {
            car->marked_index = car->reviewed;
            car->marked_pace_us = pace_us;
        }
    }
}
