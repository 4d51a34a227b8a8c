/* The dialog that writes out a race, the whole event or a season. */
#include "ui/race/view.h"

#include "src/base/clock.h"
#include "src/export/race/results.h"
#include "src/live/race/backlog.h"
#include "src/store/meetings.h"

#include <string.h>

/* In the order of enum results_format. */
static const struct export_form forms[] = {{"HTML page", "html"},
                                           {"CSV of the standings", "csv"},
                                           {"JSON", "json"},
                                           {"CSV of the laps", "csv"}};

/* The job reads from the store whatever is saved, and is given a duplicate of the rest. */
struct results_order {
    struct race_control *control; /* only until it is prepared */
    int64_t race_id;              /* 0 for the meeting */
    struct meeting *meeting;      /* NULL for one race */
    struct race_list list;
};

static void duplicate_if_unsaved(struct stored_race *wanted, const struct race_control *control)
{
    const int64_t id = backlog_current_id(control, wanted->id);
    const struct stored_race *stored = backlog_find_race(control, id);
    if (stored && !races_is_saved(stored))
        *wanted = races_duplicate(stored);
    wanted->id = id_is_stored(id) ? id : 0;
}

static bool write_results(void *context, struct export *export, struct error *error)
{
    struct results_order *order = context;
    const struct meeting *meeting = order->meeting;
    char date[TIME_TEXT_SIZE], title[RULE_TEXT_SIZE];
    if (!race_list_load(export->store, &order->list, error))
        return false;
    if (meeting) {
        text_format(export->stem, sizeof export->stem, "%s %s",
                    format_date(date, "%Y-%m-%d", meeting->wall_us), meeting->plan.name);
        results_write_meeting(&export->contents, meeting, &order->list, export->format);
    } else {
        text_format(export->stem, sizeof export->stem, "%s %s%s",
                    format_date(date, "%Y-%m-%d %H%M", order->list.races->started_wall_us),
                    race_title(title, order->list.races),
                    export->format == RESULTS_LAPS ? " laps" : "");
        results_write_race(&export->contents, order->list.races, export->format);
    }
    return true;
}

static void free_order(void *context)
{
    struct results_order *order = context;
    race_list_free(&order->list);
    meeting_free(order->meeting);
    free(order);
}

static bool prepare(void *context, struct export *export, const struct dialog *dialog,
                    struct error *error)
{
    (void)dialog, (void)error;
    struct results_order *order = context;
    struct race_control *control = order->control;
    control_settle(control);
    if (order->race_id == 0) {
        order->meeting = meeting_duplicate(control->meeting);
        order->meeting->id = id_is_stored(order->meeting->id) ? order->meeting->id : 0;
        order->list = meeting_races(control->meeting);
    } else {
        order->list = (struct race_list){xcalloc(1, sizeof *order->list.races), 1};
        order->list.races->id = order->race_id;
    }
    for (size_t i = 0; i < order->list.count; i++)
        duplicate_if_unsaved(&order->list.races[i], control);
    export->reads_store = true;
    return true;
}

void race_open_export(struct race_view *view, int64_t race_id)
{
    static const struct exporter exporter = {forms, prepare, write_results, free_order};
    const struct export_offer offer = {
        .title = race_id ? "Export the race" : "Export the event",
        .hint = "The HTML page has the lap charts, and needs no network.",
        .end = race_id ? COUNT_OF(forms) : RESULTS_LAPS,
        .last = &view->export};
    struct results_order *order = xcalloc(1, sizeof *order);
    *order = (struct results_order){.control = view->control, .race_id = race_id};
    shell_open_dialog(view->shell, export_dialog(view->app, &exporter, &offer, order));
}

void race_export_shown(void *state)
{
    race_open_export(state, race_shown(state)->id);
}

void race_open_meeting_export(void *state)
{
    race_open_export(state, 0);
}

static bool prepare_season(void *season, struct export *export, const struct dialog *dialog,
                           struct error *error)
{
    (void)season, (void)dialog, (void)error;
    export->reads_store = true;
    return true;
}

static bool write_season(void *season, struct export *export, struct error *error)
{
    struct season_table table;
    const bool ok = season_table_load(export->store, season, &table, error);
    text_copy(export->stem, sizeof export->stem, table.season.name);
    if (ok)
        results_write_season(&export->contents, &table, export->format);
    season_table_free(&table);
    return ok;
}

void race_open_season_export(void *state)
{
    static const struct exporter exporter = {forms, prepare_season, write_season, free};
    struct race_view *view = state;
    const struct export_offer offer = {
        .title = "Export the season", .end = RESULTS_LAPS, .last = &view->export};
    struct season *season =
        xduplicate(&view->seasons.list.seasons[view->seasons.current], 1, sizeof *season);
    shell_open_dialog(view->shell, export_dialog(view->app, &exporter, &offer, season));
}
