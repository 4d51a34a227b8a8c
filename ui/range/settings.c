/* The Range pane's dialogs about who is hitting, with what, and what they see. */
#include "ui/range/view.h"

#include <string.h>

#define NO_FIGURE "none"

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
    struct golf_club club;
    char typed[FIELD_SIZE], code[CLUB_TEXT_SIZE];
    const char *player =
        text_trim(text_copy(typed, sizeof typed, dialog->fields[PLAYER_FIELD].value));
    const enum golf_hand hand =
        hand_of(view->range, player, field_choice(&dialog->fields[HAND_FIELD]));
    if (!golf_club_parse(&club, dialog->fields[CLUB_FIELD].value, error) ||
        !settings_check(view->app->settings, "player", player, error) ||
        !range_remember(view, "player", player, error) ||
        !range_remember(view, "club", golf_club_code(code, &club), error) ||
        !range_remember(view, "hand", golf_hand_names[hand], error))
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

struct field *range_add_club_field(struct dialog *dialog, const struct range *range,
                                   const char *value)
{
    char name[CLUB_TEXT_SIZE];
    const struct golf_bag *bag = range_bag(range);
    struct field *field = dialog_add_text(dialog, "Club", value);
    field->hint = "Choose one, or type dr, 3w, 4h, 7i, pw, 56, 56 3/4, pt.";
    for (size_t i = 0; i < bag->count; i++)
        field_add_choice(field, golf_club_name(name, &bag->clubs[i]));
    return field;
}

struct field *range_add_player_field(struct dialog *dialog, const struct range *range,
                                     const char *value)
{
    const struct golf_shots *shots = range_shots(range);
    struct field *field = dialog_add_text(dialog, "Player", value);
    field->hint = "Type a name; Left and Right offer the day's players.";
    offer_player(field, range_choices(range)->player);
    for (size_t i = 0; i < shots->count; i++)
        offer_player(field, shots->items[i].player);
    return field;
}

void range_ask_player(void *state)
{
    struct range_view *view = state;
    const struct range_choices *choices = range_choices(view->range);
    char name[CLUB_TEXT_SIZE];
    struct dialog *dialog = dialog_new("Player and club", "", accept_player, view);
    range_add_club_field(dialog, view->range, golf_club_name(name, &choices->club));
    range_add_player_field(dialog, view->range, choices->player);
    dialog_add_choice(dialog, "Hand", golf_hand_names, golf_hand_names[choices->hand]);
    shell_open_dialog(view->shell, dialog);
}

static bool accept_bag(void *context, const struct dialog *dialog, struct error *error)
{
    const struct range_view *view = context;
    struct golf_bag bag;
    char text[2 * FIELD_SIZE] = "";
    for (size_t i = 0; i < dialog->field_count; i++) {
        char typed[FIELD_SIZE], clubs[BAG_TEXT_SIZE];
        const char *line = field_text(typed, &dialog->fields[i]);
        if (*line && !golf_bag_parse(&bag, line, error))
            return false;
        text_append(text, sizeof text, ",%s", *line ? golf_bag_text(clubs, &bag) : "");
    }
    if (!golf_bag_parse(&bag, text, error))
        return false;
    range_set_bag(view->range, &bag);
    return true;
}

void range_ask_bag(void *state)
{
    static const struct {
        const char *label, *hint;
        enum club_kind first, last;
    } lines[] = {
        {"Woods", "Such as DR, 3W, 4H. A label tells twins apart: DR old, DR new.", CLUB_DRIVER,
         CLUB_HYBRID},
        {"Irons", "Such as 4i-9i.", CLUB_IRON, CLUB_IRON},
        {"Wedges", "By name or loft, with part swings: PW, 52, 56, 56 3/4, 56 half.", CLUB_WEDGE,
         CLUB_WEDGE},
        {"Putter", "PT, or nothing.", CLUB_PUTTER, CLUB_OTHER},
    };
    struct range_view *view = state;
    const struct golf_bag *bag = range_bag(view->range);
    char text[BAG_TEXT_SIZE];
    text_format(text, sizeof text, "Bag of %s", range_choices(view->range)->player);
    struct dialog *dialog =
        dialog_new(text, "Left and Right step through these clubs in the pane.", accept_bag, view);
    for (size_t line = 0; line < COUNT_OF(lines); line++) {
        struct golf_bag part = {0};
        for (size_t i = 0; i < bag->count; i++)
            if (bag->clubs[i].kind >= lines[line].first && bag->clubs[i].kind <= lines[line].last)
                part.clubs[part.count++] = bag->clubs[i];
        struct field *field =
            dialog_add_text(dialog, lines[line].label, golf_bag_text(text, &part));
        field->hint = lines[line].hint;
        field->edited = true;
    }
    shell_open_dialog(view->shell, dialog);
}

static bool accept_mode(void *context, const struct dialog *dialog, struct error *error)
{
    const struct range_view *view = context;
    if (!range_remember(view, "mode", dialog->fields[0].value, error))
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

static bool accept_digits(void *context, const struct dialog *dialog, struct error *error)
{
    const struct range_view *view = context;
    char names[FIELD_SIZE] = "";
    for (size_t i = 0; i < dialog->field_count; i++)
        if (strcmp(dialog->fields[i].value, NO_FIGURE) != 0)
            text_append(names, sizeof names, "%s%s", *names ? "," : "", dialog->fields[i].value);
    if (!settings_check(view->app->settings, "big-figures", names, error) ||
        !range_remember(view, "big-figures", names, error))
        return false;
    range_reread_choices(view);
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
