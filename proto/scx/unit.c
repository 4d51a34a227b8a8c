#include "proto/scx/unit.h"

#include <stdlib.h>

/* Controller packets come every 102 ms. */
#define SILENCE_US INT64_C(300000)
#define LONG_SILENCE_US INT64_C(1000000)
/* In the captures, a repeat of the leader's lap packet comes through within about a second. */
#define REPEAT_WAIT_US INT64_C(1200000)
#define QUICKEST_LAP_US INT64_C(500000)

enum {
    /* Noise passes an 8-bit CRC now and then, and typically adds 128 to a count. */
    LONGEST_LIKELY_JUMP = 100,
    /* The field for laps behind ends here, so this value is taken as "at least". */
    MOST_LAPS_BEHIND = SCX_FAR_BEHIND - 1
};

static struct scx_event *emit(struct scx_events *events, enum scx_event_kind kind, int64_t at_us)
{
    struct scx_event *event = &events->items[events->count++];
    *event = (struct scx_event){.kind = kind, .earliest_us = at_us, .latest_us = at_us};
    return event;
}

static void clear_counts(struct scx_unit *unit, bool is_at_start)
{
    for (struct scx_car *car = unit->cars; car < unit->cars + SCX_CARS; car++) {
        car->crossing = car->reported = car->doubted = car->shown = 0;
        car->level_us = is_at_start ? unit->heard_us : 0;
        car->in_pit = car->is_in_order = false;
        car->fuel_use = (struct scx_fuel_use){0};
    }
    unit->standings.count = 0;
    unit->standings_are_current = unit->count_fell = false;
    unit->start_was_seen = is_at_start;
    unit->is_qualifying = unit->setup.qualifying;
    unit->settle_us = 0;
}

static struct scx_event *credit(struct scx_unit *unit, struct scx_lap lap, int64_t latest_us,
                                struct scx_events *events)
{
    struct scx_car *car = &unit->cars[lap.car];
    struct scx_event *event = emit(events, SCX_EVENT_CROSSING, latest_us);
    if (unit->is_ending && unit->ended_us < latest_us)
        event->latest_us = unit->ended_us;
    event->earliest_us = car->level_us < event->latest_us ? car->level_us : event->latest_us;
    event->lap = lap;
    event->missed = lap.crossing - car->crossing - 1;
    event->count_was_known = car->crossing > 0 || unit->start_was_seen;
    event->is_belated = car->shown >= lap.crossing;
    event->has_real_time = unit->keeps_time;
    event->follows_outage = car->level_us < unit->outage_until_us;
    car->crossing = lap.crossing;
    car->doubted = 0;
    if (unit->phase != SCX_ENDED)
        unit->phase = SCX_RACING;
    return event;
}

static bool is_behind_standings(const struct scx_unit *unit)
{
    bool is_behind = false;
    for (size_t car = 0; car < SCX_CARS; car++)
        is_behind |= unit->cars[car].shown > unit->cars[car].crossing;
    return is_behind;
}

/* Gives the order if it is news, and says when nothing more is owed. */
static void take_entries(struct scx_unit *unit, bool is_news, struct scx_events *events)
{
    for (size_t place = 0; place < unit->standings.count; place++) {
        struct scx_car *car = &unit->cars[unit->standings.cars[place]];
        const bool is_in_order =
            !unit->is_qualifying && (car->shown == 0 || car->shown == car->crossing);
        is_news |= is_in_order != car->is_in_order;
        car->is_in_order = is_in_order;
    }
    if (is_news && !unit->is_qualifying)
        emit(events, SCX_EVENT_ORDER, unit->heard_us);
    if (unit->is_caught_up || !unit->is_anchored || is_behind_standings(unit))
        return;
    unit->is_caught_up = true;
    emit(events, SCX_EVENT_CAUGHT_UP, unit->heard_us);
}

static void end_race(struct scx_unit *unit, struct scx_events *events)
{
    if (!unit->is_caught_up && unit->silent_until_us - unit->silent_from_us > LONG_SILENCE_US)
        emit(events, SCX_EVENT_LOST, unit->silent_from_us);
    emit(events, SCX_EVENT_END, unit->ended_us);
    unit->phase = SCX_ENDED;
    unit->is_ending = unit->setup.qualifying = false;
}

static void settle(struct scx_unit *unit, struct scx_events *events)
{
    const size_t count = events->count;
    /* After a restart that we missed, the standings are those of another race. */
    for (size_t place = 0; place < unit->standings.count && !unit->count_fell; place++) {
        const uint8_t index = unit->standings.cars[place];
        const struct scx_car *car = &unit->cars[index];
        if (car->shown > car->crossing)
            credit(unit, (struct scx_lap){index, car->shown, 0}, car->shown_us, events);
    }
    if (events->count > count && unit->standings_are_current)
        take_entries(unit, true, events);
    if (unit->is_ending)
        end_race(unit, events);
    unit->settle_us = 0;
}

/* The reset starts the race too, in case noise takes both start packets. */
static void follow_start(struct scx_unit *unit, enum scx_phase phase, struct scx_events *events)
{
    if (unit->phase == phase || unit->phase == SCX_ON_GRID)
        return;
    const bool is_qualifying = unit->setup.qualifying;
    if (unit->settle_us != 0)
        settle(unit, events);
    unit->setup.qualifying = is_qualifying;
    unit->phase = phase;
    clear_counts(unit, true);
    unit->is_anchored = unit->is_caught_up = true;
    emit(events, SCX_EVENT_START, unit->heard_us);
}

/* A long outage explains a leap, and so does another car that has come as far. */
static bool is_absurd_leap(const struct scx_unit *unit, struct scx_lap lap)
{
    const struct scx_car *car = &unit->cars[lap.car];
    const int leap = lap.crossing - car->crossing;
    if ((car->crossing == 0 && !unit->start_was_seen) || leap <= LONGEST_LIKELY_JUMP)
        return false;
    if (car->level_us < unit->silent_until_us &&
        leap * QUICKEST_LAP_US <= unit->silent_until_us - car->level_us)
        return false;
    for (const struct scx_car *other = unit->cars; other < unit->cars + SCX_CARS; other++)
        if (other != car && (abs(other->crossing - lap.crossing) < SCX_FAR_BEHIND ||
                             abs(other->doubted - lap.crossing) < SCX_FAR_BEHIND))
            return false;
    return true;
}

/* Only the leader's packet is repeated, so any other comes as its car crosses the line. */
static bool may_be_a_repeat(const struct scx_unit *unit, struct scx_lap lap)
{
    for (size_t car = 0; car < SCX_CARS; car++)
        if (unit->cars[car].crossing > lap.crossing)
            return false;
    const struct scx_car *own = &unit->cars[lap.car];
    return own->level_us < unit->outage_until_us ||
           (own->level_us < unit->silent_until_us && lap.crossing > own->crossing + 1);
}

static void follow_lap(struct scx_unit *unit, struct scx_lap lap, struct scx_events *events)
{
    struct scx_car *car = &unit->cars[lap.car];
    if (lap.crossing == 0)
        return;
    const bool fell = lap.crossing < car->reported;
    const bool follows_on =
        car->doubted > 0 && lap.crossing > car->doubted && lap.crossing - car->doubted <= 2;
    if ((fell || is_absurd_leap(unit, lap)) && !follows_on) {
        if (lap.crossing != car->doubted)
            emit(events, fell ? SCX_EVENT_COUNT_FELL : SCX_EVENT_ABSURD_COUNT, unit->heard_us);
        car->doubted = lap.crossing;
        unit->count_fell |= fell;
        unit->is_anchored &= !fell;
        return;
    }
    if (fell || unit->phase == SCX_UNSEEN) {
        if (unit->is_ending)
            end_race(unit, events);
        clear_counts(unit, false);
        unit->phase = SCX_RACING;
        emit(events, SCX_EVENT_JOIN, unit->heard_us);
    }
    car->reported = lap.crossing;
    unit->is_anchored = true;
    unit->count_fell = false;
    if (lap.crossing <= car->crossing)
        return;
    const bool was_shown = car->shown >= lap.crossing;
    const bool is_fresh = !was_shown && !may_be_a_repeat(unit, lap);
    if (lap.crossing > car->crossing + 1 && car->crossing > 0 && !unit->is_caught_up)
        emit(events, SCX_EVENT_LOST, car->level_us);
    struct scx_event *event = credit(unit, lap, was_shown ? car->shown_us : unit->heard_us, events);
    car->level_us = unit->heard_us;
    if (is_fresh)
        event->earliest_us = event->latest_us;
    unit->standings_are_current &= was_shown;
}

/* The count of the leader, or a lower bound. */
static int leading_count(const struct scx_unit *unit)
{
    const struct scx_standings *standings = &unit->standings;
    int leading = 0;
    for (size_t place = 0; place < standings->count; place++) {
        const int crossing = unit->cars[standings->cars[place]].crossing;
        if (crossing > 0 && crossing + standings->laps_behind[place] > leading)
            leading = crossing + standings->laps_behind[place];
    }
    return leading <= UINT16_MAX && !unit->is_qualifying ? leading : 0;
}

/* "Laps behind" is a difference of counts, so it gives away any number of lost lap packets. It
 * takes two standings to agree, and the leader waits, as its repeated packet has the lap's time. */
static void follow_counts(struct scx_unit *unit, struct scx_events *events)
{
    const struct scx_standings *standings = &unit->standings;
    const int leading = leading_count(unit);
    uint16_t shown[SCX_CARS] = {0};
    for (size_t place = 0; place < standings->count; place++)
        if (standings->laps_behind[place] < MOST_LAPS_BEHIND &&
            standings->laps_behind[place] < leading)
            shown[standings->cars[place]] = (uint16_t)(leading - standings->laps_behind[place]);
    /* No count goes down, so the leader's has gone up unheard, and with it the meaning of all. */
    for (size_t index = 0; index < SCX_CARS; index++)
        unit->is_anchored &= shown[index] == 0 || shown[index] >= unit->cars[index].shown;
    for (size_t place = 1; place < standings->count && unit->is_anchored; place++) {
        const uint8_t index = standings->cars[place];
        const struct scx_car *car = &unit->cars[index];
        if (car->shown > car->crossing && car->shown == shown[index])
            credit(unit, (struct scx_lap){index, car->shown, 0}, car->shown_us, events);
    }
    for (size_t index = 0; index < SCX_CARS; index++) {
        struct scx_car *car = &unit->cars[index];
        if (shown[index] != car->shown)
            car->shown_us = unit->heard_us;
        car->shown = shown[index];
        if (unit->is_anchored && leading > 0 && car->shown == car->crossing)
            car->level_us = unit->heard_us;
    }
}

static void follow_standings(struct scx_unit *unit, const struct scx_standings *standings,
                             struct scx_events *events)
{
    const bool is_repeat =
        unit->standings_are_current && memcmp(standings, &unit->standings, sizeof *standings) == 0;
    /* Before the first lap packet, they say only when each car reached the line. */
    for (size_t place = 0; unit->phase == SCX_ON_GRID && place < standings->count; place++) {
        struct scx_car *car = &unit->cars[standings->cars[place]];
        car->shown_us = car->shown == 0 ? unit->heard_us : car->shown_us;
        car->shown = 1;
    }
    if (unit->phase != SCX_RACING && unit->phase != SCX_ENDED)
        return;
    unit->standings = *standings;
    unit->standings_are_current = true;
    const size_t count = events->count;
    follow_counts(unit, events);
    take_entries(unit, !is_repeat || events->count > count, events);
    if (unit->is_ending && unit->is_caught_up)
        settle(unit, events);
    else if (!unit->is_ending && !is_behind_standings(unit))
        unit->settle_us = 0;
    else if (unit->settle_us == 0)
        unit->settle_us = unit->heard_us + REPEAT_WAIT_US;
}

static void follow_end(struct scx_unit *unit, struct scx_events *events)
{
    if (unit->phase == SCX_UNSEEN || unit->phase == SCX_ENDED || unit->is_ending)
        return;
    unit->is_ending = true;
    unit->ended_us = unit->heard_us;
    /* The standings and the leader's lap go on being sent after the end. */
    if (unit->is_caught_up || (unit->is_anchored && unit->standings_are_current))
        settle(unit, events);
    else
        unit->settle_us = unit->heard_us + REPEAT_WAIT_US;
}

static void follow_setup(struct scx_unit *unit, const struct scx_packet *packet)
{
    /* Qualifying is announced, then followed by a race set-up with no limit. */
    if (packet->type == SCX_QUALIFYING || packet->setup.laps > 0 || !unit->setup.qualifying)
        unit->setup = (struct scx_setup){packet->type == SCX_QUALIFYING, packet->setup.laps};
    if (unit->phase == SCX_ON_GRID)
        unit->phase = SCX_RACING; /* so that the next start is not taken for a copy */
}

static void follow_fuel(struct scx_car *car, uint8_t level)
{
    struct scx_fuel_use *use = &car->fuel_use;
    const bool is_refilling = level > car->fuel;
    car->fuel = level;
    if (is_refilling)
        use->crossing = 0;
    if (is_refilling || car->crossing == use->crossing)
        return;
    if (use->crossing > 0 && car->crossing > use->crossing && use->level > 0) {
        use->laps += car->crossing - use->crossing;
        use->levels += use->level - level;
    }
    use->crossing = car->crossing;
    use->level = level;
}

/* The gauge has eight levels, so one step says little. */
int scx_fuel_laps(const struct scx_car *car)
{
    const struct scx_fuel_use *use = &car->fuel_use;
    return use->levels >= 2 ? (int)(car->fuel * use->laps / use->levels) : -1;
}

static void follow_car(struct scx_car *car, size_t index, const struct scx_packet *packet)
{
    if (packet->type == SCX_FUEL) {
        follow_fuel(car, packet->fuel.levels[index]);
    } else if (packet->type == SCX_FINISH_LINE && packet->line.crossed[index]) {
        car->in_pit = packet->line.pit_lane;
    } else if (packet->type == SCX_BRAKE && packet->brake.car == index) {
        car->brake_percent = packet->brake.percent;
        car->brake_is_known = true;
    } else if (packet->type == SCX_CONTROLLERS) {
        car->controller = packet->controllers[index];
        /* Leaving the pits is not signalled, but the throttle is limited inside them. */
        car->in_pit &= car->controller.throttle <= SCX_PIT_THROTTLE;
    }
}

static void note_silence(struct scx_unit *unit, int64_t now_us)
{
    if (unit->was_cut_off || (unit->heard_us != 0 && now_us - unit->heard_us > SILENCE_US)) {
        if (unit->is_caught_up || unit->silent_from_us == 0)
            unit->silent_from_us = unit->heard_us;
        unit->silent_until_us = now_us;
        if (unit->was_cut_off || unit->never_rests)
            unit->outage_until_us = now_us;
        unit->is_anchored = unit->is_caught_up = unit->was_cut_off = false;
    }
    /* A car that had crossed the line would be in the standings by now. */
    for (struct scx_car *car = unit->cars; car < unit->cars + SCX_CARS; car++)
        if (unit->never_rests && unit->start_was_seen && unit->is_caught_up && car->crossing == 0 &&
            car->shown == 0)
            car->level_us = unit->heard_us;
    unit->heard_us = now_us;
}

struct scx_events scx_unit_follow(struct scx_unit *unit, const struct scx_packet *packet,
                                  int64_t now_us)
{
    struct scx_events events = {.count = 0};
    if (unit->settle_us != 0 && now_us >= unit->settle_us)
        settle(unit, &events);
    note_silence(unit, now_us);
    if (packet->type == SCX_CONTROLLERS) {
        unit->keeps_time |= unit->never_rests && now_us - unit->controllers_us > SILENCE_US / 4;
        unit->never_rests = true;
        unit->controllers_us = now_us;
    }
    switch (packet->type) {
    case SCX_RESET:
    case SCX_START:
        follow_start(unit, packet->type == SCX_RESET ? SCX_WAS_RESET : SCX_ON_GRID, &events);
        break;
    case SCX_LAP:
        follow_lap(unit, packet->lap, &events);
        break;
    case SCX_STANDINGS:
        follow_standings(unit, &packet->standings, &events);
        break;
    case SCX_END:
        follow_end(unit, &events);
        break;
    case SCX_RACE_SETUP:
    case SCX_QUALIFYING:
        follow_setup(unit, packet);
        break;
    default:
        unit->fuel_is_known |= packet->type == SCX_FUEL;
        for (size_t car = 0; car < SCX_CARS; car++)
            follow_car(&unit->cars[car], car, packet);
        break;
    }
    return events;
}

struct scx_events scx_unit_settle(struct scx_unit *unit)
{
    struct scx_events events = {.count = 0};
    settle(unit, &events);
    return events;
}

void scx_unit_resume_car(struct scx_unit *unit, size_t car, uint16_t crossing, int64_t at_us)
{
    unit->cars[car].crossing = unit->cars[car].reported = crossing;
    unit->cars[car].level_us = at_us;
    if (at_us > unit->heard_us)
        unit->heard_us = at_us;
}

bool scx_unit_hides_a_count(const struct scx_unit *unit)
{
    const struct scx_standings *standings = &unit->standings;
    return unit->is_qualifying ||
           (standings->count > 0 &&
            standings->laps_behind[standings->count - 1] >= MOST_LAPS_BEHIND);
}
