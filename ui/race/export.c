/* The dialog that writes out a race, or the whole event. */
#include "ui/race/view.h"

#include "src/base/clock.h"
#include "src/export/file.h"
#include "src/export/race/results.h"
#include "src/live/race/backlog.h"
#include "src/store/meetings.h"
#include "ui/export_job.h"

#include <string.h>

/* In the order of enum results_format. */
static const char *const formats[] = {"HTML page", "CSV of the standings", "JSON",
                                      "CSV of the laps"};
static const char *const extensions[COUNT_OF(formats)] = {"html", "csv", "json", "csv"};

/* The job reads from the store whatever is saved, and is given a duplicate of the rest. */
struct results_order {
    struct store *store;
    enum results_format format;
    struct meeting *meeting; /* NULL for one race */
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

static char *write_results(void *context, const char *folder, struct error *error)
{
    struct results_order *order = context;
    const struct meeting *meeting = order->meeting;
    struct buffer contents = {0};
    char date[TIME_TEXT_SIZE], title[RULE_TEXT_SIZE], stem[FIELD_SIZE];
    if (!race_list_load(order->store, &order->list, error))
        return NULL;
    if (meeting) {
        text_format(stem, sizeof stem, "%s %s", format_date(date, "%Y-%m-%d", meeting->wall_us),
                    meeting->format.name);
        results_write_meeting(&contents, meeting, &order->list, order->format);
    } else {
        text_format(stem, sizeof stem, "%s %s%s",
                    format_date(date, "%Y-%m-%d %H%M", order->list.races->started_wall_us),
                    race_title(title, order->list.races),
                    order->format == RESULTS_LAPS ? " laps" : "");
        results_write_race(&contents, order->list.races, order->format);
    }
    char *path = export_file_add(folder, stem, extensions[order->format], &contents, error);
    buffer_free(&contents);
    return path;
}

static void free_order(void *context)
{
    struct results_order *order = context;
    race_list_free(&order->list);
    meeting_free(order->meeting);
    store_close(order->store);
    free(order);
}

static void *duplicate(const void *items, size_t count, size_t size)
{
    void *twin = xcalloc(count + 1, size);
    return count > 0 ? memcpy(twin, items, count * size) : twin;
}

static struct meeting *duplicate_meeting(const struct meeting *meeting)
{
    struct meeting *twin = duplicate(meeting, 1, sizeof *meeting);
    twin->id = id_is_stored(meeting->id) ? meeting->id : 0;
    twin->participants =
        duplicate(meeting->participants, meeting->participant_count, sizeof *meeting->participants);
    twin->heats = duplicate(meeting->heats, meeting->heat_count, sizeof *meeting->heats);
    return twin;
}

static bool accept(void *context, const struct dialog *dialog, struct error *error)
{
    struct race_view *view = context;
    const struct meeting *meeting = view->asked_id ? NULL : view->control->meeting;
    char *folder = export_read_fields(dialog, formats, &view->export, error);
    struct store *store = folder ? store_open_beside(view->app->store, error) : NULL;
    if (!store) {
        free(folder);
        return false;
    }
    control_settle(view->control);
    struct results_order *order = xcalloc(1, sizeof *order);
    order->store = store;
    order->format = view->export.format;
    if (meeting) {
        order->meeting = duplicate_meeting(meeting);
        order->list = meeting_races(meeting);
    } else {
        order->list = (struct race_list){xcalloc(1, sizeof *order->list.races), 1};
        order->list.races->id = view->asked_id;
    }
    for (size_t i = 0; i < order->list.count; i++)
        duplicate_if_unsaved(&order->list.races[i], view->control);
    export_job_start(view->app, folder,
                     (struct export_job){write_results, free_order, order, NULL});
    return true;
}

static void ask(struct race_view *view, const char *title, int64_t race_id)
{
    struct dialog *dialog = dialog_new(title, "", accept, view);
    view->asked_id = race_id;
    export_add_fields(
        dialog,
        &(struct export_offer){formats, 0, race_id != 0 ? COUNT_OF(formats) : RESULTS_LAPS,
                               "The HTML page has the lap charts, and needs no network."},
        &view->export);
    shell_open_dialog(view->shell, dialog);
}

void race_open_export(struct race_view *view, int64_t race_id)
{
    ask(view, "Export the race", race_id);
}

void race_open_meeting_export(struct race_view *view)
{
    ask(view, "Export the event", 0);
}
