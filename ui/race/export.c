/* The dialog that writes out a race, or the whole event. */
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
                    format_date(date, "%Y-%m-%d", meeting->wall_us), meeting->format.name);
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

static bool prepare(void *context, struct export *export, const struct dialog *dialog,
                    struct error *error)
{
    (void)dialog, (void)error;
    struct results_order *order = context;
    struct race_control *control = order->control;
    control_settle(control);
    if (order->race_id == 0) {
        order->meeting = duplicate_meeting(control->meeting);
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
