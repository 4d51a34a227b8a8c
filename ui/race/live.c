/* The Race page: the grid, or a race's standings over one car's laps. */
#include "ui/race/view.h"

#include "src/base/clock.h"
#include "src/race/marks.h"
#include "ui/widgets/plot.h"

#include <math.h>

#define SLOWEST_PLOTTED 1.25 /* times the quickest */

enum {
    ROWS_FOR_LAPS = 8, /* with these to spare, the chosen car's laps show under the standings */
    LAPS_COLUMNS = 84,
    PLOT_COLUMNS = 50,
    PLOTTED_LAPS = 100,
    FEWEST_LAPS_ACROSS = 9
};

static void draw_without_race(const struct race_view *view, struct area area)
{
    const struct device *device = race_device(view, view->timing);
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
                    "club night, v leads to the Roster and Event views.",
                    device->driver->title, device_state_name(device),
                    view->timing->counter == COUNTER_SCX
                        ? "Start a race on the control unit."
                        : "Practice begins with the first crossing.",
                    rules_describe(rules, &view->timing->next_rules));
    advice_draw(area, text);
}

/* Explains the chosen car's mark, or else any car's; false if there is none. */
static bool draw_mark(const struct race_view *view, const struct race *race, struct area line)
{
    const struct car *car = race_find_car(race, view->chosen.car);
    struct mark mark = car ? car_mark(race, car) : (struct mark){0};
    for (size_t i = 0; i < race->car_count && mark.kind == MARK_NONE; i++)
        mark = car_mark(race, race->cars[i]);
    if (mark.kind == MARK_NONE)
        return false;
    draw_format(line, 0, 1, STYLE_CAUTION, "%s: %s. On its row, %sw clears.",
                mark_names[mark.kind].label, mark_names[mark.kind].meaning,
                mark.laps != 0 ? "M corrects, " : "");
    return true;
}

static void draw_legend(const struct race_view *view, const struct stored_race *stored,
                        struct area line)
{
    if (draw_mark(view, stored->race, line))
        return;
    draw_format(line, 0, 1, STYLE_FAINT, "* fastest of all  + the car's best%s",
                counter_named(stored->device) == COUNTER_SCX ? "  B braking  L lights on" : "");
}

/* A lap through the pits would flatten the others, so it leaves the plot at the top. */
static void draw_lap_times(const struct car *car, struct area area)
{
    struct plot_point points[PLOTTED_LAPS];
    struct plot plot = {
        .title = "Lap times", .x = {"lap", ""}, .y = {"time", "s", INFINITY, -INFINITY}};
    int count = 0;
    for (size_t i = car->crossing_count; i-- > 0 && count < car->laps && count < PLOTTED_LAPS;) {
        const struct crossing *crossing = &car->crossings[i];
        if (crossing->verdict != VERDICT_LAP)
            continue;
        points[count] = (struct plot_point){
            car->laps - count, crossing->lap_us == NO_TIME ? NAN : us_to_seconds(crossing->lap_us)};
        plot_axis_include(&plot.y, points[count++].y);
    }
    if (count < 2 || !isfinite(plot.y.min))
        return;
    plot.y.max = fmin(plot.y.max, SLOWEST_PLOTTED * plot.y.min);
    plot.x.min = car->laps - count + 1;
    plot.x.max = fmax(car->laps, plot.x.min + FEWEST_LAPS_ACROSS);
    plot_open(&plot, area);
    for (int i = 1; i < count; i++)
        plot_line(&plot, points[i].x, points[i].y, points[i - 1].x, points[i - 1].y, LAYER_FRONT);
    plot_close(&plot);
}

static void draw_race(struct race_view *view, const struct stored_race *stored, struct area area)
{
    const struct race *race = stored->race;
    race_draw_banner(view, stored, area_take_top(&area, 1));
    race_draw_lights(view, &area);
    view->shows_laps &= view->chosen.race_id == stored->id && race_find_car(race, view->chosen.car);
    view->shows_stints &=
        view->chosen.race_id == stored->id && race_find_car(race, view->chosen.car);
    if (view->shows_stints) {
        race_draw_stints(view, race, race_find_car(race, view->chosen.car), area);
        return;
    }
    if (!view->shows_laps) {
        int rows = (int)race->car_count + 2;
        bool has_room = race->car_count > 0 && area.height - rows >= ROWS_FOR_LAPS;
        struct area top = area_take_top(&area, has_room ? rows : area.height);
        const struct area legend = area_take_bottom(&top, has_room);
        race_draw_standings(view, race, top);
        if (has_room)
            draw_legend(view, stored, legend);
        view->follows_crossing = false;
    }
    const struct car *car = race_find_car(race, view->chosen.car);
    if (area.height == 0 || !car)
        return;
    if (area.width >= LAPS_COLUMNS + PLOT_COLUMNS)
        draw_lap_times(car, area_take_right(&area, area.width - LAPS_COLUMNS));
    race_draw_laps(view, race, car, area);
}

static void draw(void *state, struct area area)
{
    struct race_view *view = state;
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

static bool step(void *state, enum action action)
{
    struct race_view *view = state;
    const struct stored_race *stored = race_shown(view);
    if (!stored || race_grid(view))
        return false;
    const struct car *car = race_find_car(stored->race, view->chosen.car);
    if (view->shows_stints && car)
        return race_move_in_stints(view, stored->race, car, action);
    return view->shows_laps && car ? race_move_in_laps(view, car, action)
                                   : race_move_in_standings(view, stored->race, action);
}

static void show_laps(void *state)
{
    struct race_view *view = state;
    view->shows_laps = view->follows_car = true;
    view->is_big = view->shows_stints = false;
}

static void toggle_stints(void *state)
{
    struct race_view *view = state;
    view->shows_stints = !view->shows_stints;
    view->follows_car = true;
    view->is_big = view->shows_laps = false;
    view->laps = (struct table){0};
}

static void toggle_big(void *state)
{
    struct race_view *view = state;
    view->is_big = !view->is_big;
    view->shows_laps = view->shows_stints = false;
}

static void add_keys(void *state, struct key_list *list)
{
    static const struct key_use big[] = {
        {ACTION_BIG, "big", "big letters, for a television", toggle_big}, {0}};
    static const struct key_use past[] = {{ACTION_BACK, "back", "back to the list", race_go_back},
                                          {0}};
    static const struct key_use laps[] = {
        {ACTION_BACK, "back", "back to the standings", race_go_back}, {0}};
    static const struct key_use cars[] = {
        {ACTION_EDIT, "laps", "a car's laps, to correct them; also Enter", show_laps},
        {ACTION_OPEN, NULL, NULL, show_laps},
        {ACTION_SORT, NULL, "group by class, or not", race_toggle_by_class},
        {0},
    };
    static const struct key_use stints[] = {
        {ACTION_STINTS, "stints", "a car's stints and pit stops", toggle_stints}, {0}};
    const struct race_view *view = state;
    const bool has_cars = race_shown(view) && !race_grid(view);
    const bool in_laps = has_cars && view->shows_laps;
    if (in_laps || view->shows_stints || view->past_race)
        key_list_add(list, in_laps || view->shows_stints ? laps : past);
    race_add_flag_keys(view, list, !in_laps && *view->timing->link);
    if (has_cars) {
        (in_laps ? key_list_add_without_hints : key_list_add)(list, cars);
        if (race_has_stints(race_shown(view)->race))
            key_list_add(list, stints);
        race_add_correction_keys(view, list);
    }
    if (has_cars || race_grid(view))
        key_list_add(list, big);
}

const struct page race_live_page = {"Race", draw, add_keys, step};
