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
    view->history_is_stale = page == PAGE_RESULTS || page == PAGE_RECORDS;
    view->seasons.is_stale = page == PAGE_SEASON;
    buffer_clear(&view->import_notes);
    view->page = page;
    view->is_big = view->shows_laps = view->shows_stints = false;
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

bool race_has_meeting_in_progress(const struct race_view *view)
{
    const struct meeting *meeting = view->control->meeting;
    return meeting && !meeting_is_over(meeting) && meeting->plan.counter == view->timing->counter;
}

unsigned race_on_track(const struct timing *timing)
{
    return timing_is_running(timing) && !rules_are_practice(&timing->stored.race->rules)
               ? timing->starts + 1
               : 0;
}

const struct scx_car *race_slot_car(const struct race_view *view, const struct car *car)
{
    const struct scx_unit *unit =
        view->past_race ? NULL : scx_unit_of(race_device(view, view->timing));
    const unsigned index = (unsigned)(car->id[0] - '1');
    return unit && index < SCX_CARS ? &unit->cars[index] : NULL;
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
    if (view->shows_laps || view->shows_stints || view->is_big)
        view->shows_laps = view->shows_stints = view->is_big = false;
    else if (view->import_notes.size > 0)
        buffer_clear(&view->import_notes);
    else if (*view->filter)
        view->filter[0] = '\0';
    else
        race_turn_to(view, view->past_race ? view->opened_from : PAGE_RACE);
}

void race_draw_class_heading(struct area *area, const char *title, const char *class_name,
                             size_t index, size_t count, const char *remark)
{
    const struct area line = area_take_top(area, 1);
    int column = draw_text(line, 0, 1, STYLE_STRONG, title);
    if (count > 1)
        column = draw_format(line, 0, column + 2, STYLE_HEADING, "< %s, %zu of %zu >",
                             *class_name ? class_name : "No class", index + 1, count);
    else if (*class_name)
        column = draw_text(line, 0, column + 2, STYLE_HEADING, class_name);
    draw_text(line, 0, column + 2, STYLE_PLAIN, remark);
}

bool race_step_class(struct race_view *view, size_t count, enum action action)
{
    if (count < 2 || (action != ACTION_LEFT && action != ACTION_RIGHT))
        return false;
    view->class_on_view = (view->class_on_view + (action == ACTION_RIGHT ? 1 : count - 1)) % count;
    view->list = (struct table){0};
    return true;
}

const struct key_use race_class_keys[] = {
    {ACTION_RIGHT, "class", "the next class", NULL},
    {ACTION_LEFT, NULL, "the class before", NULL},
    {0},
};
