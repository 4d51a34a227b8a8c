/* Golf shots in `pitwall history` and `pitwall export`. An entry is a day. */
#include "src/cli/stored.h"

#include "src/base/text.h"
#include "src/export/golf/history.h"
#include "src/export/golf/shots.h"
#include "src/live/golf/settings.h"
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
            (!by_club || golf_same_club(&shot->club, &choices.club)))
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
    struct range_choices choices;
    range_choices_read(&choices, app->settings);
    if (!shots_load(app->store, which ? day : NULL, choices.conditions, shots, &error))
        return command_fail(STATUS_FAILED, "%s", error.text);
    keep_selected(shots, app->settings);
    if (which && shots->count == 0)
        return command_fail(STATUS_FAILED, "no such shots on %s; see pitwall history", day);
    return STATUS_OK;
}

static void print_gapping(const struct golf_history *history, const char *days,
                          enum golf_units units)
{
    printf("%s, %s: median carry in %s\n", history->player, days,
           figure_unit(FIGURE_CARRY, units)->name);
    text_table_print(gapping_table(history, 1, units, FOR_PEOPLE));
}

static enum exit_status show_day(const struct app *app, const char *which)
{
    const enum golf_units units = settings_choice(app->settings, "units");
    struct golf_shots shots = {0};
    const enum exit_status status = load(app, which, &shots);
    struct golf_histories histories = {0};
    char line[SHOT_LINE_SIZE];
    for (size_t i = 0; i < shots.count; i++) {
        puts(shot_line(line, &shots.items[i], units));
        golf_histories_add(&histories, &shots.items[i]);
    }
    golf_histories_finish(&histories);
    for (size_t i = 0; i < histories.count; i++) {
        putchar('\n');
        print_gapping(&histories.players[i], which, units);
    }
    golf_histories_free(&histories);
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
        shots_write_csv(out, &shots, format == EXPORT_CSV_METRIC ? GOLF_METRIC : GOLF_IMPERIAL);
    golf_shots_free(&shots);
    return status;
}

const struct stored_kind stored_shots = {
    .name = "shots",
    .which = "[DAY]",
    .summary = "golf shots, by day",
    .options = "player club units ground " AIR_OPTIONS,
    .export_options = "player club ground " AIR_OPTIONS,
    .add_settings = add_settings,
    .formats = 1U << EXPORT_CSV | 1U << EXPORT_JSON | 1U << EXPORT_CSV_METRIC,
    .list = list_days,
    .show = show_day,
    .write = write_shots,
};

struct summary {
    struct range_choices choices;
    struct shot_query query;
    struct golf_histories histories;
};

static enum exit_status add_up(const struct app *app, struct summary *summary)
{
    const struct settings *settings = app->settings;
    struct error error;
    *summary = (struct summary){0};
    range_choices_read(&summary->choices, settings);
    summary->query.conditions = summary->choices.conditions;
    if (settings_source(settings, "player") == SOURCE_USER)
        summary->query.player = summary->choices.player;
    if (!period_parse(&summary->query.period, settings_text(settings, "since"),
                      settings_text(settings, "until"), &error))
        return command_fail(STATUS_USAGE, "%s", error.text);
    return shots_load_histories(app->store, &summary->query, &summary->histories, &error)
               ? STATUS_OK
               : command_fail(STATUS_FAILED, "%s", error.text);
}

static enum exit_status list_gapping(const struct app *app, json_t *list)
{
    struct summary summary;
    char days[PERIOD_TEXT_SIZE];
    const enum exit_status status = add_up(app, &summary);
    for (size_t i = 0; i < summary.histories.count; i++) {
        const struct golf_history *history = &summary.histories.players[i];
        if (list) {
            gapping_json(list, history);
            continue;
        }
        if (i > 0)
            putchar('\n');
        print_gapping(history, period_text(days, &summary.query.period), summary.choices.units);
        struct text_table wedges = wedge_table(history, summary.choices.units);
        if (wedges.columns > 2) {
            putchar('\n');
            text_table_print(wedges);
        } else {
            text_table_free(&wedges);
        }
    }
    golf_histories_free(&summary.histories);
    return status;
}

static enum exit_status list_drills(const struct app *app, json_t *list)
{
    struct summary summary;
    const enum exit_status status = add_up(app, &summary);
    for (size_t i = 0; i < summary.histories.count; i++) {
        const struct golf_history *history = &summary.histories.players[i];
        if (list) {
            drills_json(list, history);
        } else if (history->drill_count > 0) {
            printf("%s, in %s\n", history->player,
                   figure_unit(FIGURE_CARRY, summary.choices.units)->name);
            text_table_print(drills_table(history, 1, summary.choices.units, FOR_PEOPLE));
        }
    }
    golf_histories_free(&summary.histories);
    return status;
}

static enum exit_status write_summary(const struct app *app, bool of_drills,
                                      enum export_format format, struct buffer *out)
{
    if (format == EXPORT_JSON) {
        json_t *list = allocated(json_array());
        const enum exit_status status = (of_drills ? list_drills : list_gapping)(app, list);
        json_append_line(out, list);
        return status;
    }
    struct summary summary;
    const enum exit_status status = add_up(app, &summary);
    const struct golf_histories *histories = &summary.histories;
    if (format == EXPORT_HTML)
        yardage_card_write(out, histories, &summary.query.period, summary.choices.units);
    else
        text_table_write_csv(out, (of_drills ? drills_table : gapping_table)(
                                      histories->players, histories->count, summary.choices.units,
                                      FOR_SPREADSHEETS));
    golf_histories_free(&summary.histories);
    return status;
}

static enum exit_status write_gapping(const struct app *app, const char *which,
                                      enum export_format format, struct buffer *out)
{
    (void)which;
    return write_summary(app, false, format, out);
}

static enum exit_status write_drills(const struct app *app, const char *which,
                                     enum export_format format, struct buffer *out)
{
    (void)which;
    return write_summary(app, true, format, out);
}

const struct stored_kind stored_gapping = {
    .name = "gapping",
    .summary = "how far each golf club goes, over any period",
    .options = "player since until units ground " AIR_OPTIONS,
    .is_summary = true,
    .formats = 1U << EXPORT_CSV | 1U << EXPORT_JSON | 1U << EXPORT_HTML,
    .list = list_gapping,
    .write = write_gapping,
};

const struct stored_kind stored_drills = {
    .name = "drills",
    .summary = "the scores of golf targets and tests",
    .options = "player since until units",
    .is_summary = true,
    .formats = 1U << EXPORT_CSV | 1U << EXPORT_JSON,
    .list = list_drills,
    .write = write_drills,
};
