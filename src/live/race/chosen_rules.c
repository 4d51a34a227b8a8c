#include "src/live/race/chosen_rules.h"

#include "src/base/text.h"
#include "src/live/race/settings.h"
#include "src/live/saver.h"
#include "src/store/races.h"

struct choice {
    const char *device;
    char configured[ERROR_SIZE];
    struct race_rules rules;
};

static struct choice choice_of(const struct timing *timing)
{
    const struct settings *settings = timing->app->settings;
    struct choice choice = {.device = timing->counter_name, .rules = timing->next_rules};
    for (const char *const *name = rule_setting_names; *name; name++)
        if (settings_source(settings, *name) == SOURCE_CONFIG)
            text_append(choice.configured, sizeof choice.configured, "%s=%s ", *name,
                        settings_text(settings, *name));
    return choice;
}

static bool write_choice(struct store *store, void *values, struct error *error)
{
    const struct choice *choice = values;
    return next_rules_save(store, choice->device, choice->configured, &choice->rules, error);
}

void chosen_rules_save(const struct timing *timing)
{
    const struct choice choice = choice_of(timing);
    saver_write_row(timing->app, write_choice, &choice, sizeof choice,
                    "The rules are not remembered");
}

static bool is_flag(const struct settings *settings, const char *name)
{
    return settings_source(settings, name) == SOURCE_USER;
}

/* Laps and time together are the race's length, so a flag for either replaces both. */
static void apply_flags(struct race_rules *rules, const struct race_rules *given,
                        const struct settings *settings)
{
    if (is_flag(settings, "laps") || is_flag(settings, "time")) {
        rules->laps = given->laps;
        rules->time_us = given->time_us;
    }
    if (is_flag(settings, "rank")) {
        rules->ranking = given->ranking;
        rules->consecutive = given->consecutive;
    }
    if (is_flag(settings, "grace")) {
        rules->has_grace = given->has_grace;
        rules->grace_us = given->grace_us;
    }
    if (is_flag(settings, "start"))
        rules->start = given->start;
    if (is_flag(settings, "finish"))
        rules->finish = given->finish;
    if (is_flag(settings, "min-lap"))
        rules->min_lap_us = given->min_lap_us;
    if (is_flag(settings, "dead-time"))
        rules->dead_time_us = given->dead_time_us;
}

bool chosen_rules_load(struct timing *timing, struct error *error)
{
    struct choice choice = choice_of(timing);
    if (!next_rules_load(timing->app->store, choice.device, choice.configured, &choice.rules,
                         &timing->has_chosen_rules, error))
        return false;
    apply_flags(&choice.rules, &timing->next_rules, timing->app->settings);
    timing->next_rules = choice.rules;
    return true;
}
