#include "src/web/room.h"

#include <math.h>
#include <string.h>

#include "src/base/alloc.h"
#include "src/base/clock.h"
#include "src/base/json.h"
#include "src/base/text.h"
#include "src/device/mevo/driver.h"
#include "src/export/golf/shots.h"
#include "src/export/race/results.h"
#include "src/live/golf/range.h"
#include "src/live/race/broadcast.h"
#include "src/live/race/control.h"
#include "src/race/banner.h"

enum {
    LAPS_SHOWN = 200
};

/* NULL until there is a race. */
static const struct timing *timing_in(const struct hub *hub)
{
    const struct race_control *control = hub->app.race_control;
    const struct timing *timing =
        control && control->broadcast ? broadcast_timing(control->broadcast) : NULL;
    for (size_t i = 0; control && !(timing && timing->stored.race) && i < COUNTER_COUNT; i++)
        timing = control->timings[i];
    return timing && timing->stored.race ? timing : NULL;
}

static const struct range *range_in(const struct hub *hub)
{
    const struct device *device = hub_used_device(hub, mevo_driver.name);
    return device ? mevo_range(device) : NULL;
}

static int64_t elapsed_us(const struct timing *timing)
{
    return timing->is_history ? timing->stored.race->latest_at_us : timing_elapsed_us(timing);
}

static json_t *last_laps_json(const struct race *race)
{
    json_t *laps = allocated(json_object());
    for (size_t i = 0; i < race->car_count; i++) {
        const struct car *car = race->cars[i];
        size_t end = car->crossing_count;
        while (end > 0 && car->crossings[end - 1].verdict != VERDICT_LAP)
            end--;
        json_put(laps, car->id,
                 results_time_json(end > 0 ? car->crossings[end - 1].lap_us : NO_TIME));
    }
    return laps;
}

json_t *room_race_json(const struct hub *hub)
{
    const struct timing *timing = timing_in(hub);
    if (!timing)
        return results_outcome_json(&(struct stored_race){0}, 0);
    const struct race *race = timing->stored.race;
    const struct device *device = hub_used_device(hub, timing->counter_name);
    const int countdown_s = timing->is_history ? NO_COUNTDOWN : timing_countdown_s(timing);
    char text[RULE_TEXT_SIZE];
    json_t *json = results_outcome_json(&timing->stored, device ? device->rejected : 0);
    json_put(json, "title", json_text(race_title(text, &timing->stored)));
    json_put(json, "flag",
             json_text(timing->is_history && !race_is_over(race)
                           ? "STOPPED"
                           : flag_name(race_flag(race, elapsed_us(timing)))));
    race_describe_progress(text, sizeof text, race, elapsed_us(timing));
    if (countdown_s > 0)
        text_format(text, sizeof text, "in %d", countdown_s);
    json_put(json, "clock", json_text(text));
    json_put(json, "last_ms", last_laps_json(race));
    return json;
}

json_t *room_shot_json(const struct hub *hub)
{
    const struct golf_shot *shot = range_in(hub) ? range_latest(range_in(hub)) : NULL;
    return shot ? shot_json(shot) : json_null();
}

json_t *room_event_json(const struct hub *hub)
{
    const struct race_control *control = hub->app.race_control;
    return control && control->meeting ? results_programme_json(control->meeting) : json_null();
}

json_t *room_laps_json(const struct hub *hub, const char *car)
{
    const struct timing *timing = timing_in(hub);
    for (size_t i = 0; timing && i < timing->stored.race->car_count; i++)
        if (strcmp(timing->stored.race->cars[i]->id, car) == 0)
            return results_car_json(timing->stored.race->cars[i], LAPS_SHOWN);
    return json_null();
}

/* In the golfer's own units. */
static json_t *figures_json(const struct hub *hub)
{
    static const enum golf_figure shown[] = {FIGURE_CARRY,      FIGURE_TOTAL,  FIGURE_BALL_SPEED,
                                             FIGURE_CLUB_SPEED, FIGURE_LAUNCH, FIGURE_SPIN};
    const struct range *range = range_in(hub);
    const struct golf_shot *shot = range ? range_latest(range) : NULL;
    json_t *list = allocated(json_array());
    for (size_t i = 0; shot && i < COUNT_OF(shown); i++) {
        const struct figure_info *info = figure_info(shown[i]);
        const struct golf_unit *unit = figure_unit(shown[i], range_choices(range)->units);
        const double value = shot->figures[shown[i]] * unit->factor;
        char text[32] = "";
        if (!isnan(value))
            text_format(text, sizeof text, "%.*f", unit->decimals, value);
        json_push(list,
                  json_pack("{sssssssb}", "name", info->label, "text", text, "unit", unit->name,
                            "modelled", shown[i] == FIGURE_SPIN && shot->spin_is_modelled));
    }
    return list;
}

json_t *room_update_json(const struct hub *hub)
{
    const struct golf_shot *shot = range_in(hub) ? range_latest(range_in(hub)) : NULL;
    char club[CLUB_TEXT_SIZE];
    return allocated(
        json_pack("{sososososI}", "race", room_race_json(hub), "shot", room_shot_json(hub),
                  "club_name", json_text(shot ? golf_club_name(club, &shot->club) : ""), "figures",
                  figures_json(hub), "event_version", (json_int_t)room_event_version(hub)));
}

uint64_t room_event_version(const struct hub *hub)
{
    const struct race_control *control = hub->app.race_control;
    return control && control->meeting ? 1 + (uint64_t)control->meeting_changes : 0;
}

uint64_t room_version(const struct hub *hub)
{
    const struct timing *timing = timing_in(hub);
    uint64_t version =
        room_event_version(hub) + (range_in(hub) ? range_arrivals(range_in(hub)) : 0);
    if (!timing)
        return version;
    const struct race *race = timing->stored.race;
    const uint64_t parts[] = {
        timing->counter,
        timing->starts,
        race->log_count,
        race->rescorings,
        race_flag(race, elapsed_us(timing)),
        race_is_over(race) ? 0 : (uint64_t)(race_clock_us(race, elapsed_us(timing)) / US_PER_S)};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        version = version * 1000003 + parts[i];
    return version;
}
