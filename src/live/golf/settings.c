#include "src/live/golf/settings.h"

#include "src/base/text.h"
#include "src/feed/gspro.h"
#include "src/golf/air.h"
#include "src/live/announce.h"

#include <math.h>
#include <string.h>

static bool check_player(const char *value, struct error *error)
{
    return (*value && strlen(value) < GOLF_PLAYER_SIZE) ||
           fail_with(error, "a name has 1 to %d bytes", GOLF_PLAYER_SIZE - 1);
}

static bool check_club(const char *value, struct error *error)
{
    struct golf_club club;
    return golf_club_parse(&club, value, error);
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
    .shared = &announce_settings,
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
             .help = "the club in hand: DR, 3W, 4H, 7i, PW, 56, \"56 3/4\", PT...",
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
            {.name = "range-altitude",
             .type = SETTING_NUMBER,
             .unit = UNIT_METRES,
             .value_name = "M",
             .min = -500,
             .max = 5000,
             .needs = "course-altitude",
             .help = "where you practise, such as 150m or 500ft"},
            {.name = "range-temperature",
             .type = SETTING_NUMBER,
             .unit = UNIT_CELSIUS,
             .value_name = "C",
             .min = -20,
             .max = 50,
             .needs = "course-temperature",
             .help = "where you practise, such as 18C or 65F"},
            {.name = "course-altitude",
             .type = SETTING_NUMBER,
             .unit = UNIT_METRES,
             .value_name = "M",
             .min = -500,
             .max = 5000,
             .needs = "range-altitude",
             .help = "estimate the carry at this altitude"},
            {.name = "course-temperature",
             .type = SETTING_NUMBER,
             .unit = UNIT_CELSIUS,
             .value_name = "C",
             .min = -20,
             .max = 50,
             .needs = "range-temperature",
             .help = "estimate the carry at this temperature"},
            {.name = "gspro",
             .value_name = "HOST[:PORT]",
             .help = "forward shots to GSPro's Open Connect",
             .check = check_gspro},
            {.name = "gspro-chip-yards",
             .needs = "gspro",
             .unit = UNIT_YARDS,
             .type = SETTING_NUMBER,
             .value_name = "YARDS",
             .help = "chip this close to the target; 0 never",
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

static double number_or_nan(const struct settings *settings, const char *name)
{
    return settings_text(settings, name) ? settings_number(settings, name) : NAN;
}

void range_choices_read(struct range_choices *choices, const struct settings *settings)
{
    const char *player = settings_text(settings, "player");
    text_clean(choices->player, sizeof choices->player, player, strlen(player));
    choices->hand = settings_choice(settings, "hand");
    golf_club_parse(&choices->club, settings_text(settings, "club"), NULL);
    choices->units = settings_choice(settings, "units");
    const struct golf_air range = {number_or_nan(settings, "range-altitude"),
                                   number_or_nan(settings, "range-temperature")};
    const struct golf_air course = {number_or_nan(settings, "course-altitude"),
                                    number_or_nan(settings, "course-temperature")};
    choices->conditions = (struct golf_conditions){settings_choice(settings, "ground"),
                                                   golf_air_factor(&range, &course)};
    figure_list_parse(&choices->big, settings_text(settings, "big-figures"), NULL);
}
