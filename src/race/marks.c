#include "src/race/marks.h"

#include "src/race/flags.h"
#include "src/race/guesses.h"
#include "src/race/pace.h"
#include "src/race/pit_stops.h"
#include "src/race/start_marks.h"

/* In percent of a car's usual lap. */
enum {
    LONG_BY_ITSELF = 160,
    TOO_QUICK = 50, /* over a run of laps */
    RETIRED = 400   /* unseen for this long before an outage, it had stopped */
};

enum {
    REVIEWED_AT_ONCE = RECENT_CROSSINGS / 2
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

static bool is_double(int64_t lap_us, int64_t pace_us)
{
    return lap_us >= pace_share_us(pace_us, DOUBLE_FROM) &&
           lap_us <= pace_share_us(pace_us, DOUBLE_TO);
}

/* Near two laps, or three. Anything longer is more likely a stop. */
static bool is_whole_laps(int64_t lap_us, int64_t pace_us)
{
    return pace_us != NO_TIME &&
           (is_double(lap_us, pace_us) || is_double(lap_us - pace_us, pace_us));
}

static struct mark long_lap_mark(const struct race *race, const struct car *car,
                                 const struct crossing *lap, int64_t pace_us)
{
    if (lap->struck || lap->lap_us / 2 < race->rules.min_lap_us)
        return (struct mark){0};
    /* With no lap to compare it with, one through an outage is never safe. */
    const bool is_long = pace_us == NO_TIME ? race->finished_count > 0 || race_is_over(race)
                                            : lap->lap_us >= pace_share_us(pace_us, LONG_LAP);
    /* In a short race, one spin is enough to raise the median. */
    const bool is_whole = is_whole_laps(lap->lap_us, pace_us) ||
                          (lap->lap_us >= pace_share_us(pace_us, LONG_BY_ITSELF) &&
                           is_double(lap->lap_us, car->best_us));
    if ((!is_whole && !(lap->after_outage && is_long)) ||
        lap_passes_the_pits(race, car, (size_t)(lap - car->crossings)))
        return (struct mark){0};
    const int32_t laps = pace_us == NO_TIME ? 1 : pace_laps_in(lap->lap_us - pace_us / 2, pace_us);
    const int64_t spacing_us = lap->lap_us / (laps + 1);
    return (struct mark){MARK_MISSED_READ, lap, laps, lap->race_us - spacing_us, spacing_us};
}

/* Laps that were made up from a unit's count have no times of their own, but together they must
 * fit the time that they took. This is for the first of a run of them. */
static struct mark made_up_mark(const struct race *race, const struct car *car, size_t index,
                                int64_t pace_us)
{
    const struct crossing *first = &car->crossings[index];
    const struct crossing *before = car_counted_before(car, index);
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
    if (laps * pace_us - span_us >= pace_share_us(pace_us, TOO_QUICK) &&
        (car->best_us == NO_TIME || span_us < laps * car->best_us))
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
    const struct crossing *before = car_counted_before(car, index);
    /* It has stopped on the sensor, or has yet to start its own clock. */
    if (before ? paused->race_us - before->race_us <= race->rules.min_lap_us
               : race->rules.start == START_STAGGERED)
        return (struct mark){0};
    const struct crossing *after = car_counted_after(car, index);
    /* It was put back behind the line, or its lap has been added. */
    if (after && !after->guessed && pace_us != NO_TIME &&
        after->race_us - paused->race_us < pace_share_us(pace_us, MOST_OF_A_LAP) &&
        after->race_us - (before ? before->race_us : 0) < pace_share_us(pace_us, LONG_LAP))
        return (struct mark){0};
    return (struct mark){MARK_CROSSED_IN_PAUSE, paused, 1, paused->race_us, 0};
}

/* A car that has not been seen since may have finished in the outage. */
static struct mark outage_mark(const struct race *race, const struct car *car,
                               const struct crossing *last, int64_t pace_us)
{
    if (car->finished || pace_us == NO_TIME)
        return (struct mark){0};
    const int64_t due_us = last->race_us + pace_share_us(pace_us, MOST_OF_A_LAP);
    struct mark mark = {0};
    for (size_t i = race->outage_count; i-- > 0 && mark.kind == MARK_NONE;) {
        const struct race_span *outage = &race->outages[i];
        if (outage->until_us == NO_TIME && race->ending == ENDING_NONE)
            continue;
        int64_t until_us = race_clock_us(race, outage->until_us == NO_TIME ? race->latest_at_us
                                                                           : outage->until_us);
        if (race->ending != ENDING_NONE && race->stopped_us < until_us)
            until_us = race->stopped_us;
        if (until_us < due_us)
            break;
        if (race_clock_us(race, outage->from_us) > last->race_us + pace_share_us(pace_us, RETIRED))
            continue;
        int32_t laps = pace_laps_in(until_us - last->race_us, pace_us);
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
    const struct crossing *last = car_counted_before(car, car->crossing_count);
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
    const int64_t long_us = pace_share_us(car->best_us, LONG_LAP);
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
