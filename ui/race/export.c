/* The dialog that writes out a race, or the whole event. */
#include "ui/race/view.h"

#include "src/base/clock.h"
#include "src/device/race/backlog.h"
#include "src/store/club.h"
#include "src/store/export_file.h"
#include "src/store/results.h"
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
    struct stored_race *races;
    size_t race_count;
};

static void add_race(struct results_order *order, const struct club *club, int64_t id)
{
    const struct stored_race *stored = backlog_find_race(club, id);
    struct stored_race *race = &order->races[order->race_count++];
    if (stored && !races_is_saved(stored))
        *race = races_duplicate(stored);
    id = backlog_current_id(club, id);
    race->id = id_is_stored(id) ? id : 0;
}

static bool gather_races(struct results_order *order, struct error *error)
{
    for (size_t i = 0; i < order->race_count; i++) {
        struct stored_race *race = &order->races[i];
        if (race->race)
            race_rescore(race->race);
        else if (!races_load(order->store, race->id, race, error))
            return false;
    }
    return true;
}

static char *write_results(void *context, const char *folder, struct error *error)
{
    struct results_order *order = context;
    const struct meeting *meeting = order->meeting;
    struct buffer contents = {0};
    char date[TIME_TEXT_SIZE], title[RULE_TEXT_SIZE], stem[FIELD_SIZE];
    if (!gather_races(order, error))
        return NULL;
    if (meeting) {
        text_format(stem, sizeof stem, "%s %s", format_date(date, "%Y-%m-%d", meeting->wall_us),
                    meeting->format.name);
        results_write_meeting(&contents, order->store, meeting, order->format, error); /*TODO*/
    } else {
        text_format(stem, sizeof stem, "%s %s%s",
                    format_date(date, "%Y-%m-%d %H%M", order->races->started_wall_us),
                    race_title(title, order->races), order->format == RESULTS_LAPS ? " laps" : "");
        results_write_race(&contents, order->races, order->format);
    }
    char *path = export_file_add(folder, stem, extensions[order->format], &contents, error);
    buffer_free(&contents);
    return path;
}

static void free_order(void *context)
{
    struct results_order *order = context;
    for (size_t i = 0; i < order->race_count; i++)
        race_free(order->races[i].race);
    free(order->races);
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
    const struct meeting *meeting = view->asked_id ? NULL : view->club->meeting;
    char *folder = export_read_fields(dialog, formats, &view->export, error);
    struct store *store = folder ? store_open_beside(view->hub->store, error) : NULL;
    if (!store) {
        free(folder);
        return false;
    }
    club_settle(view->club);
    struct results_order *order = xcalloc(1, sizeof *order);
    *order = (struct results_order){
        .store = store,
        .format = view->export.format,
        .meeting = meeting ? duplicate_meeting(meeting) : NULL,
        .races = xcalloc(meeting ? meeting->heat_count + 1 : 1, sizeof *order->races)};
    for (size_t i = 0; meeting && i < meeting->heat_count; i++)
        if (meeting->heats[i].state != HEAT_WAITING)
            add_race(order, view->club, meeting->heats[i].race_id);
    if (!meeting)
        add_race(order, view->club, view->asked_id);
    export_job_start(view->hub, folder,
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

void race_open_event_export(struct race_view *view)
{
    ask(view, "Export the event", 0);
}
