/* The Blast pane's dialogs about what is shown: the filter, the order, the limits, and an
 * event's distance and charge. */
#include "ui/blast/view.h"

#include "src/base/files.h"
#include "src/live/remember.h"
#include "src/settings/blast.h"

static bool accept_filter(void *context, const struct dialog *dialog, struct error *error)
{
    struct blast_view *view = context;
    char values[FILTER_FIELDS][FIELD_SIZE];
    for (int field = 0; field < FILTER_FIELDS; field++) {
        char typed[FIELD_SIZE];
        text_copy(values[field], FIELD_SIZE, field_text(typed, &dialog->fields[field]));
    }
    const struct filter_text text = {.words = values[FILTER_WORDS],
                                     .serial = values[FILTER_SERIAL],
                                     .since = values[FILTER_SINCE],
                                     .until = values[FILTER_UNTIL],
                                     .above = values[FILTER_ABOVE],
                                     .site = values[FILTER_SITE],
                                     .flags = field_choice(&dialog->fields[FILTER_FIELDS])};
    if (!event_filter_parse(&view->filter, &text, view->choices.units, error))
        return false;
    /* With its unit, the level keeps its meaning when the display's units change. */
    if (*values[FILTER_ABOVE])
        blast_value_text(values[FILTER_ABOVE], view->filter.least_mm_s,
                         blast_unit(BLAST_TRAN, view->choices.units));
    memcpy(view->filter_text, values, sizeof values);
    memset(view->tables, 0, sizeof view->tables);
    view->is_stale = true;
    return true;
}

void blast_ask_filter(void *state)
{
    struct blast_view *view = state;
    static const struct {
        const char *label, *hint;
    } fields[FILTER_FIELDS] = {
        [FILTER_WORDS] = {"Words", "Each must be in the serial, the kind or the project."},
        [FILTER_SERIAL] = {"Unit", "Type a serial, or choose among the known ones."},
        [FILTER_SINCE] = {"Since", "2026-04-03, 2026-04 or 2026, by the unit's clock."},
        [FILTER_UNTIL] = {"Until", "Up to the end of that day, month or year."},
        [FILTER_ABOVE] = {"PPV at least", "Such as 5mm/s or 0.2in/s. Over range always counts."},
        [FILTER_SITE] = {"Site", "Only the events of units that stood there."},
    };
    struct dialog *dialog = dialog_new("Filter", "", accept_filter, view);
    for (int field = 0; field < FILTER_FIELDS; field++)
        dialog_add_text(dialog, fields[field].label, view->filter_text[field])->hint =
            fields[field].hint;
    field_add_choice(&dialog->fields[FILTER_SERIAL], "");
    for (size_t i = 0; i < view->units.count; i++)
        field_add_choice(&dialog->fields[FILTER_SERIAL], view->units.units[i].serial);
    field_add_choice(&dialog->fields[FILTER_SITE], "");
    for (size_t i = 0; i < view->sites.count; i++)
        field_add_choice(&dialog->fields[FILTER_SITE], view->sites.items[i].name);
    dialog_add_choice(dialog, "Triggers", flag_filter_names, flag_filter_names[view->filter.flags])
        ->hint = "By the false-trigger flag.";
    shell_open_dialog(view->shell, dialog);
}

const char *const blast_order_names[] = {"Newest first", "Oldest first", "Largest first", NULL};

static bool accept_order(void *context, const struct dialog *dialog, struct error *error)
{
    (void)error;
    struct blast_view *view = context;
    view->order = field_choice(&dialog->fields[0]) % EVENT_ORDERS;
    view->page = BLAST_PAGE_EVENTS;
    view->tables[BLAST_PAGE_EVENTS] = (struct table){0};
    view->is_stale = true;
    return true;
}

void blast_ask_order(void *state)
{
    struct blast_view *view = state;
    shell_open_dialog(view->shell,
                      dialog_menu("Sort the stored events", blast_order_names, accept_order, view));
}

/* In the dialog's order, the usual ones first. */
static const struct {
    enum limit_field field;
    const char *label, *hint;
} limit_fields[LIMIT_FIELDS] = {
    {LIMIT_STANDARD, "Standard",
     "USBM RI 8507, OSMRE 30 CFR 816.67, DIN 4150-3, BS 7385-2, or only the site's limit."},
    {LIMIT_STRUCTURE, "Structure", "Picks the curve. Under usbm, sensitive means plaster on lath."},
    {LIMIT_FLAT, "Site limit",
     "A flat limit as well, such as 12.7mm/s or 0.5in/s; empty for none."},
    {LIMIT_AIR, "Air limit", "In dB(L). Empty is 133 under usbm and osmre, and otherwise none."},
    {LIMIT_DISTANCE, "Distance", "In feet, to judge by osmre's table instead of its curve."},
    {LIMIT_WARNING, "Warn from", "A PPV such as 10mm/s, or a share of the limit such as 80%."},
    {LIMIT_CURVE, "Site curve", "A curve as well, by its corners: 4Hz:12.7mm/s, 40Hz:50mm/s."},
    {LIMIT_VIBRATION, "Vibration", "Under din or bs, lasting vibration has lower limits."},
    {LIMIT_FLOOR, "Floor", "Under din, where the geophone stands."},
};

void blast_add_limit_fields(const struct blast_view *view, struct dialog *dialog,
                            const struct limit_texts *texts)
{
    for (size_t i = 0; i < LIMIT_FIELDS; i++) {
        const char *const *choices =
            settings_find(view->app->settings, limit_field_names[limit_fields[i].field])->choices;
        const char *value = texts->values[limit_fields[i].field];
        struct field *field = choices
                                  ? dialog_add_choice(dialog, limit_fields[i].label, choices, value)
                                  : dialog_add_text(dialog, limit_fields[i].label, value);
        field->hint = limit_fields[i].hint;
    }
}

bool blast_read_limit_fields(const struct field *fields, struct limit_texts *texts,
                             struct error *error)
{
    struct blast_limits limits;
    for (size_t i = 0; i < LIMIT_FIELDS; i++) {
        char typed[FIELD_SIZE];
        const char *text = field_text(typed, &fields[i]);
        if (!limit_text_check(limit_fields[i].field, text, error))
            return fail_with(error, "%s: %s", limit_fields[i].label, error->text);
        text_copy(texts->values[limit_fields[i].field], LIMIT_TEXT_SIZE, text);
    }
    if (field_choice(&fields[0]) == STANDARD_SITE && !*texts->values[LIMIT_FLAT] &&
        !*texts->values[LIMIT_CURVE])
        return fail_with(error, "Give the site's limit, such as 12.7mm/s.");
    return limit_texts_parse(&limits, texts, error);
}

static void remember_if_new(struct app *app, const char *setting, const char *value)
{
    const char *before = settings_text(app->settings, setting);
    if (strcmp(value, before ? before : "") != 0)
        app_remember(app, setting, *value ? value : NULL, NULL);
}

static bool accept_limits(void *context, const struct dialog *dialog, struct error *error)
{
    struct blast_view *view = context;
    struct limit_texts texts = {0};
    if (!blast_read_limit_fields(dialog->fields, &texts, error))
        return false;
    for (enum limit_field field = 0; field < LIMIT_FIELDS; field++)
        remember_if_new(view->app, limit_field_names[field], texts.values[field]);
    remember_if_new(view->app, "firm", dialog->fields[LIMIT_FIELDS].value);
    remember_if_new(view->app, "blast-units", dialog->fields[LIMIT_FIELDS + 1].value);
    blast_choices_read(&view->choices, view->app->settings, NULL);
    event_view_judge(&view->event_view);
    view->is_stale = true;
    return true;
}

void blast_ask_limits(void *state)
{
    struct blast_view *view = state;
    struct dialog *dialog = dialog_new(
        "Limits and units", view->sites.count > 0 ? "These limits are for events at no site." : "",
        accept_limits, view);
    blast_add_limit_fields(view, dialog, &view->choices.texts);
    dialog_add_text(dialog, "Firm", view->choices.firm)->hint = "Its name heads the reports.";
    dialog_add_choice(dialog, "Units", blast_units_names, blast_units_names[view->choices.units])
        ->hint = "mm/s and Pa, or in/s and psi.";
    shell_open_dialog(view->shell, dialog);
}

struct fired_event {
    struct blast_view *view;
    int64_t id;
};

static bool accept_firing(void *context, const struct dialog *dialog, struct error *error)
{
    const struct fired_event *event = context;
    struct firing firing = {0};
    char typed[FIELD_SIZE];
    event->view->planned_site = 0;
    return firing_set_distance(&firing, field_text(typed, &dialog->fields[0]), error) &&
           firing_set_charge(&firing, field_text(typed, &dialog->fields[1]), error) &&
           events_set_firing(event->view->app->store, event->id, firing, error);
}

static void add_figure(struct dialog *dialog, const char *label, double value,
                       const struct blast_unit *unit)
{
    char text[FIELD_SIZE] = "";
    if (value > 0)
        text_format(text, sizeof text, "%g%s", value / unit->size, unit->name);
    dialog_add_text(dialog, label, text);
}

void blast_ask_firing(void *state)
{
    struct blast_view *view = state;
    const struct fired_event fired = {
        view, view->is_open ? view->event_view.source.id
                            : blast_event_at(view, view->tables[view->page].cursor)};
    struct stored_event event;
    if (fired.id == 0 || !events_get(view->app->store, fired.id, &event, NULL)) {
        app_notice(view->app, NOTICE_INFO, "Only a stored event can have a distance and a charge.");
        return;
    }
    struct dialog *dialog =
        dialog_new("The blast", "With units, such as 250m and 40kg, or 800ft and 90lb.",
                   accept_firing, xduplicate(&fired, 1, sizeof fired));
    dialog->release = free;
    add_figure(dialog, "Distance", event.firing.distance_m,
               blast_distance_unit(view->choices.units));
    add_figure(dialog, "Charge per delay", event.firing.charge_kg,
               blast_charge_unit(view->choices.units));
    shell_open_dialog(view->shell, dialog);
}
