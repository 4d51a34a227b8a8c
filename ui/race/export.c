/* The dialog that writes out a race, or the whole event. */
#include "ui/race/view.h"

#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/store/export_file.h"
#include "src/store/results.h"

#include <string.h>

static const char *const formats[] = {"html", "csv", "json", "laps", NULL};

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
    const enum results_format format = (enum results_format)field_choice(&dialog->fields[0]);
    struct buffer contents = {0};
    char stem[FIELD_SIZE];
    char *folder = path_expand(*dialog->fields[1].value ? dialog->fields[1].value : ".");
    if (strlen(folder) > 1 && folder[strlen(folder) - 1] == '/')
        folder[strlen(folder) - 1] = '\0';
    char *path =
        write_results(view, format, &contents, stem, error)
            ? export_file_add(folder, stem, format == RESULTS_LAPS ? "csv" : formats[format],
                              &contents, error)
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
    struct field *format =
        dialog_add_choice(dialog, "Format", (const char *const[]){NULL}, formats[0]);
    for (size_t i = 0; formats[i] && (race_id != 0 || i != RESULTS_LAPS); i++)
        field_add_choice(format, formats[i]);
    format->hint = "The HTML page has the lap charts, and needs no network.";
    dialog_add_text(dialog, "Folder", "~/")->hint = "No file in it is replaced.";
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
