#include "src/race/meeting.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/text.h"
#include "src/race/flags.h"
#include "src/race/marks.h"
#include "src/race/pace.h"
#include "src/race/standings.h"

void meeting_free(struct meeting *meeting)
{
    if (!meeting)
        return;
    free(meeting->classes);
    free(meeting->participants);
    free(meeting->heats);
    free(meeting);
}

struct meeting *meeting_duplicate(const struct meeting *meeting)
{
    struct meeting *twin = xduplicate(meeting, 1, sizeof *meeting);
    twin->classes = xduplicate(meeting->classes, meeting->class_count, sizeof *meeting->classes);
    twin->participants = xduplicate(meeting->participants, meeting->participant_count,
                                    sizeof *meeting->participants);
    twin->heats = xduplicate(meeting->heats, meeting->heat_count, sizeof *meeting->heats);
    twin->class_capacity = twin->class_count;
    twin->participant_capacity = twin->participant_count;
    twin->heat_capacity = twin->heat_count;
    return twin;
}

struct heat *meeting_heat_after(const struct meeting *meeting, const struct heat *heat)
{
    for (size_t i = 0; i < meeting->heat_count; i++) {
        struct heat *next = &meeting->heats[i];
        if (next != heat && next->state == HEAT_WAITING && heat_driver_count(next) > 0)
            return next;
    }
    return NULL;
}

struct heat *meeting_next_heat(const struct meeting *meeting)
{
    return meeting_heat_after(meeting, NULL);
}

struct participant *meeting_participant(const struct meeting *meeting, size_t class_index,
                                        int64_t driver)
{
    for (size_t i = 0; i < meeting->participant_count; i++)
        if (meeting->participants[i].driver.id == driver &&
            meeting->participants[i].class_index == class_index)
            return &meeting->participants[i];
    return NULL;
}

const struct race_class *meeting_class_named(const struct meeting *meeting, const char *name)
{
    for (size_t i = 0; i < meeting->class_count; i++)
        if (names_compare(meeting->classes[i].name, name) == 0)
            return &meeting->classes[i];
    return NULL;
}

const char *class_title(const struct race_class *race_class)
{
    return *race_class->name ? race_class->name : "No class";
}

void meeting_add_class(struct meeting *meeting, const char *name, const struct class_format *format)
{
    struct race_class added = {.format = *format};
    text_copy(added.name, sizeof added.name, name);
    meeting->classes =
        xgrow(meeting->classes, &meeting->class_capacity, meeting->class_count + 1, sizeof added);
    meeting->classes[meeting->class_count++] = added;
}

struct heat *meeting_insert_heat(struct meeting *meeting, size_t index, struct heat heat)
{
    meeting->heats =
        xgrow(meeting->heats, &meeting->heat_capacity, meeting->heat_count + 1, sizeof heat);
    struct heat *place = &meeting->heats[index];
    memmove(place + 1, place, (meeting->heat_count++ - index) * sizeof heat);
    *place = heat;
    place->id = ++meeting->last_heat_id;
    return place;
}

size_t meeting_driver_count(const struct meeting *meeting)
{
    size_t count = 0;
    for (size_t i = 0; i < meeting->participant_count; i++) {
        size_t first = 0;
        while (meeting->participants[first].driver.id != meeting->participants[i].driver.id)
            first++;
        count += first == i;
    }
    return count;
}

bool meeting_has_begun(const struct meeting *meeting)
{
    for (size_t i = 0; i < meeting->heat_count; i++)
        if (heat_has_begun(&meeting->heats[i]) || meeting->heats[i].race_id != 0)
            return true;
    return false;
}

bool meeting_is_over(const struct meeting *meeting)
{
    for (size_t i = 0; i < meeting->heat_count; i++)
        if (meeting->heats[i].state == HEAT_RUNNING)
            return false;
    return meeting->heat_count > 0 && !meeting_next_heat(meeting);
}

const struct class_format *heat_format(const struct meeting *meeting, const struct heat *heat)
{
    return &meeting->classes[heat->class_index].format;
}

const struct entrant *heat_driver(const struct meeting *meeting, const struct heat *heat, int seat)
{
    const struct participant *participant =
        heat->drivers[seat] ? meeting_participant(meeting, heat->class_index, heat->drivers[seat])
                            : NULL;
    return participant ? &participant->driver : NULL;
}

bool heats_share_a_round(const struct heat *one, const struct heat *other)
{
    return one->class_index == other->class_index && one->stage == other->stage &&
           one->round == other->round;
}

bool heat_has_begun(const struct heat *heat)
{
    return heat->state == HEAT_RUNNING || heat->state == HEAT_DONE;
}

bool heat_is_cut(const struct meeting *meeting, const struct heat *heat)
{
    return heat->stage != STAGE_FINALS &&
           heat->round >= heat_format(meeting, heat)->stages[heat->stage].rounds;
}

char *heat_title(char out[static HEAT_TITLE_SIZE], const struct meeting *meeting,
                 const struct heat *heat)
{
    const char *class_name = meeting->classes[heat->class_index].name;
    int count = 0;
    for (size_t i = 0; i < meeting->heat_count; i++)
        count += heats_share_a_round(&meeting->heats[i], heat);

    text_format(out, HEAT_TITLE_SIZE, "%s%s", class_name, *class_name ? ": " : "");
    if (heat->stage == STAGE_PRACTICE)
        text_append(out, HEAT_TITLE_SIZE, "Practice");
    else if (heat->stage != STAGE_FINALS)
        text_append(out, HEAT_TITLE_SIZE, "%s %d",
                    heat->stage == STAGE_HEATS ? "Round" : "Qualifying", heat->round + 1);
    else if (heat->round < 26)
        text_append(out, HEAT_TITLE_SIZE, "%c final", 'A' + heat->round);
    else
        text_append(out, HEAT_TITLE_SIZE, "Final %d", heat->round + 1);
    if (count > 1)
        text_append(out, HEAT_TITLE_SIZE, ", %s %d of %d",
                    heat->stage == STAGE_FINALS ? "leg" : "heat", heat->number + 1, count);
    return out;
}

struct race_rules heat_rules(const struct meeting *meeting, const struct heat *heat,
                             const struct race_rules *track)
{
    return stage_rules(heat_format(meeting, heat), heat->stage, track);
}

static struct heat_result result_of(const struct race *race, const struct standing *standing,
                                    int32_t in_a_row)
{
    const struct car *car = standing->car;
    struct heat_result result = {.driver = car->driver.id, .best_us = NO_TIME};
    if (car->disqualified)
        return result;
    result.best_us = car->best_us;
    result.run_laps = car_best_run(race, car, in_a_row, &result.run_us);
    if (car_laps(car) > 0) {
        result.place = standing->position;
        result.laps = car_laps(car);
        result.total_us = car_total_us(car);
    }
    return result;
}

static void take_places(struct heat *heat, const struct race *race,
                        const struct stage_format *stage)
{
    const bool is_done = heat->state == HEAT_DONE;
    struct standing *standings = standings_of(race);
    for (size_t i = 0; i < race->car_count && heat->result_count < HEAT_SEAT_LIMIT; i++) {
        if (!car_is_entered(race, standings[i].car))
            continue;
        struct heat_result *result = &heat->results[heat->result_count++];
        *result = result_of(race, &standings[i],
                            is_done && stage->scoring == SCORE_IN_A_ROW ? stage->in_a_row : 0);
        result->is_marked = is_done && car_mark(race, standings[i].car).kind != MARK_NONE;
    }
    free(standings);
}

static bool have_same_results(const struct meeting *meeting, const struct heat *one,
                              const struct heat *other)
{
    for (size_t i = 0; i < one->result_count; i++) {
        const struct heat_result *own = &one->results[i];
        const struct heat_result *same = heat_result_of(other, own->driver);
        if (!same || same->place != own->place || same->best_us != own->best_us ||
            score_compare(heat_score(meeting, one, own), heat_score(meeting, one, same)) != 0)
            return false;
    }
    return one->result_count == other->result_count;
}

bool heat_take_result(const struct meeting *meeting, struct heat *heat, const struct race *race,
                      int64_t race_id)
{
    const struct heat before = *heat;
    heat->race_id = race_id;
    if (heat->state == HEAT_SKIPPED)
        return false;
    heat->result_count = 0;
    heat->state = HEAT_WAITING;
    if (race->ending != ENDING_ABORTED) {
        heat->state = race_is_over(race) ? HEAT_DONE : HEAT_RUNNING;
        take_places(heat, race, &heat_format(meeting, heat)->stages[heat->stage]);
    }
    return heat->state != before.state ||
           (heat->state == HEAT_DONE && !have_same_results(meeting, heat, &before));
}

struct score heat_score(const struct meeting *meeting, const struct heat *heat,
                        const struct heat_result *result)
{
    const struct class_format *format = heat_format(meeting, heat);
    switch (format->stages[heat->stage].scoring) {
    case SCORE_BEST_LAP:
        return result->best_us == NO_TIME ? (struct score){true, 0, 0}
                                          : (struct score){true, 1, result->best_us};
    case SCORE_IN_A_ROW:
        return (struct score){true, result->run_laps, result->run_us};
    case SCORE_LAPS_AND_TIME:
        return (struct score){true, result->laps, result->total_us};
    case SCORE_TOTAL_LAPS:
        return (struct score){true, result->laps, 0};
    default:
        return (struct score){true, points_for(format->points, result->place), 0};
    }
}

struct heat *meeting_heat(const struct meeting *meeting, int id)
{
    for (size_t i = 0; i < meeting->heat_count; i++)
        if (meeting->heats[i].id == id)
            return &meeting->heats[i];
    return NULL;
}

void meeting_add_participant(struct meeting *meeting, const struct participant *participant)
{
    meeting->participants = xgrow(meeting->participants, &meeting->participant_capacity,
                                  meeting->participant_count + 1, sizeof *participant);
    meeting->participants[meeting->participant_count++] = *participant;
}

void meeting_remove_heat(struct meeting *meeting, size_t index)
{
    struct heat *heat = &meeting->heats[index];
    memmove(heat, heat + 1, (--meeting->heat_count - index) * sizeof *heat);
}

const struct heat_result *heat_result_of(const struct heat *heat, int64_t driver)
{
    for (size_t i = 0; i < heat->result_count; i++)
        if (heat->results[i].driver == driver)
            return &heat->results[i];
    return NULL;
}

size_t heat_driver_count(const struct heat *heat)
{
    size_t count = 0;
    for (size_t seat = 0; seat < HEAT_SEAT_LIMIT; seat++)
        count += heat->drivers[seat] != 0;
    return count;
}

int heat_seat_count(const struct heat *heat)
{
    int count = HEAT_SEAT_LIMIT;
    while (count > 0 && !heat->drivers[count - 1])
        count--;
    return count;
}

int heat_seat_of(const struct heat *heat, int64_t driver)
{
    for (int seat = 0; seat < HEAT_SEAT_LIMIT; seat++)
        if (heat->drivers[seat] == driver)
            return seat;
    return -1;
}

void meeting_rerun(struct meeting *meeting, struct heat *heat)
{
    heat->id = ++meeting->last_heat_id;
    heat->state = HEAT_WAITING;
    heat->race_id = 0;
    heat->result_count = 0;
}
