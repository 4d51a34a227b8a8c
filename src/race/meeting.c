#include "src/race/meeting.h"

#include "src/base/text.h"
#include "src/race/flags.h"
#include "src/race/marks.h"
#include "src/race/standings.h"

#include <string.h>

enum {
    POINTS_LIMIT = 1000
};

void meeting_free(struct meeting *meeting)
{
    if (!meeting)
        return;
    free(meeting->participants);
    free(meeting->heats);
    free(meeting);
}

bool meeting_format_check(const struct meeting_format *format, struct error *error)
{
    const int most_seats = format->counter == COUNTER_SCX ? SCX_CAR_COUNT : HEAT_SEAT_LIMIT;
    const struct stage_format *stages = format->stages;
    if (format->seats < 2 || format->seats > most_seats)
        return fail_with(error, "a heat takes from 2 to %d cars", most_seats);
    for (enum stage stage = 0; stage < STAGE_COUNT; stage++) {
        if (stages[stage].rounds < 0 || stages[stage].rounds > ROUND_LIMIT)
            return fail_with(error, "a stage has at most %d rounds", ROUND_LIMIT);
        if (stages[stage].rounds > 0 && stages[stage].laps <= 0 && stages[stage].time_us <= 0)
            return fail_with(error, "a stage that has rounds needs a length");
    }
    if (stages[STAGE_QUALIFYING].rounds + stages[STAGE_HEATS].rounds == 0)
        return fail_with(error, "an event needs a round of qualifying or of heats");
    if (format->dropped_rounds < 0 ||
        (format->dropped_rounds > 0 && format->dropped_rounds >= stages[STAGE_HEATS].rounds))
        return fail_with(error, "at least one round of heats must count");
    return (format->move_ups >= 0 && format->move_ups < format->seats) ||
           fail_with(error, "fewer drivers must move up than a final has cars");
}

bool meeting_parse_points(struct meeting_format *format, const char *text, struct error *error)
{
    char words[2 * POINTS_TEXT_SIZE];
    char *rest = text_copy(words, sizeof words, text);
    size_t count = 0;
    memset(format->points, 0, sizeof format->points);
    for (const char *word; (word = strsep(&rest, " ,;-/"));) {
        int64_t points = 0;
        if (!*word)
            continue;
        if (!text_to_integer(word, &points) || points > POINTS_LIMIT || count == HEAT_SEAT_LIMIT)
            return fail_with(error,
                             "points are up to %d whole numbers from 0 to %d, as in 10 6 3 1",
                             HEAT_SEAT_LIMIT, POINTS_LIMIT);
        format->points[count++] = (int)points;
    }
    for (int place = 0; count == 0 && place < format->seats && place < HEAT_SEAT_LIMIT; place++)
        format->points[place] = format->seats - place;
    return true;
}

char *meeting_points_text(char out[static POINTS_TEXT_SIZE], const struct meeting_format *format)
{
    out[0] = '\0';
    for (int place = 0; place < format->seats; place++)
        text_append(out, POINTS_TEXT_SIZE, "%s%d", place ? " " : "", format->points[place]);
    return out;
}

struct heat *meeting_heat(const struct meeting *meeting, int id)
{
    for (size_t i = 0; i < meeting->heat_count; i++)
        if (meeting->heats[i].id == id)
            return &meeting->heats[i];
    return NULL;
}

struct heat *meeting_next_heat(const struct meeting *meeting)
{
    for (size_t i = 0; i < meeting->heat_count; i++)
        if (meeting->heats[i].state == HEAT_WAITING && heat_driver_count(&meeting->heats[i]) > 0)
            return &meeting->heats[i];
    return NULL;
}

struct participant *meeting_participant(const struct meeting *meeting, int64_t driver)
{
    for (size_t i = 0; i < meeting->participant_count; i++)
        if (meeting->participants[i].driver.id == driver)
            return &meeting->participants[i];
    return NULL;
}

void meeting_add_participant(struct meeting *meeting, const struct participant *participant)
{
    meeting->participants = xgrow(meeting->participants, &meeting->participant_capacity,
                                  meeting->participant_count + 1, sizeof *participant);
    meeting->participants[meeting->participant_count++] = *participant;
}

struct heat *meeting_insert_heat(struct meeting *meeting, size_t index, enum stage stage, int round)
{
    meeting->heats = xgrow(meeting->heats, &meeting->heat_capacity, meeting->heat_count + 1,
                           sizeof *meeting->heats);
    struct heat *heat = &meeting->heats[index];
    memmove(heat + 1, heat, (meeting->heat_count++ - index) * sizeof *heat);
    *heat = (struct heat){.id = ++meeting->last_heat_id, .stage = stage, .round = round};
    return heat;
}

void meeting_remove_heat(struct meeting *meeting, size_t index)
{
    struct heat *heat = &meeting->heats[index];
    memmove(heat, heat + 1, (--meeting->heat_count - index) * sizeof *heat);
}

bool meeting_is_over(const struct meeting *meeting)
{
    for (size_t i = 0; i < meeting->heat_count; i++)
        if (meeting->heats[i].state != HEAT_DONE && heat_driver_count(&meeting->heats[i]) > 0)
            return false;
    return meeting->heat_count > 0;
}

char *heat_title(char out[static TITLE_SIZE], const struct meeting *meeting,
                 const struct heat *heat)
{
    if (heat->stage == STAGE_FINALS)
        return heat->round < 26 ? text_format(out, TITLE_SIZE, "%c final", 'A' + heat->round)
                                : text_format(out, TITLE_SIZE, "Final %d", heat->round + 1);
    int number = 0;
    int count = 0;
    for (size_t i = 0; i < meeting->heat_count; i++) {
        const struct heat *other = &meeting->heats[i];
        count += other->stage == heat->stage && other->round == heat->round;
        if (other == heat)
            number = count;
    }
    if (heat->stage == STAGE_PRACTICE)
        text_copy(out, TITLE_SIZE, "Practice");
    else
        text_format(out, TITLE_SIZE, "%s %d", heat->stage == STAGE_HEATS ? "Round" : "Qualifying",
                    heat->round + 1);
    return count > 1 ? text_append(out, TITLE_SIZE, ", heat %d of %d", number, count) : out;
}

struct race_rules heat_rules(const struct meeting *meeting, const struct heat *heat,
                             const struct race_rules *track)
{
    struct race_rules rules = *track;
    rules.laps = meeting->format.stages[heat->stage].laps;
    rules.time_us = meeting->format.stages[heat->stage].time_us;
    rules.ranking = heat->stage < STAGE_HEATS ? RANK_BEST_LAP : RANK_LAPS;
    rules.consecutive = 0;
    return rules;
}

static void take_places(struct heat *heat, const struct race *race)
{
    struct standing *standings = standings_of(race);
    for (size_t i = 0; i < race->car_count && heat->result_count < HEAT_SEAT_LIMIT; i++) {
        const struct car *car = standings[i].car;
        if (car_is_entered(race, car))
            heat->results[heat->result_count++] = (struct heat_result){
                car->driver.id, car_laps(car) > 0 ? standings[i].position : 0,
                car->disqualified ? NO_TIME : car->best_us,
                heat->state == HEAT_DONE && car_mark(race, car).kind != MARK_NONE};
    }
    free(standings);
}

static bool have_same_results(const struct heat *one, const struct heat *other)
{
    for (size_t i = 0; i < one->result_count; i++) {
        const struct heat_result *own = &one->results[i];
        const struct heat_result *same = heat_result_of(other, own->driver);
        if (!same || same->place != own->place || same->best_us != own->best_us)
            return false;
    }
    return one->result_count == other->result_count;
}

bool heat_take_result(struct heat *heat, const struct race *race, int64_t race_id)
{
    const struct heat before = *heat;
    heat->race_id = race_id;
    heat->result_count = 0;
    heat->state = HEAT_WAITING;
    if (race->ending != ENDING_ABORTED) {
        heat->state = race_is_over(race) ? HEAT_DONE : HEAT_RUNNING;
        take_places(heat, race);
    }
    return heat->state != before.state ||
           (heat->state == HEAT_DONE && !have_same_results(heat, &before));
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
