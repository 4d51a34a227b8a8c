/* The Results and Records pages: every stored race, and each track's fastest laps. */
#include "ui/race/view.h"

#include "src/base/clock.h"

struct history_rows {
    const struct race_history *history;
    size_t *shown; /* for free() */
    size_t count;
};

static const char *title_of(const char *device)
{
    return driver_named(device) ? driver_named(device)->title : device;
}

static void fill_race(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct history_rows *rows = context;
    const struct race_summary *race = &rows->history->races[rows->shown[row]];
    if (column == 0 || column == 4 || column == 6)
        cell_format(cell, "%d",
                    (const int[]){[0] = (int)race->id, [4] = race->cars, [6] = race->laps}[column]);
    else if (column == 1)
        format_date(cell->text, DATE_FOR_PEOPLE, race->started_wall_us);
    else if (column == 2 || column == 3)
        cell_format(cell, "%s", column == 2 ? title_of(race->device) : race->title);
    else if (column == 5)
        cell_format(cell, "%s", race->was_aborted ? "(aborted)" : race->winner);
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

static void draw(struct race_view *view, struct area area)
{
    struct history_rows rows;
    const struct table_content content = gather(view, &rows);
    if (rows.count > 0)
        table_draw(&view->list, area, &content);
    else if (*view->filter)
        advice_draw(area, FILTER_LEAVES_NOTHING);
    else
        advice_draw(area, view->page == PAGE_RESULTS
                              ? "Every race is kept, and listed here."
                              : "The fastest lap of each track and class shows here. Name the "
                                "track in the rules, with r in the Race view.");
    free(rows.shown);
}

static bool handle(struct race_view *view, enum action action)
{
    struct history_rows rows;
    gather(view, &rows);
    int64_t id = 0;
    if (view->list.cursor < rows.count)
        id = view->page == PAGE_RESULTS
                 ? view->history.races[rows.shown[view->list.cursor]].id
                 : view->history.records[rows.shown[view->list.cursor]].race_id;
    free(rows.shown);
    struct error why;
    if (id == 0 || (action != ACTION_OPEN && action != ACTION_EXPORT))
        return table_move(&view->list, action, rows.count);
    if (!club_race(view->club, id, &why))
        hub_notice(view->hub, NOTICE_WARNING, "%s", why.text);
    else if (action == ACTION_OPEN)
        race_open_past(view, id);
    else
        race_open_export(view, id);
    return true;
}

static void add_keys(const struct race_view *view, struct key_list *list)
{
    (void)view;
    static const struct key_use uses[] = {
        {ACTION_OPEN, "open", "open the race, to read or correct it"},
        {ACTION_EXPORT, "export", "write the race as HTML, CSV or JSON"},
        {0},
    };
    key_list_add(list, uses);
}

const struct race_page race_results_page = {"Results", draw, handle, add_keys};
const struct race_page race_records_page = {"Records", draw, handle, add_keys};
