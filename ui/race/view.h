/* The Race pane's state and pages, shared by the files that draw its parts. */
#ifndef UI_RACE_VIEW_H
#define UI_RACE_VIEW_H

#include "proto/scx/unit.h"
#include "src/live/race/control.h"
#include "src/store/race_history.h"
#include "src/store/seasons.h"
#include "ui/shell.h"
#include "ui/widgets/advice.h"
#include "ui/widgets/export.h"
#include "ui/widgets/filter.h"
#include "ui/widgets/table.h"

enum race_page_id {
    PAGE_RACE,
    PAGE_CHART,
    PAGE_MEETING,
    PAGE_OVERALL,
    PAGE_ROSTER,
    PAGE_RESULTS,
    PAGE_RECORDS,
    PAGE_SEASON, /* only once there is an event */
    PAGE_COUNT
};

/* A car, and perhaps one of its crossings. Cars race on under the cursor and behind a dialog, so
 * a choice is kept by name and not by row. */
struct race_choice {
    int64_t race_id;
    char car[CAR_ID_SIZE]; /* empty if there is none */
    struct crossing_id crossing;
};

struct race_view {
    struct shell *shell;
    struct app *app;
    struct race_control *control;
    struct timing *timing; /* the lap counter on show */
    enum race_page_id page;
    int64_t past_race;             /* on show in place of the live one; or 0 */
    enum race_page_id opened_from; /* where Esc leaves it for */

    struct table standings, laps, list;
    struct race_choice chosen, asked; /* under the cursor; and in the open dialog */
    bool follows_car, follows_crossing;
    bool shows_laps, shows_stints, is_big, is_by_class;
    int32_t chart_back;  /* laps scrolled back from the latest */
    int64_t asked_id;    /* the driver or heat in the open dialog */
    unsigned asked_race; /* race_on_track(), as the dialog opened */
    struct race_history history;
    bool history_is_stale;  /* it is read again when one of its pages is turned to */
    unsigned history_loads; /* so that a job can tell that it has been overtaken */
    size_t class_on_view;   /* in the Overall and Season pages */
    struct seasons_view {
        struct season_list list;
        size_t current;
        struct season_table table; /* of the current one, once it has been scored */
        bool is_stale, is_loading;
        unsigned loads;
        struct error problem;
    } seasons;
    struct buffer import_notes; /* of the last import, until the Roster page is left */
    char filter[FIELD_SIZE];
    struct export_choice export;
};

extern const struct page race_live_page, race_chart_page, race_meeting_page, race_overall_page,
    race_roster_page, race_results_page, race_records_page, race_season_page;

void race_turn_to(struct race_view *view, enum race_page_id page);
void race_open_past(struct race_view *view, int64_t race_id);

/* The race on show, live or past; NULL if there is none. */
struct stored_race *race_shown(const struct race_view *view);

/* The heat that waits on the grid, unless a past race is on show; or NULL. */
const struct heat *race_grid(const struct race_view *view);

/* Tells one running race from the next, which may begin behind a dialog; 0 for practice or none. */
unsigned race_on_track(const struct timing *timing);

/* On SCX the controller, and else the driver's number. */
const char *race_car_label(const struct race_view *view, const struct car *car);

bool race_entrant_matches(const struct entrant *driver, const char *car, const char *filter);

/* The flag, the clock and what is left. */
void race_draw_banner(const struct race_view *view, const struct stored_race *stored,
                      struct area line);

enum flag race_shown_flag(const struct race_view *view, const struct stored_race *stored);

/* Takes the top of the area during a countdown. */
void race_draw_lights(const struct race_view *view, struct area *area);

/* "01:12". Returns `out`. */
char *race_format_clock(char *out, size_t size, const struct race_view *view,
                        const struct stored_race *stored);

/* The filtered standings, with the cursor put on the chosen car. Releasing them chooses the car
 * that the cursor has come to. */
struct standing_rows {
    const struct race *race;
    struct standing *all;
    size_t *shown; /* indices into `all` */
    size_t count;
};
struct standing_rows race_gather(struct race_view *view, const struct race *race);
void race_release(struct race_view *view, struct standing_rows *rows);
bool race_move_in_standings(struct race_view *view, const struct race *race, enum action action);
void race_draw_standings(struct race_view *view, const struct race *race, struct area area);

/* One car's crossings, the refused ones too. */
void race_draw_laps(struct race_view *view, const struct race *race, const struct car *car,
                    struct area area);
bool race_move_in_laps(struct race_view *view, const struct car *car, enum action action);

/* The rule over those: the car, its laps, its stops and its fuel. */
void race_draw_car_heading(const struct race_view *view, const struct race *race,
                           const struct car *car, struct area line);

/* What the SCX unit says of the car just now; NULL in a past race, and on a TrackMate. */
const struct scx_car *race_slot_car(const struct race_view *view, const struct car *car);

/* A lap time with its mark: '*' the fastest of the race, '+' the car's best, '~' approximate, 'x'
 * struck. */
void race_format_lap(struct cell *cell, const struct race *race, const struct car *car,
                     const struct crossing *crossing);

/* A team's stints, and an SCX car's pit stops. */
bool race_has_stints(const struct race *race);
void race_draw_stints(struct race_view *view, const struct race *race, const struct car *car,
                      struct area area);
bool race_move_in_stints(struct race_view *view, const struct race *race, const struct car *car,
                         enum action action);

/* Takes the top row for a heading, with the class on view among `count`. */
void race_draw_class_heading(struct area *area, const char *title, const char *class_name,
                             size_t index, size_t count, const char *remark);
bool race_step_class(struct race_view *view, size_t count, enum action action);
extern const struct key_use race_class_keys[];

void race_draw_big(struct race_view *view, struct area area);
void race_draw_grid(const struct race_view *view, const struct heat *heat, struct area area);

/* These do what the key with that help does; the state is the view. */
void race_start_or_pause(void *state);
void race_toggle_yellow(void *state);
void race_export_shown(void *state);
void race_go_back(void *state);
void race_toggle_by_class(void *state);

/* Those for a car in the standings, or for one of its laps. */
void race_add_correction_keys(const struct race_view *view, struct key_list *list);

/* Those that start, pause and end the live race, unless a past one is on show. */
void race_add_flag_keys(const struct race_view *view, struct key_list *list, bool with_hints);

void race_open_rules(void *state);

/* On the lap counter that is on show. */
bool race_has_meeting_in_progress(const struct race_view *view);

/* The format of the event in progress, or else of a new one; of either by name; and how it counts.
 */
void race_open_format(void *state);
void race_open_new_meeting(void *state);
void race_open_meeting_changes(void *state);
void race_open_scoring(void *state);

/* The menu of what is seldom done to an event. */
void race_open_meeting_menu(void *state);

void race_open_trade(struct race_view *view, const struct heat *heat);
void race_add_to_season(void *state);
void race_open_season_dialog(struct race_view *view, const struct season *season);
void race_open_season_export(void *state);
void race_open_export(struct race_view *view, int64_t race_id);
void race_open_meeting_export(void *state);

/* NULL calls the next. Asks first if that would end a race or replace a result. */
void race_call_heat(struct race_view *view, const struct heat *heat);

struct device *race_device(const struct race_view *view, const struct timing *timing);

#endif
