/* The dialog that writes out a race, or the whole event. */
#include "ui/race/view.h"

#include "src/base/clock.h"
#include "src/store/export_file.h"
#include "src/store/results.h"

/* In the order of enum results_format. */
static const char *const formats[] = {"HTML page", "CSV of the standings", "JSON",
                                      "CSV of the laps"};
static const char *const extensions[COUNT_OF(formats)] = {"html", "csv", "json", "csv"};

static bool write_results(struct race_view *view, enum results_format format, struct buffer *out,
                          char stem[static FIELD_SIZE], struct error *error)
{
    char date[TIME_TEXT_SIZE];
    char title[RULE_TEXT_SIZE];
    if (view->asked_id == 0) {
        const struct meeting *meeting = view->club->meeting;
        text_format(stem, FIELD_SIZE, "%s %s", format_date(date, "%Y-%m-%d", meeting->wall_us),
                    meeting->format.name);
        return results_write_meeting(out, view->hub->store, meeting, format, error);
    }
    const struct stored_race *stored =
        view->asked_id > 0 ? club_race(view->club, view->asked_id, error) : &view->timing->stored;
    if (!stored)
        return false;
    text_format(stem, FIELD_SIZE, "%s %s%s",
                format_date(date, "%Y-%m-%d %H%M", stored->started_wall_us),
                race_title(title, stored), format == RESULTS_LAPS ? " laps" : "");
    results_write_race(out, stored, format);
    return true;
}

static bool accept(void *context, const struct dialog *dialog, struct error *error)
{
    struct race_view *view = context;
    char *folder = export_read_fields(dialog, formats, &view->export);
    const enum results_format format = view->export.format;
    struct buffer contents = {0};
    char stem[FIELD_SIZE];
    char *path = write_results(view, format, &contents, stem, error)
                     ? export_file_add(folder, stem, extensions[format], &contents, error)
                     : NULL;
    const bool written = path != NULL;
    if (written)
        hub_notice(view->hub, NOTICE_INFO, "Wrote %s", path);
    free(path);
    free(folder);
    buffer_free(&contents);
    return written;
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
    /* A race that the store has refused has no id, and is all the more worth exporting. */
    ask(view, "Export the race", race_id ? race_id : -1);
}

void race_open_event_export(struct race_view *view)
{
    ask(view, "Export the event", 0);
}
