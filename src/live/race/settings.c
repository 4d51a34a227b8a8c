#include "src/live/race/settings.h"

#include "src/base/clock.h"
#include "src/feed/announcer.h"
#include "src/link/child.h"
#include "src/link/tcp.h"
#include "src/live/announce.h"

static bool check_ranking(const char *text, struct error *error)
{
    struct race_rules rules;
    return rules_parse_ranking(&rules, text, error);
}

static const char *const start_commands[] = {"trackmate", "franklin", "ilap", "none", NULL};

static const struct setting rows[] = {
    {.name = "scx",
     .value_name = "LINK",
     .help = "an SCX Digital track reader",
     .check = address_check},
    {.name = "trackmate",
     .value_name = "LINK",
     .help = "a TrackMate, or a decoder like it",
     .check = address_check},
    {.name = "decoder-init",
     .needs = "trackmate",
     .type = SETTING_CHOICE,
     .choices = start_commands,
     .fallback = "trackmate",
     .help = "the decoder's start command"},
    {.name = "laps",
     .type = SETTING_INTEGER,
     .value_name = "N",
     .min = 1,
     .max = 1e8,
     .help = "end after N laps"},
    {.name = "time",
     .unit = UNIT_SECONDS,
     .type = SETTING_NUMBER,
     .value_name = "S",
     .min = 0.001,
     .max = 1e7,
     .help = "end after S seconds"},
    {.name = "min-lap",
     .unit = UNIT_SECONDS,
     .type = SETTING_NUMBER,
     .value_name = "S",
     .max = 86400,
     .help = "refuse shorter laps (SCX 0.5, TrackMate 3)"},
    {.name = "dead-time",
     .unit = UNIT_SECONDS,
     .type = SETTING_NUMBER,
     .value_name = "S",
     .max = 86400,
     .help = "refuse crossings this soon after the start"},
    {.name = "grace",
     .unit = UNIT_SECONDS,
     .type = SETTING_NUMBER,
     .value_name = "S",
     .max = 86400,
     .help = "wait no longer than this for the last cars"},
    {.name = "start",
     .type = SETTING_CHOICE,
     .choices = start_rule_names,
     .fallback = "before-line",
     .help = "where the cars start"},
    {.name = "finish",
     .type = SETTING_CHOICE,
     .choices = finish_rule_names,
     .fallback = "leader",
     .help = "when each car stops"},
    {.name = "rank",
     .value_name = "laps|best-lap|consecutive:N",
     .fallback = "laps",
     .help = "what decides the order",
     .check = check_ranking},
    {.name = "countdown",
     .unit = UNIT_SECONDS,
     .type = SETTING_INTEGER,
     .value_name = "S",
     .max = 600,
     .fallback = "5",
     .help = "from Space to the last start light"},
    {.name = "hold",
     .unit = UNIT_SECONDS,
     .type = SETTING_NUMBER,
     .value_name = "S",
     .max = 60,
     .fallback = "3",
     .help = "then hold the lights for a random time up to this"},
    {.name = "tones",
     .value_name = "COMMAND",
     .help = "beep with the start lights: bell, or a player of sound files such as aplay",
     .check = child_check},
    {.name = "teams",
     .type = SETTING_SWITCH,
     .help = "outside an event, each team in the roster races as one car"},
    {.name = "track", .value_name = "NAME", .help = "the track, for its records and the results"},
    {.name = "rmonitor",
     .value_name = "HOST:PORT",
     .help = "serve the RMonitor feed for scoreboards; 50000 is usual",
     .check = tcp_check_listen},
    {.name = "rmonitor-utf8",
     .needs = "rmonitor",
     .type = SETTING_SWITCH,
     .help = "send its names in UTF-8, and not in Latin-1"},
    {0},
};

const struct setting_group race_settings = {
    .title = "Race", .section = "race", .settings = rows, .shared = &announce_settings};

const char *const rule_setting_names[] = {"laps",    "time",      "start", "finish", "rank",
                                          "min-lap", "dead-time", "grace", NULL};

struct race_rules rules_from_settings(const struct settings *settings, int64_t default_min_lap_us)
{
    struct race_rules rules = {
        .laps = (int32_t)settings_integer(settings, "laps"),
        .time_us = seconds_to_us(settings_number(settings, "time")),
        .min_lap_us = settings_text(settings, "min-lap")
                          ? seconds_to_us(settings_number(settings, "min-lap"))
                          : default_min_lap_us,
        .dead_time_us = seconds_to_us(settings_number(settings, "dead-time")),
        .has_grace = settings_text(settings, "grace") != NULL,
        .grace_us = seconds_to_us(settings_number(settings, "grace")),
        .start = (enum start_rule)settings_choice(settings, "start"),
        .finish = (enum finish_rule)settings_choice(settings, "finish"),
    };
    rules_parse_ranking(&rules, settings_text(settings, "rank"), NULL);
    return rules;
}

bool rules_are_given(const struct settings *settings, const char *device)
{
    bool some_is_named = settings_source(settings, "scx") == SOURCE_USER ||
                         settings_source(settings, "trackmate") == SOURCE_USER;
    if (some_is_named && settings_source(settings, device) != SOURCE_USER)
        return false;
    for (const char *const *name = rule_setting_names; *name; name++)
        if (settings_source(settings, *name) == SOURCE_USER)
            return true;
    return false;
}
