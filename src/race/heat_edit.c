#include "src/race/heat_edit.h"

#include <string.h>

#include "src/race/finals.h"

static bool is_to_come(const struct meeting *meeting, const struct heat *heat)
{
    for (size_t i = 0; heat->stage == STAGE_FINALS && i < meeting->heat_count; i++)
        if (heats_share_a_round(&meeting->heats[i], heat) && heat_has_begun(&meeting->heats[i]))
            return false;
    return heat->state == HEAT_WAITING;
}

bool heats_may_trade(const struct meeting *meeting, const struct heat *one,
                     const struct heat *other)
{
    const bool are_finals = one->stage == STAGE_FINALS && other->stage == STAGE_FINALS &&
                            one->class_index == other->class_index && one->number == other->number;
    return (are_finals || (one->stage != STAGE_FINALS && heats_share_a_round(one, other))) &&
           is_to_come(meeting, one) && is_to_come(meeting, other);
}

static void copy_to_all_legs(struct meeting *meeting, const struct heat *leg)
{
    for (size_t i = 0; leg->stage == STAGE_FINALS && i < meeting->heat_count; i++)
        if (heats_share_a_round(&meeting->heats[i], leg)) {
            memmove(meeting->heats[i].drivers, leg->drivers, sizeof leg->drivers);
            meeting->heats[i].is_arranged = true;
        }
}

bool heats_trade(struct meeting *meeting, struct heat *one, int one_seat, struct heat *other,
                 int other_seat, struct error *error)
{
    if (!heats_may_trade(meeting, one, other))
        return fail_with(error,
                         "drivers can move only between heats of one round that are still to come");
    if (!other->drivers[other_seat] && finals_seat_is_for_move_up(meeting, other, other_seat))
        return fail_with(error, "that seat is kept for a driver who moves up");
    if (!other->drivers[other_seat] && one != other && heat_driver_count(one) == 1)
        return fail_with(error, "that would leave the heat empty; skip it instead");
    const int64_t driver = one->drivers[one_seat];
    one->drivers[one_seat] = other->drivers[other_seat];
    other->drivers[other_seat] = driver;
    copy_to_all_legs(meeting, one);
    copy_to_all_legs(meeting, other);
    finals_draw(meeting);
    return true;
}

bool heat_toggle_skipped(struct meeting *meeting, struct heat *heat, struct error *error)
{
    if (heat_has_begun(heat))
        return fail_with(error, "Only a heat that is still to come can be skipped.");
    heat->state = heat->state == HEAT_SKIPPED ? HEAT_WAITING : HEAT_SKIPPED;
    if (meeting->called_heat == heat->id)
        meeting->called_heat = 0;
    finals_draw(meeting);
    return true;
}
