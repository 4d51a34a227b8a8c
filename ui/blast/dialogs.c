/* The Blast pane's dialogs about what is shown: the filter, the order, the limits, and a file to
 * open. */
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
    };
    struct dialog *dialog = dialog_new("Filter", "", accept_filter, view);
    for (int field = 0; field < FILTER_FIELDS; field++)
        dialog_add_text(dialog, fields[field].label, view->filter_text[field])->hint =
            fields[field].hint;
    field_add_choice(&dialog->fields[FILTER_SERIAL], "");
    for (size_t i = 0; i < view->units.count; i++)
        field_add_choice(&dialog->fields[FILTER_SERIAL], view->units.units[i].serial);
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

static const struct {
    const char *setting, *label, *hint;
} limit_fields[] = {
    {"standard", "Standard",
     "USBM RI 8507, OSMRE 30 CFR 816.67, DIN 4150-3, BS 7385-2, or only the site's limit."},
    {"structure", "Structure", "Picks the curve. Under usbm, sensitive means plaster on lath."},
    {"site-limit", "Site limit",
     "A flat limit as well, such as 12.7mm/s or 0.5in/s; empty for none."},
    {"air-limit", "Air limit", "In dB(L). Empty is 133 under usbm and osmre, and otherwise none."},
    {"blast-distance", "Distance", "In feet, to judge by osmre's table instead of its curve."},
    {"blast-units", "Units", "mm/s and Pa, or in/s and psi."},
};

static bool accept_limits(void *context, const struct dialog *dialog, struct error *error)
{
    enum {
        STANDARD_FIELD = 0,
        SITE_LIMIT_FIELD = 2
    };
    struct blast_view *view = context;
    for (size_t i = 0; i < COUNT_OF(limit_fields); i++)
        if (*dialog->fields[i].value &&
            !settings_check(view->app->settings, limit_fields[i].setting, dialog->fields[i].value,
                            error))
            return fail_with(error, "%s: %s", limit_fields[i].label, error->text);
    if (field_choice(&dialog->fields[STANDARD_FIELD]) == STANDARD_SITE &&
        !*dialog->fields[SITE_LIMIT_FIELD].value)
        return fail_with(error, "Give the site's limit, such as 12.7mm/s.");
    for (size_t i = 0; i < COUNT_OF(limit_fields); i++) {
        const char *value = dialog->fields[i].value;
        const char *before = settings_text(view->app->settings, limit_fields[i].setting);
        if (strcmp(value, before ? before : "") != 0)
            app_remember(view->app, limit_fields[i].setting, *value ? value : NULL, NULL);
    }
    blast_choices_read(&view->choices, view->app->settings, NULL);
    event_view_judge(&view->event_view);
    return true;
}

void blast_ask_limits(void *state)
{
    struct blast_view *view = state;
    const struct settings *settings = view->app->settings;
    struct dialog *dialog = dialog_new("Limits and units", "", accept_limits, view);
    for (size_t i = 0; i < COUNT_OF(limit_fields); i++) {
        const char *const *choices = settings_find(settings, limit_fields[i].setting)->choices;
        const char *value = settings_text(settings, limit_fields[i].setting);
        struct field *field = choices
                                  ? dialog_add_choice(dialog, limit_fields[i].label, choices, value)
                                  : dialog_add_text(dialog, limit_fields[i].label, value);
        field->hint = limit_fields[i].hint;
    }
    shell_open_dialog(view->shell, dialog);
}

static bool accept_file(void *context, const struct dialog *dialog, struct error *error)
{
    struct blast_view *view = context;
    char *path = path_from_dialog(dialog->fields[0].value, PATH_FILE, error);
    if (!path)
        return false;
    event_view_show_file(&view->event_view, path);
    view->event_view.page = EVENT_PAGE_SUMMARY;
    view->is_open = true;
    free(path);
    return true;
}

void blast_ask_file(void *state)
{
    struct blast_view *view = state;
    struct dialog *dialog = dialog_new("Open a file", "", accept_file, view);
    dialog_add_path(dialog, "File", "")->hint = "A Blastware ASCII export or binary event, or an "
                                                "event file of pitwall's. It is not stored.";
    shell_open_dialog(view->shell, dialog);
}
