#include "src/race/heat_draw.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/random.h"
#include "src/race/finals.h"
#include "src/race/running_order.h"

/* A round is named by an empty heat of it. */
static struct heat round_of(size_t class_index, enum stage stage, int round)
{
    return (struct heat){.class_index = class_index, .stage = stage, .round = round};
}

static bool is_waiting_in(const struct heat *heat, const struct heat *round)
{
    return heats_share_a_round(heat, round) && heat->state == HEAT_WAITING;
}

static bool rotates(const struct meeting *meeting)
{
    return meeting->plan.counter == COUNTER_SCX;
}

static int controller_of(const struct meeting *meeting, int64_t driver, const struct heat *round)
{
    return (meeting_participant(meeting, round->class_index, driver)->first_seat + round->round) %
           heat_format(meeting, round)->seats;
}

static bool has_place_in(const struct meeting *meeting, const struct heat *round, int64_t driver)
{
    for (size_t i = 0; i < meeting->heat_count; i++) {
        const struct heat *heat = &meeting->heats[i];
        if (heats_share_a_round(heat, round) &&
            (heat_seat_of(heat, driver) >= 0 || heat_result_of(heat, driver)))
            return true;
    }
    return false;
}

static bool need_one_transponder(const struct meeting *meeting, const struct roster *roster,
                                 int64_t one, int64_t other)
{
    if (rotates(meeting) || !one || !other)
        return false;
    const struct member *first = roster_with_id(roster, one),
                        *second = roster_with_id(roster, other);
    return first && second && members_need_one_transponder(first, second);
}

/* A heat for each of those who take turns with one transponder. */
static size_t most_sharers(const struct meeting *meeting, const struct roster *roster,
                           const int64_t *drivers, size_t count)
{
    const struct member **members = xcalloc(count + 1, sizeof(struct member *));
    size_t most = 0;
    for (size_t i = 0; !rotates(meeting) && i < count; i++) {
        size_t sharers = 1;
        members[i] = roster_with_id(roster, drivers[i]);
        for (size_t j = 0; members[i] && j < i; j++)
            sharers += members[j] && members_need_one_transponder(members[i], members[j]);
        most = sharers > most ? sharers : most;
    }
    free(members);
    return most;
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
static void deal(struct meeting *meeting, const struct roster *roster, const struct heat *round,
                 int64_t *drivers, size_t count)
{
    const size_t seats = (size_t)heat_format(meeting, round)->seats;
    shuffle(drivers, count, (uint64_t)meeting->wall_us + (uint64_t)meeting->last_heat_id);
    size_t heat_count = most_sharers(meeting, roster, drivers, count);
    if (heat_count * seats < count)
        heat_count = (count + seats - 1) / seats;
    size_t *seat_of = xcalloc(count + 1, sizeof *seat_of);
    size_t takers[HEAT_SEAT_LIMIT] = {0};
    for (size_t i = 0; i < count; i++) {
        seat_of[i] =
            rotates(meeting) ? (size_t)controller_of(meeting, drivers[i], round) : i / heat_count;
        if (++takers[seat_of[i]] > heat_count)
            heat_count = takers[seat_of[i]];
    }

    const size_t index = order_place_for(meeting, round);
    for (size_t i = 0; i < heat_count; i++)
        meeting_insert_heat(meeting, index + i, *round);
    size_t dealt = 0;
    for (size_t seat = 0; heat_count > 0 && seat < seats; seat++)
        for (size_t i = 0; i < count; i++)
            if (seat_of[i] == seat)
                meeting->heats[index + dealt++ % heat_count].drivers[seat] = drivers[i];
    free(seat_of);
}

/* Deals all of the class who are here, and have no place in the round. */
static void deal_the_rest(struct meeting *meeting, const struct roster *roster,
                          const struct heat *round)
{
    int64_t *drivers = xcalloc(meeting->participant_count + 1, sizeof *drivers);
    size_t count = 0;
    bool is_started = false;
    for (size_t i = 0; i < meeting->heat_count; i++)
        is_started |= heats_share_a_round(&meeting->heats[i], round);
    for (size_t i = 0; i < meeting->participant_count; i++) {
        const struct participant *participant = &meeting->participants[i];
        if (participant->class_index == round->class_index && !participant->has_left &&
            !(is_started && has_place_in(meeting, round, participant->driver.id)))
            drivers[count++] = participant->driver.id;
    }
    if (count > 0)
        deal(meeting, roster, round, drivers, count);
    free(drivers);
}

/* Returns how many it removed. */
static size_t remove_waiting(struct meeting *meeting, const struct heat *round, int spared_id)
{
    const size_t before = meeting->heat_count;
    for (size_t i = meeting->heat_count; i-- > 0;)
        if (is_waiting_in(&meeting->heats[i], round) && meeting->heats[i].id != spared_id)
            meeting_remove_heat(meeting, i);
    return before - meeting->heat_count;
}

/* The seat that the driver can take in a heat; or -1. */
static int free_seat(const struct meeting *meeting, const struct roster *roster,
                     const struct heat *heat, int64_t driver)
{
    const int seat =
        rotates(meeting) ? controller_of(meeting, driver, heat) : heat_seat_of(heat, 0);
    if (seat < 0 || seat >= heat_format(meeting, heat)->seats || heat->drivers[seat])
        return -1;
    for (int other = 0; other < HEAT_SEAT_LIMIT; other++)
        if (need_one_transponder(meeting, roster, driver, heat->drivers[other]))
            return -1;
    return seat;
}

static void join_round(struct meeting *meeting, const struct roster *roster,
                       const struct heat *round, int64_t driver)
{
    struct heat *emptiest = NULL;
    size_t waiting = 0;
    if (has_place_in(meeting, round, driver))
        return;
    for (size_t i = 0; i < meeting->heat_count; i++) {
        struct heat *heat = &meeting->heats[i];
        if (!is_waiting_in(heat, round))
            continue;
        waiting++;
        if ((!emptiest || heat_driver_count(heat) < heat_driver_count(emptiest)) &&
            free_seat(meeting, roster, heat, driver) >= 0)
            emptiest = heat;
    }
    if (emptiest) {
        emptiest->drivers[free_seat(meeting, roster, emptiest, driver)] = driver;
    } else if (waiting > 0) {
        /* Those on the grid stay there, unless theirs is the round's last heat. */
        remove_waiting(meeting, round, waiting > 1 ? meeting->called_heat : 0);
        deal_the_rest(meeting, roster, round);
    }
}

static bool class_has_heats(const struct meeting *meeting, size_t class_index)
{
    for (size_t i = 0; i < meeting->heat_count; i++)
        if (meeting->heats[i].class_index == class_index)
            return true;
    return false;
}

static void deal_class(struct meeting *meeting, const struct roster *roster, size_t class_index)
{
    for (enum stage stage = 0; stage < STAGE_FINALS; stage++)
        for (int number = 0; number < meeting->classes[class_index].format.stages[stage].rounds;
             number++) {
            const struct heat round = round_of(class_index, stage, number);
            deal_the_rest(meeting, roster, &round);
        }
}

static void join(struct meeting *meeting, const struct roster *roster, size_t class_index,
                 int64_t driver)
{
    for (enum stage stage = 0; stage < STAGE_FINALS; stage++)
        for (int number = 0; number < meeting->classes[class_index].format.stages[stage].rounds;
             number++) {
            const struct heat round = round_of(class_index, stage, number);
            join_round(meeting, roster, &round, driver);
        }
}

static void drop_empty_heat(struct meeting *meeting, size_t index)
{
    const struct heat *empty = &meeting->heats[index];
    for (size_t i = 0; i < meeting->heat_count; i++)
        meeting->heats[i].number -= heats_share_a_round(&meeting->heats[i], empty) &&
                                    meeting->heats[i].number > empty->number;
    meeting_remove_heat(meeting, index);
}

/* A seat in a final is kept: it ranks the driver, who may also come back to it. */
static void leave(struct meeting *meeting, const struct participant *participant)
{
    for (size_t i = meeting->heat_count; i-- > 0;) {
        struct heat *heat = &meeting->heats[i];
        const int seat = heat_seat_of(heat, participant->driver.id);
        if (heat->class_index != participant->class_index || heat->state != HEAT_WAITING ||
            heat->stage == STAGE_FINALS || seat < 0)
            continue;
        heat->drivers[seat] = 0;
        if (heat_driver_count(heat) == 0)
            drop_empty_heat(meeting, i);
    }
}

/* The controller that the fewest of the class's first `count` participants start on. */
static int least_used_seat(const struct meeting *meeting, size_t class_index, size_t count)
{
    size_t takers[HEAT_SEAT_LIMIT] = {0};
    for (size_t i = 0; i < count; i++) {
        const struct participant *other = &meeting->participants[i];
        takers[other->first_seat] += other->class_index == class_index && !other->has_left;
    }
    int least = 0;
    for (int seat = 1; seat < meeting->classes[class_index].format.seats; seat++)
        if (takers[seat] < takers[least])
            least = seat;
    return least;
}

/* Enters the member in each of their classes that lacks them. A new class gets `format`. */
static void enrol(struct meeting *meeting, const struct member *member,
                  const struct class_format *format)
{
    const bool is_apart = meeting->plan.classes_are_apart;
    for (size_t i = 0; member_class_at(member, i) && (is_apart || i == 0); i++) {
        const char *name = is_apart ? member_class_at(member, i) : "";
        if (!meeting_class_named(meeting, name))
            meeting_add_class(meeting, name, format);
        const size_t class_index = (size_t)(meeting_class_named(meeting, name) - meeting->classes);
        if (!meeting_participant(meeting, class_index, member->entrant.id))
            meeting_add_participant(
                meeting,
                &(struct participant){.driver = member_in_class(member, name),
                                      .class_index = class_index,
                                      .first_seat = least_used_seat(meeting, class_index,
                                                                    meeting->participant_count)});
    }
}

static int by_name(const void *one, const void *other)
{
    return names_compare(((const struct race_class *)one)->name,
                         ((const struct race_class *)other)->name);
}

static void add_classes(struct meeting *meeting, const struct class_format *format,
                        const struct meeting *earlier, const struct roster *roster)
{
    for (size_t i = 0; meeting->plan.classes_are_apart && i < roster->count; i++) {
        const char *name;
        for (size_t j = 0;
             !roster->members[i].is_away && (name = member_class_at(&roster->members[i], j)); j++) {
            const struct race_class *same = earlier ? meeting_class_named(earlier, name) : NULL;
            if (!meeting_class_named(meeting, name))
                meeting_add_class(meeting, name, same ? &same->format : format);
        }
    }
    if (meeting->class_count == 0)
        meeting_add_class(meeting, "", format);
    qsort(meeting->classes, meeting->class_count, sizeof *meeting->classes, by_name);
}

struct meeting *draw_meeting(const struct meeting_plan *plan, const struct class_format *format,
                             const struct meeting *earlier, const struct roster *roster,
                             int64_t wall_us)
{
    struct meeting *meeting = xcalloc(1, sizeof *meeting);
    meeting->plan = *plan;
    meeting->wall_us = meeting->opened_us = wall_us;
    add_classes(meeting, format, earlier, roster);

    int64_t *drivers = xcalloc(roster->count + 1, sizeof *drivers);
    size_t count = 0;
    for (size_t i = 0; i < roster->count; i++)
        if (!roster->members[i].is_away)
            drivers[count++] = roster->members[i].entrant.id;
    /* Two who share a first controller never meet in a heat, so that is drawn too. */
    shuffle(drivers, count, ~(uint64_t)wall_us);
    for (size_t i = 0; i < count; i++)
        enrol(meeting, roster_with_id(roster, drivers[i]), format);
    free(drivers);

    for (size_t i = 0; i < meeting->class_count; i++)
        deal_class(meeting, roster, i);
    order_new_heats(meeting, 0, roster);
    return meeting;
}

void draw_follow_roster(struct meeting *meeting, const struct roster *roster)
{
    const int since_id = meeting->last_heat_id;
    const size_t known_count = meeting->participant_count;
    const struct class_format first_format = meeting->classes[0].format;
    for (size_t i = 0; i < roster->count; i++)
        if (!roster->members[i].is_away)
            enrol(meeting, &roster->members[i], &first_format);

    bool *joins = xcalloc(meeting->participant_count + 1, sizeof *joins);
    for (size_t i = 0; i < meeting->participant_count; i++) {
        struct participant *participant = &meeting->participants[i];
        const char *class_name = meeting->classes[participant->class_index].name;
        const struct member *member = roster_with_id(roster, participant->driver.id);
        const bool is_in_class =
            member && (!meeting->plan.classes_are_apart || member_is_in_class(member, class_name));
        const bool is_here = is_in_class && !member->is_away;
        joins[i] = is_here && (participant->has_left || i >= known_count);
        participant->has_left = !is_here;
        if (is_in_class)
            participant->driver = member_in_class(member, class_name);
        if (!is_here)
            leave(meeting, participant);
    }
    for (size_t i = 0; i < meeting->participant_count; i++) {
        const struct participant *participant = &meeting->participants[i];
        if (joins[i] && class_has_heats(meeting, participant->class_index))
            join(meeting, roster, participant->class_index, participant->driver.id);
        else if (joins[i])
            deal_class(meeting, roster, participant->class_index);
    }
    free(joins);
    order_new_heats(meeting, since_id, roster);
    finals_draw(meeting);
}

static bool round_is_run(const struct meeting *meeting, const struct heat *round, bool *is_on_track)
{
    bool has_begun = false, waits = false;
    for (size_t i = 0; i < meeting->heat_count; i++) {
        const struct heat *heat = &meeting->heats[i];
        if (!heats_share_a_round(heat, round))
            continue;
        has_begun |= heat_has_begun(heat);
        waits |= heat->state == HEAT_WAITING;
        *is_on_track |= heat->state == HEAT_RUNNING;
    }
    return has_begun && !waits;
}

bool draw_may_change_format(const struct meeting *meeting, size_t class_index,
                            const struct class_format *format, struct error *error)
{
    const struct class_format *old = &meeting->classes[class_index].format;
    if (!format_check(format, meeting->plan.counter, error))
        return false;
    bool changes_seeding = format->seats != old->seats || format->move_ups != old->move_ups ||
                           format->stages[STAGE_FINALS].rounds == 0;
    for (enum stage stage = 0; stage < STAGE_FINALS; stage++) {
        changes_seeding |= format->stages[stage].rounds != old->stages[stage].rounds;
        for (int number = format->stages[stage].rounds; number < old->stages[stage].rounds;
             number++) {
            const struct heat round = round_of(class_index, stage, number);
            bool is_on_track = false;
            if (round_is_run(meeting, &round, &is_on_track) || is_on_track)
                return fail_with(error, "%s %d %s, so it cannot be cut",
                                 stage == STAGE_HEATS        ? "round"
                                 : stage == STAGE_QUALIFYING ? "qualifying round"
                                                             : "practice round",
                                 number + 1, is_on_track ? "is on the track" : "has been run");
        }
    }
    return !changes_seeding || !finals_have_begun(meeting, class_index) ||
           fail_with(error, "the finals have begun, so only their length, their legs and the "
                            "scoring can change");
}

void draw_change_format(struct meeting *meeting, size_t class_index,
                        const struct class_format *format, const struct roster *roster)
{
    const struct class_format old = meeting->classes[class_index].format;
    const int since_id = meeting->last_heat_id;
    const bool is_resized = format->seats != old.seats;
    meeting->classes[class_index].format = *format;
    for (size_t i = 0; is_resized && i < meeting->participant_count; i++)
        if (meeting->participants[i].class_index == class_index)
            meeting->participants[i].first_seat = least_used_seat(meeting, class_index, i);

    for (enum stage stage = 0; stage < STAGE_FINALS; stage++)
        for (int number = 0; number < ROUND_LIMIT; number++) {
            const struct heat round = round_of(class_index, stage, number);
            const bool is_wanted = number < format->stages[stage].rounds;
            const size_t removed =
                !is_wanted || is_resized ? remove_waiting(meeting, &round, 0) : 0;
            if (is_wanted && (removed > 0 || number >= old.stages[stage].rounds))
                deal_the_rest(meeting, roster, &round);
        }
    for (size_t i = 0; (is_resized || format->move_ups != old.move_ups) && i < meeting->heat_count;
         i++)
        meeting->heats[i].is_arranged &= meeting->heats[i].class_index != class_index;
    order_new_heats(meeting, since_id, roster);
    finals_draw(meeting);
}

/* How many who are here are in the class, and in another. */
static size_t count_class(const struct roster *roster, const char *name, size_t *others)
{
    size_t count = 0;
    *others = 0;
    for (size_t i = 0; i < roster->count; i++) {
        const struct member *member = &roster->members[i];
        const bool is_in = member_is_in_class(member, name);
        count += !member->is_away && is_in;
        *others += !member->is_away && (!is_in || member->more_class_count > 0);
    }
    return count;
}

static size_t smallest_class(const struct roster *roster, bool *has_several)
{
    size_t smallest = SIZE_MAX, others = 0;
    *has_several = false;
    for (size_t i = 0; i < roster->count; i++) {
        const char *name;
        for (size_t j = 0;
             !roster->members[i].is_away && (name = member_class_at(&roster->members[i], j)); j++) {
            const size_t count = count_class(roster, name, &others);
            smallest = count < smallest ? count : smallest;
            *has_several |= others > 0;
        }
    }
    return smallest;
}

bool roster_suits_classes_apart(const struct roster *roster)
{
    bool has_several;
    return smallest_class(roster, &has_several) >= 2 && has_several;
}

bool roster_has_classes(const struct roster *roster)
{
    bool has_several;
    smallest_class(roster, &has_several);
    return has_several;
}
