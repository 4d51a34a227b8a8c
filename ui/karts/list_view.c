/* Draws the Karts list: the logger's state, the table, the selected recording, and live values. */
#include "ui/karts/list.h"

#include "src/base/period.h"
#include "src/settings/kart.h"
#include "ui/widgets/advice.h"
#include "ui/widgets/filter.h"
#include "ui/widgets/progress.h"
#include "ui/widgets/text_table.h"

enum {
    MARK_COLUMN,
    DATE_COLUMN,
    NAME_COLUMN,
    KART_COLUMN,
    DRIVER_COLUMN,
    TRACK_COLUMN,
    VEHICLE_COLUMN,
    LAPS_COLUMN,
    BEST_COLUMN,
    SPEED_COLUMN,
    LENGTH_COLUMN,
    SIZE_COLUMN,
    STATUS_COLUMN,
    PLACE_COLUMN
};

static const struct column columns[] = {
    [MARK_COLUMN] = {"", .width = 1},
    [DATE_COLUMN] = {"Date", .width = 16},
    [NAME_COLUMN] = {"Name", .width = 10, .max_width = 28, .dispensable = 6},
    [KART_COLUMN] = {"Kart", .width = 7, .max_width = 16, .dispensable = 1},
    [DRIVER_COLUMN] = {"Driver", .width = 9, .max_width = 24, .dispensable = 2},
    [TRACK_COLUMN] = {"Track", .width = 10, .max_width = 24, .dispensable = 3},
    [VEHICLE_COLUMN] = {"Vehicle", .width = 12, .max_width = 24, .dispensable = 9},
    [LAPS_COLUMN] = {"Laps", .width = 4, .right_aligned = true, .dispensable = 1},
    [BEST_COLUMN] = {"Best", .width = 8, .right_aligned = true},
    [SPEED_COLUMN] = {"", .width = 5, .right_aligned = true, .dispensable = 4},
    [LENGTH_COLUMN] = {"Length", .width = 7, .right_aligned = true, .dispensable = 8},
    [SIZE_COLUMN] = {"Size", .width = 7, .right_aligned = true, .dispensable = 5},
    [STATUS_COLUMN] = {"Status", .width = 10},
    [PLACE_COLUMN] = {"Kept on", .width = 12, .dispensable = 7},
};

static const char *place_of(const struct kart_entry *entry)
{
    if (!entry->is_on_logger)
        return "disk";
    return entry->recording.copy.path ? "logger, disk" : "logger";
}

static enum style status_style(const struct recording *recording)
{
    static const enum style styles[] = {
        [RECORDING_NEW] = STYLE_GOOD,    [RECORDING_UNREADABLE] = STYLE_BAD,
        [RECORDING_DAMAGED] = STYLE_BAD, [RECORDING_CUT_SHORT] = STYLE_CAUTION,
        [RECORDING_WHOLE] = STYLE_PLAIN,
    };
    return recording->is_erased ? STYLE_FAINT : styles[recording->state];
}

static void fill_cell(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct kart_list *list = context;
    const struct kart_entry *entry = list->rows[row];
    const struct recording *recording = &entry->recording;
    struct recording_texts texts;
    char length[TIME_TEXT_SIZE] = "";
    recording_texts(&texts, recording, recording_units(list->app->settings));
    if (recording->duration_ms > 0)
        format_duration(length, recording->duration_ms * US_PER_MS, 0);
    const char *const cells[] = {
        [MARK_COLUMN] = entry->is_marked ? "*" : "",
        [DATE_COLUMN] = texts.date,
        [NAME_COLUMN] = recording->name,
        [KART_COLUMN] = recording_kart(recording),
        [DRIVER_COLUMN] = recording_driver(recording),
        [TRACK_COLUMN] = recording->track,
        [VEHICLE_COLUMN] = recording->vehicle,
        [LAPS_COLUMN] = texts.laps,
        [BEST_COLUMN] = texts.best,
        [SPEED_COLUMN] = texts.top_speed,
        [LENGTH_COLUMN] = length,
        [SIZE_COLUMN] = texts.size,
        [STATUS_COLUMN] = recording_status(recording),
        [PLACE_COLUMN] = place_of(entry),
    };
    cell_format(cell, "%s", cells[column]);
    if (column == STATUS_COLUMN)
        cell->style = status_style(recording);
    else if (column == DATE_COLUMN && recording_clock_was_unset(recording))
        cell->style = STYLE_CAUTION;
    else if (entry->is_marked)
        cell->style = STYLE_STRONG;
}

static void draw_logger(const struct kart_list *list, struct area line)
{
    const struct kart_catalog *catalog = list->catalog;
    const struct mychron_answer *logger = mychron_logger(list->logger);
    char title[MYCHRON_TITLE_SIZE] = "Logger";
    char time[TIME_TEXT_SIZE];
    struct error trouble;
    if (logger->identity.serial || *logger->name)
        mychron_title(title, logger);
    if (list->finder.udp) {
        draw_text(line, 0, 1, STYLE_STRONG, "Searching for loggers...");
    } else if (!list->logger->link) {
        draw_text(line, 0, 1, STYLE_FAINT, "No logger is connected");
    } else if (device_trouble(list->logger, &trouble)) {
        draw_format(line, 0, 1, STYLE_CAUTION, "Waiting for the logger: %s", trouble.text);
    } else if (catalog->is_listed) {
        int column =
            draw_format(line, 0, 1, STYLE_STRONG, "%s: %zu recording%s, ", title,
                        catalog->entries.listed_count, plural(catalog->entries.listed_count));
        column =
            draw_format(line, 0, column, catalog->entries.new_count > 0 ? STYLE_GOOD : STYLE_STRONG,
                        "%zu new", catalog->entries.new_count);
        if (catalog->entries.skipped_count > 0)
            column = draw_format(line, 0, column, STYLE_CAUTION, ", %zu skipped",
                                 catalog->entries.skipped_count);
        if (catalog->shape == MYCHRON_LIST_BROKEN)
            column = draw_text(line, 0, column, STYLE_CAUTION, ", list not whole");
        draw_format(line, 0, column, STYLE_FAINT, "  listed %s%s",
                    format_date(time, "%H:%M", catalog->listed_wall_us),
                    settings_on(list->app->settings, "auto-download") ? ", auto-download" : "");
    } else if (list->task->kind == MYCHRON_IDLE && list->task->ended > 0 &&
               !list->task->succeeded) {
        draw_text(line, 0, 1, STYLE_CAUTION,
                  "The logger gave no list; it will be asked again, or R asks now");
    } else {
        draw_text(line, 0, 1, STYLE_STRONG, "Asking the logger for its list...");
    }
}

static void draw_summary(const struct kart_list *list, struct area line)
{
    char text[2 * FIELD_SIZE];
    text_format(text, sizeof text, "%zu recording%s by %s%s", list->row_count,
                plural(list->row_count), kart_order_names[list->order],
                list->is_reversed ? ", reversed" : "");
    if (list->marked_count > 0)
        text_append(text, sizeof text, ", %zu marked", list->marked_count);
    if (list->import)
        text_append(text, sizeof text, "; importing, %zu so far", list->imported);
    draw_rule(line, text);
}

static void draw_selected(const struct kart_list *list, struct area line)
{
    static const char *const notes[] = {
        [RECORDING_NEW] = "Enter downloads and opens it",
        [RECORDING_UNREADABLE] = "the logger refused to give it; Enter tries again",
        [RECORDING_DAMAGED] = "it fails its checksum; the copy is not verified",
        [RECORDING_CUT_SHORT] = "the logger never finished it",
        [RECORDING_WHOLE] = "",
    };
    const struct kart_entry *entry = kart_list_selected(list);
    if (!entry)
        return;
    const struct recording *recording = &entry->recording;
    int column = draw_text(line, 0, 1, STYLE_STRONG, recording->name);
    const char *note = notes[recording->state];
    if (recording->state == RECORDING_WHOLE && recording->copy.path)
        note = store_relative_path(list->app->store, recording->copy.path);
    else if (strcmp(recording->name, list->opens_next) == 0)
        note = "it opens once it has been downloaded";
    if (recording_clock_was_unset(recording))
        column = draw_text(line, 0, column, STYLE_CAUTION, "  its clock was not set");
    for (size_t i = NOTE_SPROCKETS; i < NOTE_FIELD_COUNT; i++)
        if (*recording->notes.fields[i])
            column = draw_format(line, 0, column, STYLE_PLAIN, "  %s", recording->notes.fields[i]);
    draw_format(line, 0, column, STYLE_FAINT, "  on %s: %s", place_of(entry), note);
}

static void draw_advice(const struct kart_list *list, struct area area)
{
    const char *advice = "Press D once the logger has a recording, or i to import files from disk.";
    if (list->catalog->version == 0)
        advice = "Reading the library...";
    else if (*list->filter)
        advice = FILTER_LEAVES_NOTHING;
    else if (!list->logger->link)
        advice = "The library is empty.\n\n"
                 "Switch the MyChron on and join its Wi-Fi (AiM-MYC...). Then press s to search "
                 "for it, or c to type its address, usually 10.0.0.1.\n\n"
                 "Or press i to import recordings from disk.";
    advice_draw(area, advice);
}

void kart_list_draw(void *state, struct area area)
{
    struct kart_list *list = state;
    kart_list_arrange(list);
    struct column titled[COUNT_OF(columns)];
    memcpy(titled, columns, sizeof titled);
    titled[SPEED_COLUMN].title = kart_speed_unit(recording_units(list->app->settings)).name;
    const struct table_content content = {.columns = titled,
                                          .column_count = COUNT_OF(columns),
                                          .row_count = list->row_count,
                                          .fill = fill_cell,
                                          .context = list};
    draw_logger(list, area_take_top(&area, 1));
    draw_summary(list, area_take_top(&area, 1));
    filter_draw(&area, list->filter);
    progress_draw(&area, &list->task->progress);
    draw_selected(list, area_take_bottom(&area, 1));
    kart_list_draw_preview(list, &area);
    if (list->row_count > 0)
        table_draw(&list->table, area, &content);
    else
        draw_advice(list, area);
}

void kart_list_draw_team(void *state, struct area area)
{
    struct kart_list *list = state;
    const struct kart_entries *entries = &list->catalog->entries;
    struct team *team = &list->team;
    char text[FIELD_SIZE], time[TIME_TEXT_SIZE];
    if (list->team_version != list->catalog->version) {
        list->team_version = list->catalog->version;
        team->count = 0;
        team->heat_s = 0;
        for (size_t i = 0; i < entries->count; i++)
            team_add(team, &entries->items[i].recording);
        team_finish(team);
    }
    size_t fetched = 0;
    for (size_t i = 0; i < team->count; i++)
        fetched += team_kart_is_fetched(team, &team->karts[i]);
    format_civil_time(time, sizeof time, team->heat_s);
    draw_logger(list, area_take_top(&area, 1));
    if (team->count == 0) {
        advice_draw(area, "Once you have downloaded from your karts, this shows which are still to "
                          "be fetched after a heat.");
        return;
    }
    draw_rule(area_take_top(&area, 1),
              text_format(text, sizeof text,
                          "%zu of %zu karts fetched since the heat of %.10s %.5s", fetched,
                          team->count, time, time + strlen("2026-06-21T")));
    progress_draw(&area, &list->task->progress);
    table_draw_text(&list->team_table, area, team_table(team));
}

static void fill_live_cell(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct mychron_live *live = context;
    if (column == 0)
        cell_format(cell, "%s", live->channels[row].name);
    else if (column == 2)
        cell_format(cell, "%s", live->channels[row].unit);
    else if (isnan(live->values[row]))
        cell_format(cell, "no value");
    else
        cell_format(cell, fabs(live->values[row]) < 1000 ? "%.4g" : "%.0f", live->values[row]);
    cell->style = column == 1 && !isnan(live->values[row]) ? STYLE_STRONG : STYLE_PLAIN;
}

void kart_list_draw_live(void *state, struct area area)
{
    struct kart_list *list = state;
    static const struct column live_columns[] = {{"Channel", .width = 16, .max_width = 26},
                                                 {"Value", .width = 12, .right_aligned = true},
                                                 {"Unit", .width = 8}};
    const struct table_content content = {.columns = live_columns,
                                          .column_count = COUNT_OF(live_columns),
                                          .row_count = list->results->live.count,
                                          .fill = fill_live_cell,
                                          .context = &list->results->live};
    draw_logger(list, area_take_top(&area, 1));
    draw_rule(area_take_top(&area, 1), "Live values");
    table_draw(&list->live_table, area, &content);
}

void kart_list_draw_details(void *state, struct area area)
{
    const struct kart_list *list = state;
    struct buffer text = {0};
    draw_logger(list, area_take_top(&area, 1));
    draw_rule(area_take_top(&area, 1), "Details");
    if (list->results->has_info)
        mychron_describe_info(&text, &list->results->info);
    draw_wrapped(area_inset(area, 0, 1), STYLE_PLAIN, text.size ? buffer_text(&text) : "Asking...");
    buffer_free(&text);
}
