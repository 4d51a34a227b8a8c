#include "src/race/finals.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/text.h"
#include "src/race/final_order.h"
#include "src/race/overall.h"
#include "src/race/running_order.h"

static bool is_final_of(const struct heat *heat, size_t class_index)
{
    return heat->class_index == class_index && heat->stage == STAGE_FINALS;
}

struct ladder {
    int levels;        /* 0 until it is seeded */
    int highest_begun; /* the level of the highest final that has; `levels` if none */
    bool is_arranged, rounds_are_done;
};

static struct ladder ladder_of(const struct meeting *meeting, size_t class_index)
{
    struct ladder ladder = {.highest_begun = ROSTER_LIMIT, .rounds_are_done = true};
    bool has_rounds = false;
    for (size_t i = 0; i < meeting->heat_count; i++) {
        const struct heat *heat = &meeting->heats[i];
        if (heat->class_index != class_index)
            continue;
        if (heat->stage != STAGE_FINALS) {
            has_rounds = true;
            ladder.rounds_are_done &= heat->state == HEAT_DONE || heat->state == HEAT_SKIPPED;
            continue;
        }
        ladder.levels = heat->round >= ladder.levels ? heat->round + 1 : ladder.levels;
        ladder.is_arranged |= heat->is_arranged;
        if (heat_has_begun(heat) && heat->round < ladder.highest_begun)
            ladder.highest_begun = heat->round;
    }
    ladder.rounds_are_done &= has_rounds;
    if (ladder.highest_begun > ladder.levels)
        ladder.highest_begun = ladder.levels;
    return ladder;
}

bool finals_have_begun(const struct meeting *meeting, size_t class_index)
{
    const struct ladder ladder = ladder_of(meeting, class_index);
    return ladder.highest_begun < ladder.levels;
}

static struct heat *leg_of(const struct meeting *meeting, size_t class_index, int level, int leg)
{
    for (size_t i = 0; i < meeting->heat_count; i++) {
        struct heat *heat = &meeting->heats[i];
        if (is_final_of(heat, class_index) && heat->round == level && heat->number == leg)
            return heat;
    }
    return NULL;
}

/* A new leg has the grid of the first, and goes before whatever must wait for it. */
static void add_leg(struct meeting *meeting, size_t class_index, int level, int number)
{
    const struct heat *first = leg_of(meeting, class_index, level, 0);
    const bool has_move_ups = meeting->classes[class_index].format.move_ups > 0;
    struct heat leg = {
        .class_index = class_index, .stage = STAGE_FINALS, .round = level, .number = number};
    if (first) {
        memcpy(leg.drivers, first->drivers, sizeof leg.drivers);
        leg.is_arranged = first->is_arranged;
    }
    size_t index = 0;
    for (; index < meeting->heat_count; index++) {
        const struct heat *other = &meeting->heats[index];
        const bool is_later =
            has_move_ups || other->number == number ? other->round < level : other->number > number;
        if (is_final_of(other, class_index) && is_later)
            break;
    }
    meeting_insert_heat(meeting, index, leg);
}

/* Gives the class so many finals, each with the format's legs. Those below `highest_begun` are
 * settled, and nothing that has been run goes. */
static void shape_ladder(struct meeting *meeting, size_t class_index, int levels, int highest_begun)
{
    const int legs = meeting->classes[class_index].format.stages[STAGE_FINALS].rounds;
    for (size_t i = meeting->heat_count; i-- > 0;) {
        const struct heat *heat = &meeting->heats[i];
        if (is_final_of(heat, class_index) && !heat_has_begun(heat) &&
            (heat->round >= levels || heat->number >= legs))
            meeting_remove_heat(meeting, i);
    }
    for (int level = levels; level-- > 0;)
        for (int leg = 0; level <= highest_begun && leg < legs; leg++)
            if (!leg_of(meeting, class_index, level, leg))
                add_leg(meeting, class_index, level, leg);
}

/* Those who are still here, in the order of their seeding; for free(). */
static struct overall *seeds_of(const struct meeting *meeting, size_t class_index, size_t *count)
{
    size_t all;
    struct overall *rows = overall_of(meeting, class_index, OVERALL_SEEDING, &all);
    *count = 0;
    for (size_t i = 0; i < all; i++)
        if (!rows[i].participant->has_left)
            rows[(*count)++] = rows[i];
    return rows;
}

static size_t seeded_seats(const struct class_format *format)
{
    return (size_t)(format->seats - format->move_ups);
}

/* Each final but the lowest keeps its last seats for those who move up. */
static void seed(struct meeting *meeting, size_t class_index)
{
    const struct class_format *format = &meeting->classes[class_index].format;
    const size_t seats = (size_t)format->seats, seeded = seeded_seats(format);
    size_t count;
    struct overall *seeds = seeds_of(meeting, class_index, &count);
    const size_t levels = count > seats ? 1 + (count - seats + seeded - 1) / seeded : count > 0;
    shape_ladder(meeting, class_index, (int)levels, (int)levels);
    for (size_t i = 0; i < meeting->heat_count; i++) {
        struct heat *heat = &meeting->heats[i];
        if (!is_final_of(heat, class_index))
            continue;
        const size_t first = (size_t)heat->round * seeded;
        const size_t end = (size_t)heat->round + 1 == levels ? count : first + seeded;
        memset(heat->drivers, 0, sizeof heat->drivers);
        for (size_t place = first; place < end; place++)
            heat->drivers[place - first] = seeds[place].participant->driver.id;
    }
    free(seeds);
}

/* From a final that was skipped, the best seeds go. */
static bool may_move_up(const struct meeting *meeting, size_t class_index,
                        const struct final_order *lower, const struct finalist *finalist)
{
    const struct participant *participant =
        meeting_participant(meeting, class_index, finalist->driver);
    return lower->is_complete && (finalist->place > 0 || lower->is_skipped) && participant &&
           !participant->has_left;
}

static void fill_move_up_seats(const struct meeting *meeting, const struct final_order *lower,
                               struct heat *upper)
{
    const struct class_format *format = heat_format(meeting, upper);
    if (!upper->is_arranged)
        memset(&upper->drivers[seeded_seats(format)], 0,
               (size_t)format->move_ups * sizeof *upper->drivers);
    int moved = 0;
    for (size_t i = 0; i < lower->count && moved < format->move_ups; i++) {
        const struct finalist *next = &lower->finalists[i];
        if (!may_move_up(meeting, upper->class_index, lower, next))
            continue;
        moved++;
        int seat = (int)seeded_seats(format);
        while (seat < format->seats && upper->drivers[seat])
            seat++;
        if (seat < format->seats && heat_seat_of(upper, next->driver) < 0)
            upper->drivers[seat] = next->driver;
    }
}

static void move_up(struct meeting *meeting, size_t class_index, int level)
{
    struct final_order *own = final_order_of(meeting, class_index, level);
    struct final_order *lower = final_order_of(meeting, class_index, level + 1);
    for (size_t i = 0; !own->has_begun && i < meeting->heat_count; i++)
        if (is_final_of(&meeting->heats[i], class_index) && meeting->heats[i].round == level)
            fill_move_up_seats(meeting, lower, &meeting->heats[i]);
    free(lower);
    free(own);
}

void finals_draw(struct meeting *meeting)
{
    const int since_id = meeting->last_heat_id;
    for (size_t i = 0; i < meeting->class_count; i++) {
        const struct ladder ladder = ladder_of(meeting, i);
        const bool is_wanted =
            ladder.rounds_are_done && meeting->classes[i].format.stages[STAGE_FINALS].rounds > 0;
        if (ladder.highest_begun < ladder.levels || (is_wanted && ladder.is_arranged))
            shape_ladder(meeting, i, ladder.levels, ladder.highest_begun);
        else if (is_wanted)
            seed(meeting, i);
        else
            shape_ladder(meeting, i, 0, 0);
        for (int level = ladder_of(meeting, i).levels - 1; level-- > 0;)
            move_up(meeting, i, level);
    }
    order_new_heats(meeting, since_id, NULL);
}

bool finals_seat_is_for_move_up(const struct meeting *meeting, const struct heat *heat, int seat)
{
    const struct class_format *format = heat_format(meeting, heat);
    return heat->stage == STAGE_FINALS && seat >= (int)seeded_seats(format) &&
           seat < format->seats && leg_of(meeting, heat->class_index, heat->round + 1, 0);
}

static const char *name_of(const struct meeting *meeting, const struct heat *heat, int64_t driver)
{
    const struct participant *participant = meeting_participant(meeting, heat->class_index, driver);
    return participant ? participant->driver.name : "?";
}

static void tell_move_up_tie(char *out, const struct meeting *meeting, const struct heat *heat)
{
    struct final_order *lower = final_order_of(meeting, heat->class_index, heat->round + 1);
    for (size_t i = 1; i < lower->count && !*out; i++) {
        const struct finalist *in = &lower->finalists[i - 1], *left = &lower->finalists[i];
        if (in->place > 0 && in->place == left->place && heat_seat_of(heat, in->driver) >= 0 &&
            heat_seat_of(heat, left->driver) < 0 &&
            may_move_up(meeting, heat->class_index, lower, left))
            text_format(out, TIE_TEXT_SIZE, "%s moves up on a tie with %s, as the better seed.",
                        name_of(meeting, heat, in->driver), name_of(meeting, heat, left->driver));
    }
    free(lower);
}

static void tell_seeding_tie(char *out, const struct meeting *meeting, const struct heat *heat)
{
    const size_t cut = (size_t)(heat->round + 1) * seeded_seats(heat_format(meeting, heat));
    size_t count;
    struct overall *seeds = seeds_of(meeting, heat->class_index, &count);
    if (cut < count && seeds[cut - 1].position == seeds[cut].position &&
        heat_seat_of(heat, seeds[cut - 1].participant->driver.id) >= 0 &&
        heat_seat_of(heat, seeds[cut].participant->driver.id) < 0)
        text_format(out, TIE_TEXT_SIZE,
                    "%s has this seat on an exact tie with %s, by the alphabet.",
                    seeds[cut - 1].participant->driver.name, seeds[cut].participant->driver.name);
    free(seeds);
}

char *finals_tie_text(char out[static TIE_TEXT_SIZE], const struct meeting *meeting,
                      const struct heat *heat)
{
    out[0] = '\0';
    if (heat->stage != STAGE_FINALS || !leg_of(meeting, heat->class_index, heat->round + 1, 0))
        return out;
    tell_move_up_tie(out, meeting, heat);
    if (!*out)
        tell_seeding_tie(out, meeting, heat);
    return out;
}
