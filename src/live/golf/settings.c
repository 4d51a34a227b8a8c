/* The player's settings, as against the radar's. */
#include "src/base/text.h"
#include "src/feed/gspro.h"
#include "src/live/golf/range.h"

#include <string.h>

static bool check_player(const char *value, struct error *error)
{
    return (*value && strlen(value) < GOLF_PLAYER_SIZE) ||
           fail_with(error, "a name has 1 to %d bytes", GOLF_PLAYER_SIZE - 1);
}

static bool check_club(const char *value, struct error *error)
{
    return golf_club_find(value) ||
           fail_with(error, "\"%s\" is not a club, such as DR, W3, H4, I7, PW, SW or PT", value);
}

static bool check_figures(const char *value, struct error *error)
{
    struct figure_list list;
    return figure_list_parse(&list, value, error);
}

static bool check_gspro(const char *value, struct error *error)
{
    struct address address;
    return gspro_address(&address, value, error);
}

const struct setting_group range_settings = {
    .title = "Range",
    .section = "range",
    .settings =
        (const struct setting[]){
            {.name = "player",
             .value_name = "NAME",
             .help = "who is hitting",
             .filter_help = "only this player's shots",
             .fallback = "Player 1",
             .check = check_player},
            {.name = "club",
             .value_name = "CLUB",
             .help = "the club in hand: DR, W3, H4, I7, PW, SW, PT...",
             .filter_help = "only shots with this club, such as DR, I7 or PW",
             .fallback = "I7",
             .check = check_club},
            {.name = "hand",
             .type = SETTING_CHOICE,
             .help = "which way round the player stands",
             .fallback = "right",
             .choices = golf_hand_names},
            {.name = "units",
             .type = SETTING_CHOICE,
             .help = "yards and mph, or metres and km/h",
             .fallback = "imperial",
             .choices = golf_units_names},
            {.name = "ground",
             .type = SETTING_CHOICE,
             .help = "the ground assumed for roll and total",
             .fallback = "medium",
             .choices = golf_ground_names},
            {.name = "big-figures",
             .value_name = "LIST",
             .help = "the figures in large digits",
             .fallback = "carry,ball-speed,launch,spin",
             .check = check_figures},
            {.name = "gspro",
             .value_name = "HOST[:PORT]",
             .help = "forward shots to GSPro's Open Connect",
             .check = check_gspro},
            {.name = "gspro-chip-yards",
             .needs = "gspro",
             .unit = UNIT_YARDS,
             .type = SETTING_NUMBER,
             .value_name = "YARDS",
             .help = "a wedge chips this close to the target; 0 never",
             .fallback = "30",
             .max = 200},
            {.name = "gspro-axis-scale",
             .needs = "gspro",
             .type = SETTING_NUMBER,
             .value_name = "FACTOR",
             .help = "multiply the spin axis that GSPro gets",
             .fallback = "1",
             .max = 2},
            {.name = "gspro-estimates",
             .needs = "gspro",
             .type = SETTING_SWITCH,
             .help = "forward shots that are only estimates too"},
            {.name = "gspro-mirror-left",
             .needs = "gspro",
             .type = SETTING_SWITCH,
             .help = "swap left and right for a left-handed player"},
            {0},
        },
};

void range_choices_read(struct range_choices *choices, const struct settings *settings)
{
    const char *player = settings_text(settings, "player");
    text_clean(choices->player, sizeof choices->player, player, strlen(player));
    choices->hand = settings_choice(settings, "hand");
    choices->club = golf_club_find(settings_text(settings, "club"));
    choices->units = settings_choice(settings, "units");
    choices->ground = settings_choice(settings, "ground");
    figure_list_parse(&choices->big, settings_text(settings, "big-figures"), NULL);
}
