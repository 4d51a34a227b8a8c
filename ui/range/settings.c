/* The Range pane's dialogs that change settings, which are remembered in the config file. */
#include "ui/range/view.h"

#include <string.h>

#include "src/live/remember.h"

#define NO_FIGURE "none"

static void add_setting(struct dialog *dialog, const struct app *app, const char *name,
                        const char *label)
{
    const struct setting *setting = settings_find(app->settings, name);
    const char *value = settings_text(app->settings, name);
    struct field *field = setting->choices
                              ? dialog_add_choice(dialog, label, setting->choices, value)
                              : dialog_add_text(dialog, label, value);
    field->hint = setting->help;
}

/* A flag given for this run only is not written to the file unless the user changes it. */
static bool remember(struct app *app, const char *name, const char *value, struct error *error)
{
    return strcmp(value, settings_text(app->settings, name)) == 0 ||
           app_remember(app, name, value, error);
}

/* GSPro may have changed the club and the hand since the settings were read. */
static void reread_choices(const struct range_view *view)
{
    struct range_choices choices;
    range_choices_read(&choices, view->app->settings);
    choices.club = range_choices(view->range)->club;
    choices.hand = range_choices(view->range)->hand;
    range_choose(view->range, &choices);
}

enum {
    CLUB_FIELD,
    PLAYER_FIELD,
    HAND_FIELD
};

/* Somebody who comes back gets the hand that they last played with. */
static enum golf_hand hand_of(const struct range *range, const char *player, enum golf_hand chosen)
{
    const struct golf_shots *shots = range_shots(range);
    if (chosen != range_choices(range)->hand || strcmp(player, range_choices(range)->player) == 0)
        return chosen;
    for (size_t i = shots->count; i > 0; i--)
        if (strcmp(shots->items[i - 1].player, player) == 0)
            return shots->items[i - 1].hand;
    return chosen;
}

static bool accept_player(void *context, const struct dialog *dialog, struct error *error)
{
    const struct range_view *view = context;
    const char *club = dialog->fields[CLUB_FIELD].value;
    char typed[FIELD_SIZE];
    const char *player =
        text_trim(text_copy(typed, sizeof typed, dialog->fields[PLAYER_FIELD].value));
    const enum golf_hand hand =
        hand_of(view->range, player, field_choice(&dialog->fields[HAND_FIELD]));
    if (!settings_check(view->app->settings, "club", club, error) ||
        !remember(view->app, "player", player, error) ||
        !remember(view->app, "club", golf_club_find(club)->code, error) ||
        !remember(view->app, "hand", golf_hand_names[hand], error))
        return false;
    struct range_choices choices;
    range_choices_read(&choices, view->app->settings);
    range_choose(view->range, &choices);
    return true;
}

static void offer_player(struct field *field, const char *player)
{
    for (size_t i = 0; i < field->choice_count; i++)
        if (strcmp(field->choices[i], player) == 0)
            return;
    field_add_choice(field, player);
}

void range_ask_player(void *state)
{
    struct range_view *view = state;
    const struct range_choices *choices = range_choices(view->range);
    const struct golf_shots *shots = range_shots(view->range);
    struct dialog *dialog = dialog_new("Player and club", "", accept_player, view);
    range_add_club_field(dialog, choices->club);
    struct field *player = dialog_add_text(dialog, "Player", choices->player);
    player->hint = "Type a name; Left and Right offer the day's players.";
    offer_player(player, choices->player);
    for (size_t i = 0; i < shots->count; i++)
        offer_player(player, shots->items[i].player);
    dialog_add_choice(dialog, "Hand", golf_hand_names, golf_hand_names[choices->hand]);
    shell_open_dialog(view->shell, dialog);
}

static bool accept_mode(void *context, const struct dialog *dialog, struct error *error)
{
    const struct range_view *view = context;
    if (!remember(view->app, "mode", dialog->fields[0].value, error))
        return false;
    mevo_apply_settings(view->radar);
    return true;
}

void range_ask_mode(void *state)
{
    struct range_view *view = state;
    const struct setting *setting = settings_find(view->app->settings, "mode");
    struct dialog *dialog = dialog_new("Mode", "", accept_mode, view);
    struct field *field = dialog_add_choice(dialog, "Mode", setting->choices,
                                            mevo_mode_name(mevo_status(view->radar)->mode));
    field->listed = true;
    field->hint = setting->help;
    shell_open_dialog(view->shell, dialog);
}

static const struct {
    const char *name, *label;
    bool for_radar;
} setup[] = {
    {"units", "Units", false},
    {"ground", "Ground", false},
    {"ball", "Ball", true},
    {"tee-distance", "Distance, m", true},
    {"tee-height", "Tee height, mm", true},
    {"surface-height", "Mat height, mm", true},
};

static bool accept_setup(void *context, const struct dialog *dialog, struct error *error)
{
    const struct range_view *view = context;
    bool radar_changed = false;
    for (size_t i = 0; i < COUNT_OF(setup); i++) {
        const char *value = dialog->fields[i].value;
        if (!settings_check(view->app->settings, setup[i].name, value, error))
            return fail_with(error, "%s: %s", setup[i].label, error->text);
        if (setup[i].for_radar &&
            strcmp(value, settings_text(view->app->settings, setup[i].name)) != 0)
            radar_changed = true;
    }
    for (size_t i = 0; i < COUNT_OF(setup); i++)
        if (!remember(view->app, setup[i].name, dialog->fields[i].value, error))
            return false;
    reread_choices(view);
    if (radar_changed)
        mevo_apply_settings(view->radar);
    return true;
}

void range_ask_setup(void *state)
{
    struct range_view *view = state;
    struct dialog *dialog = dialog_new("Setup", "", accept_setup, view);
    for (size_t i = 0; i < COUNT_OF(setup); i++)
        add_setting(dialog, view->app, setup[i].name, setup[i].label);
    shell_open_dialog(view->shell, dialog);
}

static bool accept_digits(void *context, const struct dialog *dialog, struct error *error)
{
    const struct range_view *view = context;
    char names[FIELD_SIZE] = "";
    for (size_t i = 0; i < dialog->field_count; i++)
        if (strcmp(dialog->fields[i].value, NO_FIGURE) != 0)
            text_append(names, sizeof names, "%s%s", *names ? "," : "", dialog->fields[i].value);
    if (!remember(view->app, "big-figures", names, error))
        return false;
    reread_choices(view);
    return true;
}

void range_ask_digits(void *state)
{
    struct range_view *view = state;
    static const char *const labels[FIGURE_LIST_MAX] = {"First",  "Second", "Third",
                                                        "Fourth", "Fifth",  "Sixth"};
    const struct figure_list *big = &range_choices(view->range)->big;
    const char *names[FIGURE_COUNT + 2] = {NO_FIGURE};
    for (int figure = 0; figure < FIGURE_COUNT; figure++)
        names[figure + 1] = figure_info(figure)->name;
    struct dialog *dialog =
        dialog_new("Large digits", "The fewer figures, the larger they are.", accept_digits, view);
    for (int i = 0; i < FIGURE_LIST_MAX; i++)
        dialog_add_choice(dialog, labels[i], names,
                          i < big->count ? names[big->figures[i] + 1] : NO_FIGURE);
    shell_open_dialog(view->shell, dialog);
}
