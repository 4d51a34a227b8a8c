/* The Range pane's dialogs about the day's shots: filtering, correcting and exporting. */
#include "ui/range/view.h"

#include "src/export/file.h"
#include "src/export/golf/shots.h"
#include "src/store/shots.h"
#include "ui/export_job.h"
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

/* The shot is looked for, as others may have come in while the dialog was open. */
static bool accept_shot_club(void *context, const struct dialog *dialog, struct error *error)
{
    const struct range_view *view = context;
    const struct golf_shots *shots = range_shots(view->range);
    const char *club = dialog->fields[0].value;
    if (!settings_check(view->app->settings, "club", club, error))
        return false;
    for (size_t i = 0; i < shots->count; i++)
        if (shots->items[i].wall_us == view->edited_us &&
            (!view->edited_id || shots->items[i].id == view->edited_id)) {
            range_set_club(view->range, i, golf_club_find(club));
            return true;
        }
    return fail_with(error, "That shot is no longer on view.");
}

void range_ask_shot_club(struct range_view *view)
{
    const struct golf_shot *shot = range_view_selected(view);
    char title[FIELD_SIZE];
    if (!shot || shot->reading == READING_NONE)
        return;
    view->edited_id = shot->id;
    view->edited_us = shot->wall_us;
    struct dialog *dialog = dialog_new(text_format(title, sizeof title, "Shot %d", shot->number),
                                       "", accept_shot_club, view);
    range_add_club_field(dialog, shot->club);
    shell_open_dialog(view->shell, dialog);
}

/* The job reads the day from the store, unless that lacks some of it. */
struct shots_order {
    struct store *store;
    enum golf_ground ground;
    struct golf_shots shots;
    char day[TIME_TEXT_SIZE];
    bool as_csv;
    size_t written;
};

static char *write_shots(void *context, const char *folder, struct error *error)
{
    struct shots_order *order = context;
    struct buffer contents = {0};
    char stem[FIELD_SIZE];
    char *path = NULL;
    if (order->store && !shots_load(order->store, order->day, order->ground, &order->shots, error))
        return NULL;
    text_format(stem, sizeof stem, "shots-%s", order->day);
    order->written = (order->as_csv ? shots_write_csv : shots_write_json)(&contents, &order->shots);
    if (order->written == 0)
        error_set(error, "this day has no shots to export");
    else
        path = export_file_add(folder, stem, order->as_csv ? "csv" : "json", &contents, error);
    buffer_free(&contents);
    return path;
}

static void count_shots(const void *order, char *out, size_t size)
{
    const size_t count = ((const struct shots_order *)order)->written;
    text_format(out, size, "%zu shot%s", count, plural(count));
}

static void free_order(void *context)
{
    struct shots_order *order = context;
    store_close(order->store);
    golf_shots_free(&order->shots);
    free(order);
}

static bool accept_export(void *context, const struct dialog *dialog, struct error *error)
{
    struct range_view *view = context;
    const struct golf_shots *shots = range_shots(view->range);
    if (shots->count == 0)
        return fail_with(error, "This day has no shots to export.");
    char *folder = export_read_fields(dialog, formats, &view->export, error);
    if (!folder)
        return false;
    struct shots_order *order = xcalloc(1, sizeof *order);
    order->as_csv = view->export.format == AS_CSV;
    order->ground = range_choices(view->range)->ground;
    text_copy(order->day, sizeof order->day, range_day(view->range));
    if (range_unsaved(view->range) == 0)
        order->store = store_open_beside(view->app->store, NULL);
    for (size_t i = 0; !order->store && i < shots->count; i++)
        golf_shots_add(&order->shots, &shots->items[i]);
    export_job_start(view->app, folder,
                     (struct export_job){write_shots, free_order, order, count_shots});
    return true;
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
