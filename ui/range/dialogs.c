/* The Range pane's dialogs about the day's shots: filtering, correcting and exporting. */
#include "ui/range/view.h"

#include "src/export/golf/shots.h"
#include "src/store/shots.h"
#include "ui/widgets/filter.h"

enum {
    AS_CSV,
    AS_JSON
};

static const struct export_form forms[] = {
    [AS_CSV] = {"CSV of the shots", "csv"}, [AS_JSON] = {"JSON of the shots", "json"}};

void range_ask_filter(void *state)
{
    struct range_view *view = state;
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

void range_ask_shot_club(void *state)
{
    struct range_view *view = state;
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
    const struct range *range; /* only until it is prepared */
    enum golf_ground ground;
    struct golf_shots shots;
    char day[TIME_TEXT_SIZE];
};

static bool prepare(void *context, struct export *export, const struct dialog *dialog,
                    struct error *error)
{
    (void)dialog;
    struct shots_order *order = context;
    const struct golf_shots *shots = range_shots(order->range);
    if (shots->count == 0)
        return fail_with(error, "This day has no shots to export.");
    order->ground = range_choices(order->range)->ground;
    text_copy(order->day, sizeof order->day, range_day(order->range));
    export->reads_store = range_unsaved(order->range) == 0;
    for (size_t i = 0; !export->reads_store && i < shots->count; i++)
        golf_shots_add(&order->shots, &shots->items[i]);
    return true;
}

static bool write_shots(void *context, struct export *export, struct error *error)
{
    struct shots_order *order = context;
    if (export->store &&
        !shots_load(export->store, order->day, order->ground, &order->shots, error))
        return false;
    const size_t count = (export->format == AS_CSV ? shots_write_csv : shots_write_json)(
        &export->contents, &order->shots);
    text_format(export->stem, sizeof export->stem, "shots-%s", order->day);
    text_format(export->summary, sizeof export->summary, "%zu shot%s", count, plural(count));
    return count > 0 || fail_with(error, "this day has no shots to export");
}

static void free_order(void *context)
{
    struct shots_order *order = context;
    golf_shots_free(&order->shots);
    free(order);
}

void range_ask_export(void *state)
{
    static const struct exporter exporter = {forms, prepare, write_shots, free_order};
    struct range_view *view = state;
    const struct export_offer offer = {
        .title = "Export the day",
        .hint = "The CSV has FS Golf's columns, and only the shots that count.",
        .end = COUNT_OF(forms),
        .last = &view->export};
    struct shots_order *order = xcalloc(1, sizeof *order);
    order->range = view->range;
    shell_open_dialog(view->shell, export_dialog(view->app, &exporter, &offer, order));
}
