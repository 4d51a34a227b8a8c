#include "src/race/heat_draw.h"

#include "src/base/random.h"
#include "src/race/overall.h"

#include <string.h>

struct round {
    enum stage stage;
    int number;
};

static bool is_waiting_in(const struct heat *heat, struct round round)
{
    return heat->stage == round.stage && heat->round == round.number && heat->state == HEAT_WAITING;
}

static bool rotates(const struct meeting *meeting)
{
    return meeting->format.counter == COUNTER_SCX;
}

static int controller_of(const struct meeting *meeting, int64_t driver, struct round round)
{
    return (meeting_participant(meeting, driver)->first_seat + round.number) %
           meeting->format.seats;
}

static void shuffle(int64_t *drivers, size_t count, uint64_t seed)
{
    struct random random = {seed};
    for (size_t i = count; i > 1; i--) {
        size_t other = random_below(&random, (uint32_t)i);
        int64_t driver = drivers[i - 1];
        drivers[i - 1] = drivers[other];
        drivers[other] = driver;
    }
}

/* Inserts as few heats as will hold the drivers. Dealing each seat round the heats, from where the
 * last seat left off, keeps their sizes within one of each other. */
static void deal(struct meeting *meeting, size_t index, struct round round, int64_t *drivers,
                 size_t count)
{
    const size_t seats = (size_t)meeting->format.seats;
    shuffle(drivers, count, (uint64_t)meeting->wall_us + (uint64_t)meeting->last_heat_id);
    size_t heat_count = (count + seats - 1) / seats;
    size_t *seat_of = xcalloc(count + 1, sizeof *seat_of);
    size_t takers[HEAT_SEAT_LIMIT] = {0};
    for (size_t i = 0; i < count; i++) {
        seat_of[i] =
            rotates(meeting) ? (size_t)controller_of(meeting, drivers[i], round) : i / heat_count;
        if (++takers[seat_of[i]] > heat_count)
            heat_count = takers[seat_of[i]];
    }
    for (size_t i = 0; i < heat_count; i++)
        meeting_insert_heat(meeting, index + i, round.stage, round.number);
    size_t dealt = 0;
    for (size_t seat = 0; seat < seats; seat++)
        for (size_t i = 0; i < count; i++)
            if (seat_of[i] == seat)
                meeting->heats[index + dealt++ % heat_count].drivers[seat] = drivers[i];
    free(seat_of);
}

/* Deals the round's waiting heats again, with one more driver. Those on the grid stay there,
 * unless theirs is the round's last heat. */
static void deal_again(struct meeting *meeting, struct round round, int64_t newcomer)
{
    int64_t *drivers = xcalloc(meeting->participant_count, sizeof *drivers);
    size_t count = 0;
    size_t index = 0;
    drivers[count++] = newcomer;
    size_t waiting = 0;
    for (size_t i = 0; i < meeting->heat_count; i++)
        waiting += is_waiting_in(&meeting->heats[i], round);
    for (size_t i = meeting->heat_count; i-- > 0;) {
        const struct heat *heat = &meeting->heats[i];
        if (!is_waiting_in(heat, round) || (heat->id == meeting->called_heat && waiting > 1))
            continue;
        for (size_t seat = 0; seat < HEAT_SEAT_LIMIT; seat++)
            if (heat->drivers[seat])
                drivers[count++] = heat->drivers[seat];
        meeting_remove_heat(meeting, i);
        index = i;
    }
    deal(meeting, index, round, drivers, count);
    free(drivers);
}

static void join_round(struct meeting *meeting, struct round round, int64_t driver)
{
    struct heat *emptiest = NULL;
    int chosen_seat = 0;
    bool is_open = false;
    for (size_t i = 0; i < meeting->heat_count; i++) {
        struct heat *heat = &meeting->heats[i];
        if (heat->stage == round.stage && heat->round == round.number &&
            (heat_seat_of(heat, driver) >= 0 || heat_result_of(heat, driver)))
            return;
        if (!is_waiting_in(heat, round))
            continue;
        is_open = true;
        int seat = rotates(meeting) ? controller_of(meeting, driver, round) : heat_seat_of(heat, 0);
        if (seat >= 0 && seat < meeting->format.seats && !heat->drivers[seat] &&
            (!emptiest || heat_driver_count(heat) < heat_driver_count(emptiest))) {
            emptiest = heat;
            chosen_seat = seat;
        }
    }
    if (emptiest)
        emptiest->drivers[chosen_seat] = driver;
    else if (is_open)
        deal_again(meeting, round, driver);
}

static void join(struct meeting *meeting, int64_t driver)
{
    for (enum stage stage = 0; stage < STAGE_FINALS; stage++)
        for (int round = 0; round < meeting->format.stages[stage].rounds; round++)
            join_round(meeting, (struct round){stage, round}, driver);
}

/* A seat in a final is kept: it ranks the driver, who may also come back to it. */
static void leave(struct meeting *meeting, int64_t driver)
{
    for (size_t i = meeting->heat_count; i-- > 0;) {
        struct heat *heat = &meeting->heats[i];
        int seat = heat_seat_of(heat, driver);
        if (heat->state != HEAT_WAITING || heat->stage == STAGE_FINALS || seat < 0)
            continue;
        heat->drivers[seat] = 0;
        if (heat_driver_count(heat) == 0)
            meeting_remove_heat(meeting, i);
    }
}

static void enrol(struct meeting *meeting, const struct entrant *driver)
{
    size_t takers[HEAT_SEAT_LIMIT] = {0};
    for (size_t i = 0; i < meeting->participant_count; i++)
        takers[meeting->participants[i].first_seat] += !meeting->participants[i].has_left;
    struct participant newcomer = {.driver = *driver};
    for (int seat = 1; seat < meeting->format.seats; seat++)
        if (takers[seat] < takers[newcomer.first_seat])
            newcomer.first_seat = seat;
    meeting_add_participant(meeting, &newcomer);
}

struct meeting *draw_meeting(const struct meeting_format *format, const struct roster *roster,
                             int64_t wall_us)
{
    struct meeting *meeting = xcalloc(1, sizeof *meeting);
    meeting->format = *format;
    meeting->wall_us = wall_us;
    int64_t *drivers = xcalloc(roster->count + 1, sizeof *drivers);
    size_t count = 0;
    for (size_t i = 0; i < roster->count; i++)
        if (!roster->members[i].is_away)
            drivers[count++] = roster->members[i].entrant.id;
    /* Two who share a first controller never meet in a heat, so that is drawn too. */
    shuffle(drivers, count, ~(uint64_t)wall_us);
    for (size_t i = 0; i < count; i++)
        enrol(meeting, &roster_with_id(roster, drivers[i])->entrant);
    for (enum stage stage = 0; stage < STAGE_FINALS; stage++)
        for (int round = 0; round < format->stages[stage].rounds; round++)
            deal(meeting, meeting->heat_count, (struct round){stage, round}, drivers, count);
    free(drivers);
    return meeting;
}

void draw_follow_roster(struct meeting *meeting, const struct roster *roster)
{
    for (size_t i = 0; i < meeting->participant_count; i++) {
        struct participant *participant = &meeting->participants[i];
        const struct member *member = roster_with_id(roster, participant->driver.id);
        const bool had_left = participant->has_left;
        participant->has_left = !member || member->is_away;
        if (member)
            participant->driver = member->entrant;
        if (participant->has_left)
            leave(meeting, participant->driver.id);
        else if (had_left)
            join(meeting, participant->driver.id);
    }
    for (size_t i = 0; i < roster->count; i++) {
        const struct member *member = &roster->members[i];
        if (member->is_away || meeting_participant(meeting, member->entrant.id))
            continue;
        enrol(meeting, &member->entrant);
        join(meeting, member->entrant.id);
    }
    draw_finals(meeting);
}

/* The lowest final runs first. The others keep their last seats for those who move up. */
static void seed_finals(struct meeting *meeting, size_t first)
{
    const size_t seats = (size_t)meeting->format.seats;
    const size_t seeded = seats - (size_t)meeting->format.move_ups;
    struct overall *table = overall_of(meeting, OVERALL_SEEDING);
    size_t count = 0;
    for (size_t i = 0; i < meeting->participant_count; i++)
        if (!table[i].participant->has_left)
            table[count++] = table[i];
    const size_t finals = count > seats ? 1 + (count - seats + seeded - 1) / seeded : count > 0;
    while (meeting->heat_count - first > finals)
        meeting_remove_heat(meeting, first);
    while (meeting->heat_count - first < finals)
        meeting_insert_heat(meeting, first, STAGE_FINALS, (int)(meeting->heat_count - first));
    for (size_t i = first; i < meeting->heat_count; i++)
        memset(meeting->heats[i].drivers, 0, sizeof meeting->heats[i].drivers);
    for (size_t i = 0; i < count; i++) {
        size_t level = i / seeded < finals ? i / seeded : finals - 1;
        meeting->heats[meeting->heat_count - 1 - level].drivers[i - level * seeded] =
            table[i].participant->driver.id;
    }
    free(table);
}

static void move_up(const struct meeting *meeting, const struct heat *lower, struct heat *upper)
{
    int seat = meeting->format.seats - meeting->format.move_ups;
    memset(&upper->drivers[seat], 0, (size_t)meeting->format.move_ups * sizeof *upper->drivers);
    for (size_t i = 0; lower->state == HEAT_DONE && i < lower->result_count; i++) {
        const struct participant *next = meeting_participant(meeting, lower->results[i].driver);
        if (seat < meeting->format.seats && lower->results[i].place > 0 && next &&
            !next->has_left && heat_seat_of(upper, next->driver.id) < 0)
            upper->drivers[seat++] = next->driver.id;
    }
}

void draw_finals(struct meeting *meeting)
{
    size_t first = 0;
    bool rounds_are_done = true;
    for (; first < meeting->heat_count && meeting->heats[first].stage != STAGE_FINALS; first++)
        rounds_are_done &= meeting->heats[first].state == HEAT_DONE;
    bool have_begun = false;
    for (size_t i = first; i < meeting->heat_count; i++)
        have_begun |= meeting->heats[i].state != HEAT_WAITING;

    if (!have_begun && rounds_are_done && meeting->format.stages[STAGE_FINALS].rounds > 0)
        seed_finals(meeting, first);
    else if (!have_begun)
        meeting->heat_count = first;
    for (size_t i = first + 1; i < meeting->heat_count; i++)
        if (meeting->heats[i].state == HEAT_WAITING)
            move_up(meeting, &meeting->heats[i - 1], &meeting->heats[i]);
}
