/* The Season page: a championship, one class at a time. */
#include "ui/race/view.h"

#include <stdlib.h>

enum {
    PLACE,
    DRIVER,
    POINTS,
    FIRST_EVENT,
    EVENT_COLUMN_LIMIT = TABLE_COLUMN_LIMIT - FIRST_EVENT
};

struct season_job {
    struct race_view *view;
    struct store *store;
    unsigned load;
    struct season season;
    struct season_table table;
    struct error problem;
};

static void score(void *context)
{
    struct season_job *job = context;
    if (!season_table_load(job->store, &job->season, &job->table, &job->problem))
        season_table_free(&job->table);
    store_close(job->store);
}

static void on_scored(void *context)
{
    struct season_job *job = context;
    struct seasons_view *seasons = &job->view->seasons;
    if (job->load == seasons->loads) {
        seasons->table = job->table;
        seasons->problem = job->problem;
        seasons->is_loading = false;
        job->view->app->changed |= TOPIC_RACE;
    } else {
        season_table_free(&job->table);
    }
    free(job);
}

static void load_if_stale(struct race_view *view)
{
    struct seasons_view *seasons = &view->seasons;
    if (!seasons->is_stale)
        return;
    const size_t known = seasons->list.count;
    free(seasons->list.seasons);
    season_table_free(&seasons->table);
    seasons->is_stale = seasons->is_loading = false;
    seasons->problem.text[0] = '\0';
    seasons->loads++;
    if (!season_list_load(view->app->store, &seasons->list, &seasons->problem) ||
        seasons->list.count == 0)
        return;
    if (seasons->list.count != known || seasons->current >= known)
        seasons->current = seasons->list.count - 1;

    struct store *store = store_open_beside(view->app->store, &seasons->problem);
    if (!store)
        return;
    struct season_job *job = xcalloc(1, sizeof *job);
    *job = (struct season_job){.view = view,
                               .store = store,
                               .load = seasons->loads,
                               .season = seasons->list.seasons[seasons->current]};
    seasons->is_loading = true;
    app_run_job(view->app, score, on_scored, job);
}

struct season_rows {
    const struct season_row *shown[ROSTER_LIMIT];
    size_t count, class_count, first_event;
    const char *class_name;
};

static void gather(struct race_view *view, struct season_rows *rows)
{
    const struct season_table *table = &view->seasons.table;
    const size_t events = table->season.meeting_count;
    *rows = (struct season_rows){.class_name = "",
                                 .first_event =
                                     events > EVENT_COLUMN_LIMIT ? events - EVENT_COLUMN_LIMIT : 0};
    for (size_t first = 0; first < table->row_count; first += season_class_size(table, first))
        rows->class_count++;
    if (rows->class_count == 0)
        return;
    view->class_on_view %= rows->class_count;
    size_t first = 0;
    for (size_t i = 0; i < view->class_on_view; i++)
        first += season_class_size(table, first);
    rows->class_name = table->rows[first].driver.class_name;
    for (size_t i = first, end = first + season_class_size(table, first);
         i < end && rows->count < ROSTER_LIMIT; i++)
        if (race_entrant_matches(&table->rows[i].driver, "", view->filter))
            rows->shown[rows->count++] = &table->rows[i];
}

static void fill(const void *context, size_t index, size_t column, struct cell *cell)
{
    const struct season_rows *rows = context;
    const struct season_row *row = rows->shown[index];
    if (column == DRIVER) {
        cell_format(cell, "%s", row->driver.name);
    } else if (column < FIRST_EVENT) {
        cell_format(cell, "%d", column == PLACE ? row->position : row->total);
        cell->style = STYLE_STRONG;
    } else {
        const size_t event = rows->first_event + column - FIRST_EVENT;
        season_points_text(cell->text, row, event);
        cell->style = row->is_dropped[event] ? STYLE_FAINT : STYLE_PLAIN;
    }
}

/* On a narrow screen the earliest events give way. */
static void draw_table(struct race_view *view, struct area area)
{
    const struct season_table *table = &view->seasons.table;
    struct season_rows rows;
    char text[SEASON_TEXT_SIZE], titles[EVENT_COLUMN_LIMIT][TIME_TEXT_SIZE];
    gather(view, &rows);
    race_draw_class_heading(&area, table->season.name, rows.class_name, view->class_on_view,
                            rows.class_count, season_describe(text, table));
    struct column columns[TABLE_COLUMN_LIMIT] = {[PLACE] = {"Pos", 3, 0, true, 0},
                                                 [DRIVER] = {"Driver", 14, 30, false, 0},
                                                 [POINTS] = {"Points", 6, 0, true, 0}};
    const size_t count = table->season.meeting_count - rows.first_event;
    for (size_t i = 0; i < count; i++)
        columns[FIRST_EVENT + i] = (struct column){
            format_date(titles[i], "%d %b", table->rounds[rows.first_event + i].wall_us), 6, 0,
            true, (int)(count - i)};
    table_draw(
        &view->list, area,
        &(struct table_content){columns, FIRST_EVENT + count, rows.count, fill, &rows, false});
}

static void draw(void *state, struct area area)
{
    struct race_view *view = state;
    load_if_stale(view);
    if (*view->seasons.problem.text)
        advice_draw_problem(area, view->seasons.problem.text);
    else if (view->seasons.list.count == 0)
        advice_draw(area, "A season is a championship over several events, class by "
                          "class.\n\nPress I to start one with this event.");
    else if (view->seasons.is_loading)
        advice_draw(area, "The season's events are being scored.");
    else
        draw_table(view, area);
}

static bool step(void *state, enum action action)
{
    struct race_view *view = state;
    struct seasons_view *seasons = &view->seasons;
    struct season_rows rows;
    load_if_stale(view);
    if ((action == ACTION_EARLIER || action == ACTION_LATER) && seasons->list.count > 1) {
        seasons->current =
            (seasons->current + (action == ACTION_LATER ? 1 : seasons->list.count - 1)) %
            seasons->list.count;
        seasons->is_stale = true;
        return true;
    }
    gather(view, &rows);
    return race_step_class(view, rows.class_count, action) ||
           table_move(&view->list, action, rows.count);
}

static void edit_shown(void *state)
{
    struct race_view *view = state;
    race_open_season_dialog(view, &view->seasons.list.seasons[view->seasons.current]);
}

static bool accept_removal(void *context, const struct dialog *dialog, struct error *error)
{
    (void)dialog;
    struct race_view *view = context;
    view->seasons.is_stale = true;
    return season_remove(view->app->store, view->asked_id, error);
}

static void ask_to_remove(void *state)
{
    struct race_view *view = state;
    const struct season *season = &view->seasons.list.seasons[view->seasons.current];
    char question[FIELD_SIZE];
    view->asked_id = season->id;
    text_format(question, sizeof question, "Remove the season %s? Its events are kept.",
                season->name);
    shell_open_dialog(view->shell, dialog_new("Remove", question, accept_removal, view));
}

static void add_keys(void *state, struct key_list *list)
{
    static const struct key_use always[] = {
        {ACTION_INSERT, "add event", "add the open event to a season", race_add_to_season}, {0}};
    static const struct key_use for_season[] = {
        {ACTION_EXPORT, "export", "write the season as HTML, CSV or JSON", race_open_season_export},
        {ACTION_RULES, "edit", "change the season's name, events, points and dropped rounds",
         edit_shown},
        {ACTION_EARLIER, NULL, "the season before", NULL},
        {ACTION_LATER, NULL, "the season after", NULL},
        {ACTION_ERASE, NULL, "remove the season, but not its events", ask_to_remove},
        {0},
    };
    struct race_view *view = state;
    struct season_rows rows;
    load_if_stale(view);
    gather(view, &rows);
    if (rows.class_count > 1)
        key_list_add(list, race_class_keys);
    key_list_add(list, always);
    if (view->seasons.current < view->seasons.list.count)
        key_list_add(list, for_season);
}

const struct page race_season_page = {"Season", draw, add_keys, step};
