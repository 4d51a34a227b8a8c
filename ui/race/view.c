#include "ui/race/view.h"

#include "src/device/scx/driver.h"
#include "src/device/trackmate/driver.h"

struct device *race_device(const struct race_view *view, const struct timing *timing)
{
    return shell_device(view->shell,
                        timing->counter == COUNTER_SCX ? &scx_driver : &trackmate_driver);
}

void race_open_past(struct race_view *view, int64_t race_id)
{
    view->past_race =
        race_id == view->timing->stored.id && !heats_called(view->timing) ? 0 : race_id;
    view->opened_from = view->page;
    view->page = PAGE_RACE;
    view->shows_laps = view->follows_car = false;
    view->filter[0] = '\0';
}

void race_turn_to(struct race_view *view, enum race_page_id page)
{
    if (page != view->opened_from || !view->past_race)
        view->list = (struct table){0};
    if (page > PAGE_CHART)
        view->past_race = 0;
    view->history_is_stale = page >= PAGE_RESULTS;
    view->page = page;
    view->is_big = view->shows_laps = false;
}

struct stored_race *race_shown(const struct race_view *view)
{
    if (view->past_race)
        return control_race(view->control, view->past_race, NULL);
    return view->timing->stored.race ? &view->timing->stored : NULL;
}

const struct heat *race_grid(const struct race_view *view)
{
    return view->past_race ? NULL : heats_called(view->timing);
}

unsigned race_on_track(const struct timing *timing)
{
    return timing_is_running(timing) && !rules_are_practice(&timing->stored.race->rules)
               ? timing->starts + 1
               : 0;
}

const char *race_car_label(const struct race_view *view, const struct car *car)
{
    return counter_named(race_shown(view)->device) == COUNTER_SCX ? car->id : car_number(car);
}

bool race_entrant_matches(const struct entrant *driver, const char *car, const char *filter)
{
    char words[2 * FIELD_SIZE];
    return !*filter || text_matches(text_format(words, sizeof words, "%s %s %s %s", car,
                                                driver->number, driver->name, driver->class_name),
                                    filter);
}

void race_toggle_by_class(void *state)
{
    struct race_view *view = state;
    view->is_by_class = !view->is_by_class;
}

void race_go_back(void *state)
{
    struct race_view *view = state;
    if (view->shows_laps || view->is_big)
        view->shows_laps = view->is_big = false;
    else if (*view->filter)
        view->filter[0] = '\0';
    else
        race_turn_to(view, view->past_race ? view->opened_from : PAGE_RACE);
}
