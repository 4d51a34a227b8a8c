/* The Event view, which lists the heats, and the grid of the heat that has been called. */
#include "src/live/race/backlog.h"
#include "src/live/race/seating.h"
#include "src/race/finals.h"
#include "src/race/heat_edit.h"
#include "src/race/running_order.h"
#include "ui/race/view.h"

enum {
    SEAT_COLUMN_LIMIT = 12,
    FEWEST_HEAT_ROWS = 8
};

struct line_up {
    const struct race_control *control;
    const struct heat *heat;
    int seats[HEAT_SEAT_LIMIT];
};

/* Those that will count for the driver in this heat. */
static void fill_transponders(const struct line_up *line_up, const struct member *member,
                              struct cell *cell)
{
    const struct roster *entrants =
        entrants_of_meeting(line_up->control, &line_up->control->meeting->plan);
    struct member own = *member;
    const struct member *rival = NULL;
    for (size_t i = 0; i < member->transponder_count; i++) {
        const struct member *other =
            rival_in_heat(entrants, line_up->heat, member, member->transponders[i]);
        if (other)
            member_take_car(&own, COUNTER_TRACKMATE, member->transponders[i]);
        rival = other ? other : rival;
    }
    cell->style = own.transponder_count > 0 ? STYLE_FAINT : STYLE_CAUTION;
    if (own.transponder_count > 0)
        member_transponders(cell->text, &own);
    else if (rival)
        cell_format(cell, "%s has it too", rival->entrant.name);
    else
        cell_format(cell, "no transponder yet");
}

static void fill_seat(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct line_up *line_up = context;
    const struct meeting *meeting = line_up->control->meeting;
    const int64_t id = line_up->heat->drivers[line_up->seats[row]];
    const struct entrant *driver = heat_driver(meeting, line_up->heat, line_up->seats[row]);
    const struct member *member =
        roster_with_id(entrants_of_meeting(line_up->control, &meeting->plan), id);
    const struct heat_result *result = heat_result_of(line_up->heat, id);
    if (column == 0) {
        cell_format(cell, "%d", line_up->seats[row] + 1);
    } else if (column <= 3) {
        cell_format(cell, "%s",
                    (const char *[]){driver->number, driver->name, driver->class_name}[column - 1]);
        cell->style = column == 2 ? STYLE_STRONG : STYLE_PLAIN;
    } else if (line_up->heat->state == HEAT_DONE) {
        cell_format(cell, result && result->place ? "place %d" : "no place",
                    result ? result->place : 0);
    } else if (!member || member->is_away) {
        cell_format(cell, "away");
        cell->style = STYLE_CAUTION;
    } else if (meeting->plan.counter == COUNTER_TRACKMATE) {
        fill_transponders(line_up, member, cell);
    }
}

static void draw_line_up(const struct race_control *control, const struct heat *heat,
                         struct area area)
{
    const bool is_scx = control->meeting->plan.counter == COUNTER_SCX;
    const struct column columns[] = {{is_scx ? "Controller" : "Grid", is_scx ? 10 : 4, 0, true, 0},
                                     {"No.", 5, 0, true, 2},
                                     {"Driver", 16, 30, false, 0},
                                     {"Class", 8, 16, false, 3},
                                     {"", 18, 40, false, 1}};
    struct line_up line_up = {.control = control, .heat = heat};
    size_t count = 0;
    for (int seat = 0; seat < HEAT_SEAT_LIMIT; seat++)
        if (heat->drivers[seat])
            line_up.seats[count++] = seat;
    table_draw(
        &(struct table){0}, area,
        &(struct table_content){columns, COUNT_OF(columns), count, fill_seat, &line_up, true});
}

void race_draw_grid(const struct race_view *view, const struct heat *heat, struct area area)
{
    const struct meeting *meeting = view->control->meeting;
    const struct race_rules rules = heat_rules(meeting, heat, &view->timing->next_rules);
    char text[RULE_TEXT_SIZE];
    struct area line = area_take_top(&area, 2);
    int column = draw_text(line, 0, 1, STYLE_BANNER_CAUTION, " ON THE GRID ");
    column = draw_text(line, 0, column + 2, STYLE_STRONG, heat_title(text, meeting, heat));
    draw_text(line, 0, column + 3, STYLE_PLAIN, rules_describe(text, &rules));
    draw_line_up(view->control, heat, area_take_top(&area, (int)heat_driver_count(heat) + 2));
    char tie[TIE_TEXT_SIZE];
    if (*finals_tie_text(tie, meeting, heat))
        draw_text(area_take_top(&area, 2), 0, 1, STYLE_CAUTION, tie);
    draw_text(area_take_top(&area, 2), 0, 1, STYLE_KEY,
              view->timing->counter == COUNTER_SCX
                  ? "Start the race on the control unit, or press Space."
                  : "Space starts the lights.");
    const struct heat *next = meeting_heat_after(meeting, heat);
    if (next && area.height > (int)heat_driver_count(next) + 1) {
        char title[HEAT_TITLE_SIZE];
        draw_rule(area_take_top(&area, 1), text_format(text, sizeof text, "Get ready: %s",
                                                       heat_title(title, meeting, next)));
        draw_line_up(view->control, next, area);
    }
}

static void fill_state(const struct meeting *meeting, const struct heat *heat, struct cell *cell)
{
    if (heat->state == HEAT_SKIPPED || heat_is_cut(meeting, heat)) {
        cell_format(cell, heat->state == HEAT_SKIPPED ? "skipped" : "cut");
        cell->style = STYLE_FAINT;
    } else if (heat->state == HEAT_DONE) {
        cell_format(cell, "done");
        cell->style = STYLE_GOOD;
    } else if (heat->state == HEAT_RUNNING || heat->id == meeting->called_heat) {
        cell_format(cell, heat->state == HEAT_RUNNING ? "racing" : "on grid");
        cell->style = STYLE_CAUTION;
    } else if (heat == meeting_next_heat(meeting)) {
        cell_format(cell, "next");
    }
}

static void fill_heat(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct meeting *meeting = context;
    const struct heat *heat = &meeting->heats[row];
    const int seat = (int)column - 2;
    if (column == 0) {
        heat_title(cell->text, meeting, heat);
    } else if (column == 1) {
        fill_state(meeting, heat, cell);
    } else if (heat->drivers[seat]) {
        const bool has_no_rest = heat->state == HEAT_WAITING && row > 0 &&
                                 heat[-1].state != HEAT_SKIPPED &&
                                 heat_seat_of(heat - 1, heat->drivers[seat]) >= 0;
        cell_format(cell, "%s", heat_driver(meeting, heat, seat)->name);
        cell->style = has_no_rest && meeting->class_count > 1 ? STYLE_CAUTION : STYLE_PLAIN;
    } else if (finals_seat_is_for_move_up(meeting, heat, seat)) {
        cell_format(cell, "(moves up)");
    }
}

static int larger(int one, int other)
{
    return one > other ? one : other;
}

static void draw_selected_heat(const struct race_view *view, const struct heat *heat,
                               struct area area)
{
    char title[HEAT_TITLE_SIZE], tie[TIE_TEXT_SIZE];
    draw_rule(area_take_top(&area, 1), heat_title(title, view->control->meeting, heat));
    if (*finals_tie_text(tie, view->control->meeting, heat))
        draw_text(area_take_bottom(&area, 1), 0, 1, STYLE_CAUTION, tie);
    draw_line_up(view->control, heat, area);
}

static void draw_heats(struct race_view *view, const struct meeting *meeting, struct area area)
{
    int seats = 0, name_width = 0;
    for (size_t i = 0; i < meeting->class_count; i++) {
        const struct race_class *race_class = &meeting->classes[i];
        seats = larger(seats, race_class->format.seats);
        name_width = larger(name_width, *race_class->name ? text_width(race_class->name) + 2 : 0);
    }
    for (size_t i = 0; i < meeting->heat_count; i++)
        seats = larger(seats, heat_seat_count(&meeting->heats[i]));
    const int line_up_rows = seats + 3;
    seats = seats < SEAT_COLUMN_LIMIT ? seats : SEAT_COLUMN_LIMIT;

    struct column columns[2 + SEAT_COLUMN_LIMIT] = {{"Heat", 25 + name_width, 0, false, 0},
                                                    {"State", 7, 0, false, 0}};
    char titles[SEAT_COLUMN_LIMIT][16];
    for (int seat = 0; seat < seats; seat++)
        columns[2 + seat] = (struct column){
            text_format(titles[seat], sizeof *titles, "%s %d",
                        meeting->plan.counter == COUNTER_SCX ? "Car" : "Grid", seat + 1),
            11, 24, false, 1 + seat};
    const struct area below =
        area_take_bottom(&area, area.height >= line_up_rows + FEWEST_HEAT_ROWS ? line_up_rows : 0);
    table_draw(&view->list, area,
               &(struct table_content){columns, 2 + (size_t)seats, meeting->heat_count, fill_heat,
                                       meeting, false});
    if (view->list.cursor < meeting->heat_count)
        draw_selected_heat(view, &meeting->heats[view->list.cursor], below);
}

static bool has_finals_to_draw(const struct meeting *meeting)
{
    size_t wanted = 0, drawn = 0;
    for (size_t i = 0; i < meeting->class_count; i++)
        wanted += meeting->classes[i].format.stages[STAGE_FINALS].rounds > 0;
    for (size_t i = 0; i < meeting->heat_count; i++)
        drawn += meeting->heats[i].stage == STAGE_FINALS && meeting->heats[i].round == 0 &&
                 meeting->heats[i].number == 0;
    return drawn < wanted && !meeting_is_over(meeting);
}

static void draw(void *state, struct area area)
{
    struct race_view *view = state;
    const struct meeting *meeting = view->control->meeting;
    if (!meeting) {
        advice_draw(area, "An event is an evening of practice, qualifying, heats and finals, "
                          "with points.\n\nEnter the drivers in the Roster view, then press r "
                          "here to draw the heats.");
        return;
    }
    size_t done = 0, wanted = 0;
    for (size_t i = 0; i < meeting->heat_count; i++) {
        done += meeting->heats[i].state == HEAT_DONE;
        wanted += meeting->heats[i].state != HEAT_SKIPPED;
    }
    struct area line = area_take_top(&area, 1);
    int column = draw_text(line, 0, 1, STYLE_STRONG, meeting->plan.name);
    draw_format(line, 0, column + 2, STYLE_PLAIN, "%zu %s, %zu of %zu heats run%s",
                meeting_driver_count(meeting), meeting->plan.has_teams ? "teams" : "drivers", done,
                wanted, has_finals_to_draw(meeting) ? ", then the finals" : "");
    draw_heats(view, meeting, area);
}

static bool call(struct race_view *view, struct error *error)
{
    struct meeting *meeting = view->control->meeting;
    if (!heats_call(view->control, meeting_heat(meeting, (int)view->asked_id), error))
        return false;
    view->timing = view->control->timings[meeting->plan.counter];
    view->past_race = 0;
    view->shows_laps = view->shows_stints = view->follows_car = false;
    view->page = PAGE_RACE;
    return true;
}

static unsigned meeting_race(const struct race_view *view)
{
    return race_on_track(view->control->timings[view->control->meeting->plan.counter]);
}

static bool accept_call(void *context, const struct dialog *dialog, struct error *error)
{
    (void)dialog;
    struct race_view *view = context;
    if (meeting_race(view) && meeting_race(view) != view->asked_race)
        return fail_with(error, "Another race has begun meanwhile; press Esc.");
    return call(view, error);
}

void race_call_heat(struct race_view *view, const struct heat *heat)
{
    const struct meeting *meeting = view->control->meeting;
    if (!meeting) {
        race_turn_to(view, PAGE_MEETING);
        return;
    }
    const bool is_rerun = heat && heat_has_begun(heat);
    char title[HEAT_TITLE_SIZE];
    char question[ERROR_SIZE] = "";
    struct error why;
    view->asked_id = heat ? heat->id : 0;
    view->asked_race = meeting_race(view);
    if (is_rerun)
        text_format(question, sizeof question,
                    "Run %s again? Its result stays under Results, and no longer counts. ",
                    heat_title(title, meeting, heat));
    if (view->asked_race)
        text_append(question, sizeof question, "End the race on the track as it stands?");
    if (*question)
        shell_open_dialog(view->shell, dialog_new("Next heat", question, accept_call, view));
    else if (!heat && meeting_is_over(meeting))
        race_turn_to(view, PAGE_OVERALL);
    else if (!call(view, &why))
        app_notice(view->app, NOTICE_WARNING, "%s", why.text);
}

static bool step(void *state, enum action action)
{
    struct race_view *view = state;
    const struct meeting *meeting = view->control->meeting;
    return meeting && table_move(&view->list, action, meeting->heat_count);
}

static void call_selected(void *state)
{
    struct race_view *view = state;
    race_call_heat(view, &view->control->meeting->heats[view->list.cursor]);
}

static void open_selected(void *state)
{
    struct race_view *view = state;
    const struct heat *heat = &view->control->meeting->heats[view->list.cursor];
    if (!heat_has_begun(heat))
        race_call_heat(view, heat);
    else
        race_open_past(view, heat->race_id);
}

static void keep_edit(struct race_view *view, bool is_done, const struct error *why)
{
    if (is_done)
        backlog_save_meeting(view->control);
    else
        app_notice(view->app, NOTICE_WARNING, "%s", why->text);
}

static void move_earlier(void *state)
{
    struct race_view *view = state;
    struct error why;
    keep_edit(view, order_move(view->control->meeting, &view->list.cursor, false, &why), &why);
}

static void move_later(void *state)
{
    struct race_view *view = state;
    struct error why;
    keep_edit(view, order_move(view->control->meeting, &view->list.cursor, true, &why), &why);
}

static void skip_selected(void *state)
{
    struct race_view *view = state;
    struct meeting *meeting = view->control->meeting;
    struct error why;
    keep_edit(view, heat_toggle_skipped(meeting, &meeting->heats[view->list.cursor], &why), &why);
}

static void trade_in_selected(void *state)
{
    struct race_view *view = state;
    race_open_trade(view, &view->control->meeting->heats[view->list.cursor]);
}

static void add_keys(void *state, struct key_list *list)
{
    static const struct key_use for_heat[] = {
        {ACTION_OPEN, "open", "a heat's result; or call it to the grid, out of turn",
         open_selected},
        {ACTION_REFRESH, "rerun", "run this heat again", call_selected},
        {ACTION_EDIT, NULL, "move or swap this heat's drivers", trade_in_selected},
        {ACTION_LEAVE_OUT, NULL, "skip this heat, or bring it back", skip_selected},
        {ACTION_EARLIER, NULL, "run this heat earlier", move_earlier},
        {ACTION_LATER, NULL, "run this heat later", move_later},
        {0},
    };
    static const struct key_use in_progress[] = {
        {ACTION_RULES, "format", "change the format; the rounds that were run are kept",
         race_open_format},
        {0}};
    static const struct key_use afresh[] = {
        {ACTION_RULES, "new event", "choose a format, and draw the heats", race_open_format}, {0}};
    static const struct key_use for_meeting[] = {
        {ACTION_MORE, "more", "scoring, a new or an earlier event, and seasons",
         race_open_meeting_menu},
        {ACTION_EXPORT, NULL, "write the whole event as HTML, CSV or JSON",
         race_open_meeting_export},
        {0},
    };
    const struct race_view *view = state;
    const struct meeting *meeting = view->control->meeting;
    if (meeting && view->list.cursor < meeting->heat_count)
        key_list_add(list, for_heat);
    key_list_add(list, race_has_meeting_in_progress(view) ? in_progress : afresh);
    if (meeting)
        key_list_add(list, for_meeting);
}

const struct page race_meeting_page = {"Event", draw, add_keys, step};
