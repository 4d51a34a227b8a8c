#include "src/race/corrections.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/race/flags.h"
#include "src/race/stints.h"

#include <inttypes.h>
#include <math.h>

enum {
    PENALTY_LIMIT = 10000 /* laps or seconds */
};

const struct crossing *car_find_crossing(const struct car *car, struct crossing_id id)
{
    for (size_t i = car->crossing_count; i-- > 0;)
        if (car->crossings[i].id.entry == id.entry && car->crossings[i].id.part == id.part)
            return &car->crossings[i];
    return NULL;
}

const struct crossing *car_find_lap(const struct car *car, int32_t lap)
{
    for (size_t i = 0; i < car->crossing_count; i++)
        if (car->crossings[i].verdict == VERDICT_LAP && car->crossings[i].lap == lap)
            return &car->crossings[i];
    return NULL;
}

static struct entry correction_of(enum entry_kind kind, const struct car *car, int64_t amount)
{
    struct entry entry = {.kind = kind, .amount = amount};
    text_copy(entry.car, sizeof entry.car, car->id);
    return entry;
}

struct entry correction_to(enum entry_kind kind, const struct car *car,
                           const struct crossing *crossing)
{
    struct entry entry = correction_of(kind, car, crossing->id.part);
    entry.target = crossing->id.entry;
    return entry;
}

bool correction_adding(struct entry *entry, const struct race *race, const struct car *car,
                       int64_t race_us, int64_t now_us, struct error *error)
{
    if (race_us < 0 || race_us > now_us)
        return fail_with(error, "the race has not been at that time");
    *entry = correction_of(ENTRY_ADD, car, race_at_us(race, race_us));
    return true;
}

bool correction_changing_driver(struct entry *entry, const struct race *race, const struct car *car,
                                const char *person, int64_t race_us, struct error *error)
{
    for (size_t i = 0; i < race->seat_count; i++) {
        const struct seat *seat = &race->seats[i];
        if (seat->driver.id != car->driver.id || !is_crew_seat(seat) ||
            names_compare(seat->person, person) != 0)
            continue;
        *entry = (struct entry){.kind = ENTRY_DRIVER_CHANGE, .amount = race_at_us(race, race_us)};
        text_copy(entry->car, sizeof entry->car, seat->transponder);
        return true;
    }
    return fail_with(error, "%s is not in the team of car %s", person, car_number(car));
}

bool correction_penalising(struct entry *entry, enum entry_kind kind, const struct car *car,
                           double figure, struct error *error)
{
    if (fabs(figure) > PENALTY_LIMIT)
        return fail_with(error, "a penalty is at most %d laps or seconds", PENALTY_LIMIT);
    if (kind == ENTRY_LAP_PENALTY && figure != round(figure))
        return fail_with(error, "a penalty is in whole laps");
    *entry = correction_of(kind, car,
                           kind == ENTRY_TIME_PENALTY ? seconds_to_us(figure) : (int64_t)figure);
    return true;
}

struct entry correction_splitting(const struct race *race, const struct car *car,
                                  const struct crossing *lap)
{
    return correction_of(ENTRY_ADD, car, race_at_us(race, lap->race_us - lap->lap_us / 2));
}

bool correction_crediting(struct entry *entry, const struct race *race, const struct car *car,
                          const struct mark *mark)
{
    if (mark->laps == 0)
        return false;
    if (mark->laps < 0) {
        *entry = correction_to(ENTRY_DELETE, car, mark->crossing);
        return true;
    }
    if (!crossing_counts(mark->crossing) && mark->crossing->verdict != VERDICT_BEFORE_START &&
        mark->crossing->verdict != VERDICT_LATE) {
        *entry = correction_to(ENTRY_RESTORE, car, mark->crossing);
        return true;
    }
    *entry = correction_of(ENTRY_ADD, car, race_at_us(race, mark->last_us));
    /* Across a pause they are not evenly spaced, so those before it wait for the next credit. */
    while (entry->missed < mark->laps - 1 &&
           race_at_us(race, mark->last_us - (entry->missed + 1) * mark->spacing_us) ==
               entry->amount - (entry->missed + 1) * mark->spacing_us)
        entry->missed++;
    entry->lap_us = entry->missed > 0 ? mark->spacing_us : 0;
    return true;
}

bool correction_undoing(const struct race *race, struct entry *entry)
{
    if (race->correction_count == 0)
        return false;
    *entry =
        (struct entry){.kind = ENTRY_UNDO, .target = race->corrections[race->correction_count - 1]};
    return true;
}

static void describe_deed(char *out, const struct race *race, const struct car *car,
                          const struct entry *entry)
{
    static const char *const deeds[] = {[ENTRY_DELETE] = "deleted the crossing",
                                        [ENTRY_RESTORE] = "restored the crossing",
                                        [ENTRY_STRIKE] = "struck the time of the lap that ended",
                                        [ENTRY_CLEAR_MARK] = "cleared the mark on the crossing"};
    char time[TIME_TEXT_SIZE] = "?";
    if (entry->kind == ENTRY_ADD && entry->missed > 0) {
        text_append(out, CORRECTION_TEXT_SIZE, "added %d crossings, the last at %s",
                    entry->missed + 1,
                    format_duration(time, race_clock_us(race, entry->amount), 3));
    } else if (entry->kind == ENTRY_ADD) {
        text_append(out, CORRECTION_TEXT_SIZE, "added a crossing at %s",
                    format_duration(time, race_clock_us(race, entry->amount), 3));
    } else if (entry->kind == ENTRY_LAP_PENALTY) {
        text_append(out, CORRECTION_TEXT_SIZE, "%" PRId64 " lap%s %s", imaxabs(entry->amount),
                    plural((size_t)imaxabs(entry->amount)), entry->amount < 0 ? "given" : "taken");
    } else if (entry->kind == ENTRY_TIME_PENALTY) {
        text_append(out, CORRECTION_TEXT_SIZE, "%g s %s", us_to_seconds(imaxabs(entry->amount)),
                    entry->amount < 0 ? "given back" : "penalty");
    } else if (entry->kind == ENTRY_DRIVER_CHANGE) {
        const struct seat *seat = race_find_seat(race, entry->car);
        text_append(out, CORRECTION_TEXT_SIZE, "%s drives from %s", seat ? seat->person : "?",
                    format_duration(time, race_clock_us(race, entry->amount), 0));
    } else if (entry->kind == ENTRY_DISQUALIFY) {
        text_append(out, CORRECTION_TEXT_SIZE, "disqualified");
    } else if (entry_names_a_crossing(entry)) {
        const struct crossing *crossing =
            car ? car_find_crossing(car,
                                    (struct crossing_id){entry->target, (int32_t)entry->amount})
                : NULL;
        if (crossing)
            format_duration(time, crossing->race_us, 3);
        text_append(out, CORRECTION_TEXT_SIZE, "%s at %s", deeds[entry->kind], time);
    }
}

char *correction_text(char out[static CORRECTION_TEXT_SIZE], const struct race *race,
                      const struct entry *entry)
{
    const bool is_undo = entry->kind == ENTRY_UNDO && entry->target < race->log_count;
    if (is_undo)
        entry = &race->log[entry->target];
    const struct car *car = race_find_car(race, entry->car);
    char name[DRIVER_NAME_SIZE];
    text_format(out, CORRECTION_TEXT_SIZE, "%s%s: ", is_undo ? "Undone: " : "",
                car ? car_name(name, car) : entry->car);
    describe_deed(out, race, car, entry);
    return out;
}

const char *crossing_note(const struct crossing *crossing)
{
    static const char *const notes[] = {
        [VERDICT_OPENING] = "start of lap 1",
        [VERDICT_BEFORE_START] = "refused: before the start",
        [VERDICT_DEAD_TIME] = "refused: in the dead time",
        [VERDICT_TOO_SOON] = "refused: under the minimum lap",
        [VERDICT_PAUSED] = "refused: during a pause",
        [VERDICT_LATE] = "late: after the finish",
        [VERDICT_DELETED] = "deleted",
        [VERDICT_NOT_ENTERED] = "refused: not in this heat",
    };
    if (crossing->verdict != VERDICT_LAP)
        return notes[crossing->verdict];
    if (crossing->struck)
        return "counted; its time is struck";
    if (crossing->added || crossing->restored)
        return crossing->added ? "added by hand" : "restored";
    if (crossing->lap_us == NO_TIME)
        return "counted; its time never arrived";
    return crossing->approximate ? "counted; its time is approximate" : "";
}

char *car_note(char out[static CORRECTION_TEXT_SIZE], const struct race *race,
               const struct car *car)
{
    if (!car_is_entered(race, car) || car->disqualified)
        return text_copy(out, CORRECTION_TEXT_SIZE,
                         car->disqualified ? "disqualified" : "not in this heat");
    out[0] = '\0';
    if (car->penalty_laps != 0)
        text_format(out, CORRECTION_TEXT_SIZE, "%+d lap%s", -car->penalty_laps,
                    plural((size_t)abs(car->penalty_laps)));
    if (car->penalty_us != 0)
        text_append(out, CORRECTION_TEXT_SIZE, "%s%+g s", *out ? ", " : "",
                    us_to_seconds(car->penalty_us));
    if (car->total_is_estimate && !car->start_was_missed)
        text_append(out, CORRECTION_TEXT_SIZE, "%stotal estimated", *out ? ", " : "");
    const enum mark_kind mark = car_mark(race, car).kind;
    if (mark != MARK_NONE)
        text_append(out, CORRECTION_TEXT_SIZE, "%s%s: %s", *out ? ", " : "", mark_names[mark].label,
                    mark_names[mark].meaning);
    return out;
}
