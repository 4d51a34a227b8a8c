/* The Results and Records pages: every stored race, and each track's fastest laps. */
#include "ui/race/view.h"

#include "src/base/clock.h"
#include "src/device/drivers.h"
#include "src/live/race/backlog.h"

/* A race with more entries is loaded off the loop. */
enum {
    QUICK_ENTRIES = 5000
};

struct history_rows {
    const struct race_history *history;
    size_t *shown; /* for free() */
    size_t count;
};

static const char *title_of(const char *device)
{
    return driver_named(device) ? driver_named(device)->title : device;
}

static const char *outcome_of(const struct race_summary *race)
{
    if (race->was_aborted)
        return "(aborted)";
    return race->is_replaced ? "(replaced)" : race->winner;
}

static void fill_race(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct history_rows *rows = context;
    const struct race_summary *race = &rows->history->races[rows->shown[row]];
    cell->style = race->is_replaced ? STYLE_FAINT : STYLE_PLAIN;
    if (column == 0 && !id_is_stored(race->id))
        cell_format(cell, "-");
    else if (column == 0 || column == 4 || column == 6)
        cell_format(cell, "%d",
                    (const int[]){[0] = (int)race->id, [4] = race->cars, [6] = race->laps}[column]);
    else if (column == 1)
        format_date(cell->text, DATE_FOR_PEOPLE, race->started_wall_us);
    else if (column == 2 || column == 3)
        cell_format(cell, "%s", column == 2 ? title_of(race->device) : race->title);
    else if (column == 5)
        cell_format(cell, "%s%s", outcome_of(race),
                    race->has_marks && !race->is_replaced ? "?" : "");
    else if (race->best_us != NO_TIME)
        format_duration(cell->text, race->best_us, 3);
}

static void fill_record(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct history_rows *rows = context;
    const struct track_record *record = &rows->history->records[rows->shown[row]];
    if (column == 0) {
        cell_format(cell, "%s", *record->track ? record->track : title_of(record->device));
    } else if (column == 1 || column == 3) {
        cell_format(cell, "%s", column == 1 ? record->class_name : record->driver);
    } else if (column == 2) {
        format_duration(cell->text, record->lap_us, 3);
        cell->style = STYLE_RECORD;
    } else {
        format_date(cell->text, DATE_FOR_PEOPLE, record->wall_us);
    }
}

static const struct column race_columns[] = {
    {"No.", 4, 0, true, 3},     {"Start", 16, 0, false, 0}, {"Counter", 9, 0, false, 5},
    {"Race", 20, 40, false, 0}, {"Cars", 4, 0, true, 4},    {"First", 12, 30, false, 0},
    {"Laps", 4, 0, true, 2},    {"Best", 8, 0, true, 1}};

static const struct column record_columns[] = {{"Track", 12, 30, false, 0},
                                               {"Class", 8, 20, false, 0},
                                               {"Lap", 9, 0, true, 0},
                                               {"Driver", 14, 30, false, 0},
                                               {"Set", 16, 0, false, 1}};

static struct table_content gather(const struct race_view *view, struct history_rows *rows)
{
    const bool is_races = view->page == PAGE_RESULTS;
    const size_t all = is_races ? view->history.race_count : view->history.record_count;
    struct table_content content = {.columns = is_races ? race_columns : record_columns,
                                    .column_count = is_races ? COUNT_OF(race_columns)
                                                             : COUNT_OF(record_columns),
                                    .fill = is_races ? fill_race : fill_record,
                                    .context = rows};
    *rows = (struct history_rows){&view->history, xcalloc(all + 1, sizeof(size_t)), 0};
    for (size_t i = 0; i < all; i++) {
        char words[4 * CELL_SIZE] = "";
        rows->shown[rows->count] = i;
        for (size_t column = 0; *view->filter && column < content.column_count; column++) {
            struct cell cell = {0};
            content.fill(rows, rows->count, column, &cell);
            text_append(words, sizeof words, " %s", cell.text);
        }
        rows->count += text_matches(words, view->filter);
    }
    content.row_count = rows->count;
    return content;
}

struct history_job {
    struct race_view *view;
    struct store *store;
    unsigned load;
    struct race_history history;
    int64_t race_id;
    struct stored_race race;
    struct error problem;
};

/* NULL, with a warning, on failure. */
static struct history_job *new_job(struct race_view *view)
{
    struct error why;
    struct store *store = store_open_beside(view->app->store, &why);
    if (!store) {
        app_notice(view->app, NOTICE_WARNING, "%s", why.text);
        return NULL;
    }
    struct history_job *job = xcalloc(1, sizeof *job);
    job->view = view;
    job->store = store;
    job->load = view->history_loads;
    return job;
}

static void end_job(struct history_job *job)
{
    if (*job->problem.text)
        app_notice(job->view->app, NOTICE_WARNING, "%s", job->problem.text);
    job->view->app->changed |= TOPIC_RACE;
    race_history_free(&job->history);
    race_free(job->race.race);
    free(job);
}

static void add_races_in_memory(struct race_history *history, const struct race_control *control)
{
    const struct stored_race *stored;
    for (size_t i = 0; (stored = backlog_race_at(control, i)); i++)
        race_history_add(history, stored);
    /* The store says so of the others. */
    for (size_t i = 0; i < history->race_count && control->meeting; i++) {
        stored = backlog_find_race(control, history->races[i].id);
        const struct heat *heat = heat_of(control, stored);
        history->races[i].is_replaced =
            stored->meeting == control->meeting->id && (!heat || heat->race_id > stored->id);
    }
}

static void score_uncached(void *context)
{
    struct history_job *job = context;
    race_history_load(job->store, &job->history, &job->problem);
    store_close(job->store);
}

static void on_scored(void *context)
{
    struct history_job *job = context;
    struct race_view *view = job->view;
    if (job->load == view->history_loads) {
        const struct race_history shown = view->history;
        view->history = job->history;
        view->history.uncached_count = 0;
        job->history = shown;
    }
    end_job(job);
}

static void load_if_stale(struct race_view *view)
{
    struct error why;
    if (!view->history_is_stale)
        return;
    view->history_is_stale = false;
    view->history_loads++;
    /* Another pitwall may have added to the one that was open. */
    backlog_close_race(view->control);
    race_history_free(&view->history);
    add_races_in_memory(&view->history, view->control);
    if (!race_history_load_cached(view->app->store, &view->history, &why))
        app_notice(view->app, NOTICE_WARNING, "%s", why.text);
    struct history_job *job = view->history.uncached_count > 0 ? new_job(view) : NULL;
    if (job) {
        add_races_in_memory(&job->history, view->control);
        app_run_job(view->app, score_uncached, on_scored, job);
    }
}

static void load_race(void *context)
{
    struct history_job *job = context;
    races_load(job->store, job->race_id, &job->race, &job->problem);
    store_close(job->store);
}

static void on_race_loaded(void *context)
{
    struct history_job *job = context;
    struct race_view *view = job->view;
    if (job->race.race && job->load == view->history_loads &&
        (view->page == PAGE_RESULTS || view->page == PAGE_RECORDS)) {
        if (!backlog_find_race(view->control, job->race_id))
            backlog_open_race(view->control, &job->race);
        race_open_past(view, job->race_id);
    }
    end_job(job);
}

static bool is_long(const struct race_view *view, int64_t id)
{
    for (size_t i = 0; i < view->history.race_count; i++)
        if (view->history.races[i].id == id)
            return view->history.races[i].entries > QUICK_ENTRIES;
    return false;
}

static void open_race(struct race_view *view, int64_t id)
{
    struct error why;
    if (is_long(view, id) && !backlog_find_race(view->control, id)) {
        struct history_job *job = new_job(view);
        if (job) {
            job->race_id = id;
            app_run_job(view->app, load_race, on_race_loaded, job);
        }
    } else if (control_race(view->control, id, &why)) {
        race_open_past(view, id);
    } else {
        app_notice(view->app, NOTICE_WARNING, "%s", why.text);
    }
}

static void draw(void *state, struct area area)
{
    struct race_view *view = state;
    struct history_rows rows;
    load_if_stale(view);
    const struct table_content content = gather(view, &rows);
    if (rows.count > 0)
        table_draw(&view->list, area, &content);
    else if (view->history.uncached_count > 0)
        advice_draw(area, "The stored races are being scored.");
    else if (*view->filter)
        advice_draw(area, FILTER_LEAVES_NOTHING);
    else
        advice_draw(area, view->page == PAGE_RESULTS
                              ? "Every race is kept, and listed here."
                              : "The fastest lap of each track and class shows here. Name the "
                                "track in the rules, with r in the Race view.");
    free(rows.shown);
}

/* 0 if there is none. */
static int64_t selected_race(struct race_view *view, size_t *row_count)
{
    struct history_rows rows;
    load_if_stale(view);
    gather(view, &rows);
    int64_t id = 0;
    if (view->list.cursor < rows.count)
        id = view->page == PAGE_RESULTS
                 ? view->history.races[rows.shown[view->list.cursor]].id
                 : view->history.records[rows.shown[view->list.cursor]].race_id;
    free(rows.shown);
    *row_count = rows.count;
    return backlog_current_id(view->control, id);
}

static bool step(void *state, enum action action)
{
    struct race_view *view = state;
    size_t row_count;
    selected_race(view, &row_count);
    return table_move(&view->list, action, row_count);
}

static void open_selected(void *state)
{
    const int64_t id = selected_race(state, &(size_t){0});
    if (id != 0)
        open_race(state, id);
}

static void export_selected(void *state)
{
    const int64_t id = selected_race(state, &(size_t){0});
    if (id != 0)
        race_open_export(state, id);
}

static void add_keys(void *state, struct key_list *list)
{
    (void)state;
    static const struct key_use uses[] = {
        {ACTION_OPEN, "open", "open the race, to read or correct it", open_selected},
        {ACTION_EXPORT, "export", "write the race as HTML, CSV or JSON", export_selected},
        {0},
    };
    key_list_add(list, uses);
}

const struct page race_results_page = {"Results", draw, add_keys, step};
const struct page race_records_page = {"Records", draw, add_keys, step};
