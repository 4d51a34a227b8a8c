/* The dialog that sets the rules, and names the track. */
#include "ui/race/view.h"

#include "src/base/clock.h"
#include "src/live/race/settings.h"
#include "src/live/remember.h"

#include <string.h>

/* The fields are in the order of rule_setting_names, and are checked as those settings are. */
static bool accept_rules(void *context, const struct dialog *dialog, struct error *error)
{
    struct race_view *view = context;
    if (race_on_track(view->timing) != view->asked_race)
        return fail_with(error, "A race has begun or ended meanwhile; press Esc, then r again.");
    struct settings *typed = settings_new();
    settings_add_group(typed, &race_settings);
    bool ok = true;
    for (size_t i = 0; ok && rule_setting_names[i]; i++) {
        char value[FIELD_SIZE];
        text_trim(text_copy(value, sizeof value, dialog->fields[i].value));
        ok =
            settings_set(typed, rule_setting_names[i], *value ? value : NULL, SOURCE_USER, error) ||
            fail_with(error, "%s: %s", dialog->fields[i].label, error->text);
    }
    if (ok) {
        struct race_rules rules = rules_from_settings(typed, view->timing->default_min_lap_us);
        timing_set_rules(view->timing, &rules);
    }
    settings_free(typed);
    char track[TITLE_SIZE];
    text_trim(text_copy(track, sizeof track, dialog->fields[dialog->field_count - 1].value));
    const char *old = settings_text(view->app->settings, "track");
    return ok && (strcmp(track, old ? old : "") == 0 ||
                  app_remember(view->app, "track", *track ? track : NULL, error));
}

static void add_figure(struct dialog *dialog, const char *label, double value, bool zero_is_blank,
                       const char *hint)
{
    char text[32];
    text_format(text, sizeof text, "%.15g", value);
    dialog_add_text(dialog, label, value == 0 && zero_is_blank ? "" : text)->hint = hint;
}

static const char *scope_of(const struct race_view *view)
{
    if (race_on_track(view->timing))
        return view->timing->stored.race->kind == RACE_HEAT
                   ? "These score this heat again. Later heats keep the event's length."
                   : "These apply to the next race, and score this one again.";
    return heats_called(view->timing) || heats_need_calling(view->timing)
               ? "These apply to the next race; a heat has the event's length."
               : "These apply to the next race.";
}

void race_open_rules(void *state)
{
    struct race_view *view = state;
    static const char *const rankings[] = {"laps", "best-lap", "consecutive:3", NULL};
    const struct timing *timing = view->timing;
    const struct race_rules *rules = timing_rules(timing);
    view->asked_race = race_on_track(timing);
    struct dialog *dialog = dialog_new("Rules", scope_of(view), accept_rules, view);
    add_figure(dialog, "Laps", rules->laps, true, "With no laps and no time, it is practice.");
    add_figure(dialog, "Time (s)", us_to_seconds(rules->time_us), true,
               "With laps too, whichever comes first.");
    dialog_add_choice(dialog, "Start", start_rule_names, start_rule_names[rules->start])->hint =
        "Past the line, the first crossing ends lap 1. Staggered, it starts the car's own clock.";
    dialog_add_choice(dialog, "Finish", finish_rule_names, finish_rule_names[rules->finish])->hint =
        "Cars stop after the leader, on their own lap once time is up, or at the full distance.";
    char ranking[RULE_TEXT_SIZE];
    struct field *field =
        dialog_add_choice(dialog, "Rank by", rankings, rules_format_ranking(ranking, rules));
    field->typed = true;
    field->hint = "Left/Right choose, or type consecutive:N.";
    add_figure(dialog, "Minimum lap (s)", us_to_seconds(rules->min_lap_us), false,
               "A shorter lap is kept, but not counted.");
    add_figure(dialog, "Dead time (s)", us_to_seconds(rules->dead_time_us), false,
               "Crossings this soon after the start are not counted.");
    add_figure(dialog, "Grace (s)", us_to_seconds(rules->grace_us), !rules->has_grace,
               "How long the finish waits for the last cars. Blank waits for all.");
    dialog_add_text(dialog, "Track", settings_text(view->app->settings, "track"))->hint =
        "Each track has its own records, from the next race on.";
    shell_open_dialog(view->shell, dialog);
}
