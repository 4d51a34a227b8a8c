/* The Range pane's forms of settings: the radar's set-up, the air, and GSPro. */
#include "ui/range/view.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/quantity.h"
#include "src/base/text.h"

/* A setting in a dialog. The player sees and types it in their own units. */
struct row {
    const char *name, *label;
    const char *metric, *imperial; /* units */
    bool acts;                     /* a change of it calls for the form's `act` */
};

struct form {
    const char *title, *text;
    const struct row *rows; /* ends with an empty row */
    bool (*act)(const struct range_view *view, struct error *error);
};

enum {
    LABEL_SIZE = 32
};

struct asked {
    const struct range_view *view;
    const struct form *form;
    const char *units[DIALOG_FIELD_LIMIT];
    char labels[DIALOG_FIELD_LIMIT][LABEL_SIZE];
    char shown[DIALOG_FIELD_LIMIT][FIELD_SIZE];
};

static char *show_value(char out[static FIELD_SIZE], const struct settings *settings,
                        const char *name, const char *unit)
{
    const struct setting *setting = settings_find(settings, name);
    const char *text = settings_text(settings, name);
    if (setting->type == SETTING_SWITCH)
        return text_copy(out, FIELD_SIZE, settings_on(settings, name) ? "yes" : "no");
    if (!text || !unit)
        return text_copy(out, FIELD_SIZE, text ? text : "");

    char probe[LABEL_SIZE];
    double at_zero, at_one;
    quantity_parse(text_format(probe, sizeof probe, "0 %s", unit), setting->unit, &at_zero);
    quantity_parse(text_format(probe, sizeof probe, "1 %s", unit), setting->unit, &at_one);
    const double value = (settings_number(settings, name) - at_zero) / (at_one - at_zero);
    const long inches = lround(value * 12);
    if (strcmp(name, "tee-distance") == 0 && strcmp(unit, "ft") == 0)
        return text_format(out, FIELD_SIZE, "%ld ft %ld in", inches / 12, inches % 12);
    const double steps = strcmp(unit, "m") == 0 ? 1000 : 10;
    return text_format(out, FIELD_SIZE, "%g", round(value * steps) / steps);
}

/* A bare figure is in the unit that the label shows. */
static const char *typed_value(char out[static FIELD_SIZE], const struct field *field,
                               const char *unit)
{
    char typed[FIELD_SIZE];
    const char *text = field_text(typed, field);
    double value;
    if (!unit || !quantity_parse(text, UNIT_NONE, &value))
        text_copy(out, FIELD_SIZE, text);
    else
        text_format(out, FIELD_SIZE, "%s %s", text, unit);
    return out;
}

static bool accept(void *context, const struct dialog *dialog, struct error *error)
{
    struct asked *asked = context;
    const struct row *rows = asked->form->rows;
    const struct settings *settings = asked->view->app->settings;
    char value[FIELD_SIZE];
    bool has_changed = false;
    for (size_t i = 0; rows[i].name; i++) {
        const struct setting *setting = settings_find(settings, rows[i].name);
        typed_value(value, &dialog->fields[i], asked->units[i]);
        if ((*value || setting->fallback) && !settings_check(settings, rows[i].name, value, error))
            return fail_with(error, "%s: %s", rows[i].label, error->text);
    }
    for (size_t i = 0; rows[i].name; i++) {
        if (strcmp(dialog->fields[i].value, asked->shown[i]) == 0)
            continue;
        text_copy(asked->shown[i], FIELD_SIZE, dialog->fields[i].value);
        has_changed |= rows[i].acts;
        if (!range_remember(asked->view, rows[i].name,
                            typed_value(value, &dialog->fields[i], asked->units[i]), error))
            return false;
    }
    range_reread_choices(asked->view);
    return !has_changed || asked->form->act(asked->view, error);
}

static void ask(const struct range_view *view, const struct form *form)
{
    static const char *const no_or_yes[] = {"no", "yes", NULL};
    const bool is_imperial = range_choices(view->range)->units == GOLF_IMPERIAL;
    struct asked *asked = xcalloc(1, sizeof *asked);
    asked->view = view;
    asked->form = form;
    struct dialog *dialog = dialog_new(form->title, form->text, accept, asked);
    dialog->release = free;
    for (size_t i = 0; form->rows[i].name; i++) {
        const struct row *row = &form->rows[i];
        const struct setting *setting = settings_find(view->app->settings, row->name);
        const char *unit = asked->units[i] = is_imperial ? row->imperial : row->metric;
        const char *label = text_format(asked->labels[i], LABEL_SIZE, "%s%s%s", row->label,
                                        unit ? ", " : "", unit ? unit : "");
        const char *value = show_value(asked->shown[i], view->app->settings, row->name, unit);
        const char *const *choices = setting->type == SETTING_SWITCH ? no_or_yes : setting->choices;
        struct field *field = choices ? dialog_add_choice(dialog, label, choices, value)
                                      : dialog_add_text(dialog, label, value);
        field->hint = setting->help;
    }
    shell_open_dialog(view->shell, dialog);
}

static bool set_up_radar(const struct range_view *view, struct error *error)
{
    (void)error;
    mevo_apply_settings(view->radar);
    return true;
}

void range_ask_setup(void *state)
{
    static const struct row rows[] = {
        {"units", "Units", NULL, NULL, false},
        {"ground", "Ground", NULL, NULL, false},
        {"ball", "Ball", NULL, NULL, true},
        {"tee-distance", "Distance", "m", "ft", true},
        {"tee-height", "Tee height", "mm", "in", true},
        {"surface-height", "Mat height", "mm", "in", true},
        {0},
    };
    static const struct form form = {"Setup", "", rows, set_up_radar};
    ask(state, &form);
}

static bool check_air(const struct range_view *view, struct error *error)
{
    const struct settings *settings = view->app->settings;
    const bool has_half =
        !settings_text(settings, "range-altitude") != !settings_text(settings, "course-altitude") ||
        !settings_text(settings, "range-temperature") !=
            !settings_text(settings, "course-temperature");
    return !has_half || fail_with(error, "Give each figure for both places, or for neither.");
}

void range_ask_air(void *state)
{
    static const struct row rows[] = {
        {"range-altitude", "Range altitude", "m", "ft", true},
        {"course-altitude", "Course altitude", "m", "ft", true},
        {"range-temperature", "Range air", "C", "F", true},
        {"course-temperature", "Course air", "C", "F", true},
        {0},
    };
    static const struct form form = {
        "Air", "Estimates your carry at the course. Leave all four empty for none.", rows,
        check_air};
    ask(state, &form);
}

static bool reconnect_gspro(const struct range_view *view, struct error *error)
{
    return range_apply_gspro(view->range, error);
}

void range_ask_gspro(void *state)
{
    static const struct row rows[] = {
        {"gspro", "Address", NULL, NULL, true},
        {"gspro-chip-yards", "Chip within", "m", "yd", false},
        {"gspro-axis-scale", "Axis scale", NULL, NULL, true},
        {"gspro-estimates", "Send estimates", NULL, NULL, true},
        {"gspro-mirror-left", "Mirror left-handers", NULL, NULL, true},
        {0},
    };
    static const struct form form = {
        "GSPro", "Type the address of GSPro's PC, or empty it to stop forwarding.", rows,
        reconnect_gspro};
    ask(state, &form);
}
