/* The Race page: the grid, or a race's standings over one car's laps. */
#include "ui/race/view.h"

/* With this many rows to spare, the chosen car's laps show under the standings. */
enum {
    ROWS_FOR_LAPS = 8
};

static void draw_without_race(const struct race_view *view, struct area area)
{
    const struct device *device = view->timing->device;
    char rules[RULE_TEXT_SIZE];
    char text[2 * ERROR_SIZE];
    struct error trouble;
    if (!device->link)
        text_copy(text, sizeof text,
                  "No lap counter is connected.\n\nPress c to connect an SCX Digital track reader "
                  "or a TrackMate decoder. To look around without one, run pitwall --demo.");
    else if (device_trouble(device, &trouble))
        text_format(text, sizeof text, "%s\n\nPress c to choose another link.", trouble.text);
    else
        text_format(text, sizeof text,
                    "%s is %s. %s\n\nRules: %s. Press r to change them, and Space to start. For a "
                    "club night, v leads to the Roster and Event pages.",
                    device->driver->title, device_state_name(device),
                    view->timing->counter == COUNTER_SCX
                        ? "Start a race on the control unit."
                        : "Practice begins with the first crossing.",
                    rules_describe(rules, &view->timing->next_rules));
    race_draw_advice(area, text);
}

static void draw_race(struct race_view *view, const struct stored_race *stored, struct area area)
{
    const struct race *race = stored->race;
    race_draw_banner(view, stored, area_take_top(&area, 1));
    race_draw_lights(view, &area);
    view->shows_laps &= view->chosen.race_id == stored->id && race_find_car(race, view->chosen.car);
    if (!view->shows_laps) {
        int rows = (int)race->car_count + 2;
        bool has_room = race->car_count > 0 && area.height - rows >= ROWS_FOR_LAPS;
        race_draw_standings(view, race, area_take_top(&area, has_room ? rows : area.height));
        view->follows_crossing = false;
    }
    const struct car *car = race_find_car(race, view->chosen.car);
    if (area.height > 0 && car)
        race_draw_laps(view, race, car, area);
}

static void draw(struct race_view *view, struct area area)
{
    const struct stored_race *stored = race_shown(view);
    if (view->is_big && (stored || race_grid(view)))
        race_draw_big(view, area);
    else if (race_grid(view))
        race_draw_grid(view, race_grid(view), area);
    else if (stored)
        draw_race(view, stored, area);
    else
        draw_without_race(view, area);
}

static bool handle_in_race(struct race_view *view, const struct stored_race *stored,
                           enum action action)
{
    const struct car *car = race_find_car(stored->race, view->chosen.car);
    if (view->shows_laps && car ? race_move_in_laps(view, car, action)
                                : race_move_in_standings(view, stored->race, action))
        return true;
    if (action == ACTION_OPEN || action == ACTION_EDIT) {
        view->shows_laps = view->follows_car = true;
        view->is_big = false;
    } else if (action == ACTION_SORT) {
        view->is_by_class = !view->is_by_class;
    } else if (action == ACTION_EXPORT) {
        race_open_export(view, stored->id);
    } else {
        return race_handle_corrections(view, action);
    }
    return true;
}

static bool handle(struct race_view *view, enum action action)
{
    const struct stored_race *stored = race_shown(view);
    if (action == ACTION_BIG) {
        view->is_big = !view->is_big && (stored || race_grid(view));
        view->shows_laps = false;
        return true;
    }
    return (!view->past_race && race_handle_flags(view, action)) ||
           (stored && !race_grid(view) && handle_in_race(view, stored, action));
}

#define FLAG_KEYS                                                              \
    {ACTION_FINISH, "finish", "show the chequered flag; again, end at once"},  \
        {ACTION_YELLOW, NULL, "yellow flag on or off; laps still count"},      \
        {ACTION_LAST_LAP, NULL, "white flag: the leader is on the last lap"},  \
        {ACTION_ABORT, NULL, "abort the race; a heat is then run again"},      \
    {                                                                          \
        ACTION_RULES, "rules", "set the laps, time, start, finish and ranking" \
    }

#define CAR_KEYS                                                                   \
    {ACTION_NAME, "name", "say who drives this car; its earlier crossings count"}, \
        {ACTION_SPLIT, NULL, "split a probable missed read, marked MISS, in two"}, \
        {ACTION_INSERT, NULL, "add a missed crossing"},                            \
        {ACTION_PENALTY, "penalty", "take laps, add time or disqualify"},          \
        {ACTION_UNDO, "undo", "undo the last correction"},                         \
        {ACTION_BIG, "big", "standings in big letters, for a television"},         \
        {ACTION_SORT, NULL, "group by class, or not"},                             \
    {                                                                              \
        ACTION_EXPORT, "export", "write the result as HTML, CSV or JSON"           \
    }

static const struct key_use *keys(const struct race_view *view)
{
    static const struct key_use idle[] = {
        {ACTION_START_PAUSE, "start", "start, after the lights"},
        {ACTION_RULES, "rules", "set the laps, time, start, finish and ranking"},
        {ACTION_BIG, NULL, "big letters, for a television"},
        RACE_COMMON_KEYS};
    static const struct key_use live[] = {
        {ACTION_START_PAUSE, "start/pause", "start, after the lights; pause; resume"},
        {ACTION_EDIT, "edit laps", "a car's laps, to correct them; also Enter"},
        FLAG_KEYS,
        CAR_KEYS,
        RACE_COMMON_KEYS};
    static const struct key_use past[] = {
        {ACTION_BACK, "back", "back to the list"},
        {ACTION_EDIT, "edit laps", "a car's laps, to correct them; also Enter"},
        CAR_KEYS,
        RACE_COMMON_KEYS};
    static const struct key_use laps[] = {
        {ACTION_BACK, "back", "back to the standings"},
        {ACTION_LEAVE_OUT, "delete/restore", "delete this crossing, or restore a refused one"},
        {ACTION_STRIKE, "strike", "withdraw this lap's time, and keep the lap"},
        {ACTION_SPLIT, "split", "split this lap in two"},
        {ACTION_INSERT, "add", "add a missed crossing"},
        {ACTION_UNDO, "undo", "undo the last correction"},
        {ACTION_PENALTY, "penalty", "take laps, add time or disqualify"},
        {ACTION_START_PAUSE, NULL, "pause; resume"},
        RACE_COMMON_KEYS};
    if (!race_shown(view) || race_grid(view))
        return idle;
    if (view->shows_laps)
        return laps;
    return view->past_race ? past : live;
}

const struct race_page race_live_page = {"Race", draw, handle, keys};
