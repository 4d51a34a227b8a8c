/* The Range pane's dialogs about the day's shots: filtering, correcting and exporting. */
#include "ui/range/view.h"

#include "src/store/export_file.h"
#include "src/store/shot_export.h"
#include "ui/widgets/filter.h"

enum {
    AS_CSV,
    AS_JSON
};

static const char *const formats[] = {
    [AS_CSV] = "CSV of the shots", [AS_JSON] = "JSON of the shots"};

void range_ask_filter(struct range_view *view)
{
    shell_open_dialog(view->shell, filter_dialog(view->filter, "A player, a club or a shape."));
}

void range_add_club_field(struct dialog *dialog, const struct golf_club *club)
{
    struct field *field = dialog_add_text(dialog, "Club", club->name);
    field->hint = "Choose one, or type dr, 3w, 4h, 7i, pw, 56, pt.";
    for (size_t i = 0; i < GOLF_CLUB_COUNT; i++)
        field_add_choice(field, golf_clubs[i].name);
}

/* The shot is found by its id, as others may have come in while the dialog was open. */
static bool accept_shot_club(void *context, const struct dialog *dialog, struct error *error)
{
    const struct range_view *view = context;
    const struct golf_shots *shots = range_shots(view->range);
    const char *club = dialog->fields[0].value;
    if (!settings_check(view->hub->settings, "club", club, error))
        return false;
    for (size_t i = 0; i < shots->count; i++)
        if (shots->items[i].id != 0 && shots->items[i].id == view->edited_id)
            return range_set_club(view->range, i, golf_club_find(club), error);
    return fail_with(error, "That shot is not among the stored ones on view.");
}

void range_ask_shot_club(struct range_view *view)
{
    const struct golf_shot *shot = range_view_selected(view);
    char title[FIELD_SIZE];
    if (!shot || shot->reading == READING_NONE)
        return;
    view->edited_id = shot->id;
    struct dialog *dialog = dialog_new(text_format(title, sizeof title, "Shot %d", shot->number),
                                       "", accept_shot_club, view);
    range_add_club_field(dialog, shot->club);
    shell_open_dialog(view->shell, dialog);
}

static bool accept_export(void *context, const struct dialog *dialog, struct error *error)
{
    struct range_view *view = context;
    const struct golf_shots *shots = range_shots(view->range);
    char *folder = export_read_fields(dialog, formats, &view->export);
    const bool as_csv = view->export.format == AS_CSV;
    struct buffer contents = {0};
    char stem[FIELD_SIZE];
    const size_t count = (as_csv ? shots_write_csv : shots_write_json)(&contents, shots);
    char *path = NULL;
    if (count == 0)
        error_set(error, "This day has no shots to export.");
    else
        path = export_file_add(folder,
                               text_format(stem, sizeof stem, "shots-%s", range_day(view->range)),
                               as_csv ? "csv" : "json", &contents, error);
    const bool written = path != NULL;
    if (written)
        hub_notice(view->hub, NOTICE_INFO, "Wrote %zu shot%s to %s", count, plural(count), path);
    free(path);
    free(folder);
    buffer_free(&contents);
    return written;
}

void range_ask_export(struct range_view *view)
{
    static const struct export_offer offer = {
        formats, 0, COUNT_OF(formats),
        "The CSV has FS Golf's columns, and only the shots that count."};
    struct dialog *dialog = dialog_new("Export the day", "", accept_export, view);
    export_add_fields(dialog, &offer, &view->export);
    shell_open_dialog(view->shell, dialog);
}
