/* Golf shots in `pitwall history` and `pitwall export`. An entry is a day. */
#include "src/cli/stored.h"

#include "src/base/text.h"
#include "src/export/golf/shots.h"
#include "src/golf/stats.h"
#include "src/live/golf/range.h"
#include "src/store/shots.h"

#include <string.h>
#include <time.h>

static void add_settings(struct settings *settings)
{
    settings_add_group(settings, &range_settings);
}

static void list_day(void *list, const struct shot_day *day)
{
    if (!list) {
        printf("shots  %s  %4d shot%-1s  %s\n", day->date, day->shots, plural(day->shots),
               day->players);
        return;
    }
    json_t *entry = allocated(json_object());
    json_put(entry, "kind", json_text(stored_shots.name));
    json_put(entry, "day", json_text(day->date));
    json_put(entry, "shots", json_integer(day->shots));
    json_put(entry, "players", json_text(day->players));
    json_push(list, entry);
}

static enum exit_status list_days(const struct app *app, json_t *list)
{
    struct error error;
    return shots_each_day(app->store, list_day, list, &error)
               ? STATUS_OK
               : command_fail(STATUS_FAILED, "%s", error.text);
}

static bool parse_day(char day[static TIME_TEXT_SIZE], const char *text)
{
    struct tm date = {0};
    if (strcmp(text, "today") == 0)
        return *format_date(day, SHOT_DAY_PATTERN, wall_clock_us());
    const char *end = strptime(text, SHOT_DAY_PATTERN, &date);
    return end && !*end && strftime(day, TIME_TEXT_SIZE, SHOT_DAY_PATTERN, &date) > 0;
}

/* As flags, --player and --club select; in the config file they only say who is hitting. */
static void keep_selected(struct golf_shots *shots, const struct settings *settings)
{
    const bool by_player = settings_source(settings, "player") == SOURCE_USER;
    const bool by_club = settings_source(settings, "club") == SOURCE_USER;
    struct range_choices choices;
    size_t kept = 0;
    range_choices_read(&choices, settings);
    for (size_t i = 0; i < shots->count; i++) {
        const struct golf_shot *shot = &shots->items[i];
        if ((!by_player || strcmp(shot->player, choices.player) == 0) &&
            (!by_club || shot->club == choices.club))
            shots->items[kept++] = *shot;
    }
    shots->count = kept;
}

static enum exit_status load(const struct app *app, const char *which, struct golf_shots *shots)
{
    char day[TIME_TEXT_SIZE];
    struct error error;
    if (which && !parse_day(day, which))
        return command_fail(STATUS_USAGE, "\"%s\" is not a day, such as 2026-06-21 or today",
                            which);
    if (!shots_load(app->store, which ? day : NULL, settings_choice(app->settings, "ground"), shots,
                    &error))
        return command_fail(STATUS_FAILED, "%s", error.text);
    keep_selected(shots, app->settings);
    if (which && shots->count == 0)
        return command_fail(STATUS_FAILED, "no such shots on %s; see pitwall history", day);
    return STATUS_OK;
}

static void print_gapping(const struct golf_shots *shots, const char *player, enum golf_units units)
{
    struct golf_gapping gapping;
    golf_gapping(&gapping, shots, player, EVERY_FIGURE);
    printf("\n%s, in %s\n%-15s %5s %7s %7s %7s\n", player, figure_unit(FIGURE_CARRY, units)->name,
           "Club", "Shots", "Carry", "Spread", "Gap");
    for (size_t i = 0; i < gapping.count; i++) {
        const struct golf_club_stats *stats = &gapping.clubs[i];
        char mean[FIGURE_TEXT_SIZE], spread[FIGURE_TEXT_SIZE], gap[FIGURE_TEXT_SIZE];
        printf("%-15s %5d %7s %7s %7s\n", stats->club->name, stats->count,
               figure_format(mean, FIGURE_CARRY, stats->figures[FIGURE_CARRY].mean, units),
               figure_format(spread, FIGURE_CARRY, stats->figures[FIGURE_CARRY].deviation, units),
               figure_format(gap, FIGURE_CARRY, stats->gap_m, units));
    }
}

static bool is_players_first(const struct golf_shots *shots, size_t index)
{
    for (size_t i = 0; i < index; i++)
        if (strcmp(shots->items[i].player, shots->items[index].player) == 0)
            return false;
    return true;
}

static enum exit_status show_day(const struct app *app, const char *which)
{
    const enum golf_units units = settings_choice(app->settings, "units");
    struct golf_shots shots = {0};
    const enum exit_status status = load(app, which, &shots);
    char line[SHOT_LINE_SIZE];
    for (size_t i = 0; i < shots.count; i++)
        puts(shot_line(line, &shots.items[i], units));
    for (size_t i = 0; i < shots.count; i++)
        if (is_players_first(&shots, i))
            print_gapping(&shots, shots.items[i].player, units);
    golf_shots_free(&shots);
    return status;
}

static enum exit_status write_shots(const struct app *app, const char *which,
                                    enum export_format format, struct buffer *out)
{
    struct golf_shots shots = {0};
    const enum exit_status status = load(app, which, &shots);
    if (format == EXPORT_JSON)
        shots_write_json(out, &shots);
    else
        shots_write_csv(out, &shots);
    golf_shots_free(&shots);
    return status;
}

const struct stored_kind stored_shots = {
    .name = "shots",
    .which = "[DAY]",
    .summary = "golf shots, by day",
    .options = "player club units ground",
    .export_options = "player club ground",
    .add_settings = add_settings,
    .formats = 1U << EXPORT_CSV | 1U << EXPORT_JSON,
    .list = list_days,
    .show = show_day,
    .write = write_shots,
};
