#include "proto/scx/unit.h"

/* Noise passes an 8-bit CRC now and then, and typically adds 128 to a count. */
enum {
    LONGEST_LIKELY_JUMP = 100
};

static void emit(struct scx_events *events, enum scx_event_kind kind)
{
    events->items[events->count++] = (struct scx_event){.kind = kind};
}

static void clear_counts(struct scx_unit *unit)
{
    for (int car = 0; car < SCX_CARS; car++) {
        unit->cars[car].crossing = unit->cars[car].doubted = 0;
        unit->cars[car].in_pit = false;
    }
    unit->standings_are_current = false;
}

/* The reset starts the race too, in case noise takes both start packets. */
static void follow_start(struct scx_unit *unit, enum scx_phase phase, struct scx_events *events)
{
    if (unit->phase == phase || unit->phase == SCX_ON_GRID)
        return;
    unit->phase = phase;
    clear_counts(unit);
    emit(events, SCX_EVENT_START);
}

static void credit(struct scx_unit *unit, struct scx_lap lap, struct scx_events *events)
{
    struct scx_car *car = &unit->cars[lap.car];
    events->items[events->count++] =
        (struct scx_event){SCX_EVENT_CROSSING, lap, lap.crossing - car->crossing - 1};
    car->crossing = lap.crossing;
    car->doubted = 0;
    if (unit->phase != SCX_ENDED)
        unit->phase = SCX_RACING;
}

static void follow_lap(struct scx_unit *unit, struct scx_lap lap, struct scx_events *events)
{
    struct scx_car *car = &unit->cars[lap.car];
    if (lap.crossing == 0 || lap.crossing == car->crossing)
        return;
    bool fell = lap.crossing < car->crossing;
    bool has_count =
        car->crossing > 0 || unit->phase == SCX_WAS_RESET || unit->phase == SCX_ON_GRID;
    bool leapt = has_count && lap.crossing - car->crossing > LONGEST_LIKELY_JUMP;
    bool follows_on =
        car->doubted > 0 && lap.crossing > car->doubted && lap.crossing - car->doubted <= 2;
    if ((fell || leapt) && !follows_on) {
        if (lap.crossing != car->doubted)
            emit(events, fell ? SCX_EVENT_COUNT_FELL : SCX_EVENT_ABSURD_COUNT);
        car->doubted = lap.crossing;
        return;
    }
    if (fell || unit->phase == SCX_UNSEEN) {
        clear_counts(unit);
        unit->phase = SCX_RACING;
        emit(events, SCX_EVENT_JOIN);
    }
    unit->standings_are_current = false;
    credit(unit, lap, events);
}

/* "Laps behind" is a difference of crossing counts, so it gives away a lost lap packet. */
static void credit_lost_laps(struct scx_unit *unit, size_t from_place, struct scx_events *events)
{
    const struct scx_standings *standings = &unit->standings;
    int leading = 0;
    for (size_t place = 0; place < standings->count; place++) {
        int crossing = unit->cars[standings->cars[place]].crossing;
        if (crossing > 0 && standings->laps_behind[place] < SCX_FAR_BEHIND &&
            crossing + standings->laps_behind[place] > leading)
            leading = crossing + standings->laps_behind[place];
    }
    for (size_t place = from_place; place < standings->count && leading <= UINT16_MAX; place++) {
        uint8_t car = standings->cars[place];
        int crossing = leading - standings->laps_behind[place];
        if (standings->laps_behind[place] < SCX_FAR_BEHIND &&
            crossing == unit->cars[car].crossing + 1)
            credit(unit, (struct scx_lap){car, (uint16_t)crossing, 0}, events);
    }
}

static void follow_standings(struct scx_unit *unit, const struct scx_standings *standings,
                             struct scx_events *events)
{
    bool repeated =
        unit->standings_are_current && memcmp(standings, &unit->standings, sizeof *standings) == 0;
    unit->standings = *standings;
    unit->standings_are_current = true;
    if (unit->phase != SCX_RACING)
        return;
    /* The leader's lap packet is repeated, so its time may yet come. */
    if (repeated && !unit->setup.qualifying)
        credit_lost_laps(unit, 1, events);
    if (!repeated || events->count > 0)
        emit(events, SCX_EVENT_ORDER);
}

static void follow_end(struct scx_unit *unit, struct scx_events *events)
{
    if (unit->phase == SCX_UNSEEN || unit->phase == SCX_ENDED)
        return;
    if (unit->standings_are_current && !unit->setup.qualifying)
        credit_lost_laps(unit, 0, events);
    if (events->count > 0)
        emit(events, SCX_EVENT_ORDER);
    emit(events, SCX_EVENT_END);
    unit->phase = SCX_ENDED;
    unit->setup.qualifying = false;
}

static void follow_setup(struct scx_unit *unit, const struct scx_packet *packet)
{
    /* Qualifying is announced, then followed by a race set-up with no limit. */
    if (packet->type == SCX_QUALIFYING || packet->setup.laps > 0 || !unit->setup.qualifying)
        unit->setup = (struct scx_setup){packet->type == SCX_QUALIFYING, packet->setup.laps};
    if (unit->phase == SCX_ON_GRID)
        unit->phase = SCX_RACING; /* so that the next start is not taken for a copy */
}

static void follow_car(struct scx_car *car, size_t index, const struct scx_packet *packet)
{
    if (packet->type == SCX_FUEL) {
        car->fuel = packet->fuel.levels[index];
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

struct scx_events scx_unit_follow(struct scx_unit *unit, const struct scx_packet *packet)
{
    struct scx_events events = {.count = 0};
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
