#include "src/export/golf/history.h"

#include <math.h>
#include <strings.h>

#include "src/base/text.h"
#include "src/export/html.h"

enum {
    REMARK_SIZE = 64
};

static const char *const gap_names[] = {
    [GAP_USUAL] = "", [GAP_OVERLAP] = "overlap", [GAP_HOLE] = "hole"};

static void put_distance(struct text_table *table, double metres, enum golf_units units)
{
    char text[FIGURE_TEXT_SIZE];
    text_table_put(table, "%s", figure_format(text, FIGURE_CARRY, metres, units));
}

static void put_count(struct text_table *table, int count, enum table_reader reader)
{
    if (count > 0 || reader == FOR_SPREADSHEETS)
        text_table_put(table, "%d", count);
    else
        text_table_put(table, "%s", "");
}

static void put_whole(struct text_table *table, double metres, const char *after,
                      enum golf_units units)
{
    if (isnan(metres))
        text_table_put(table, "%s", "");
    else
        text_table_put(table, "%.0f%s", metres * golf_unit(GOLF_DISTANCE, units)->factor, after);
}

static void put_range(struct text_table *table, const struct yardage *yardage,
                      enum golf_units units)
{
    const double factor = golf_unit(GOLF_DISTANCE, units)->factor;
    if (yardage->count > 1)
        text_table_put(table, "%.0f-%.0f", yardage->short_m * factor, yardage->long_m * factor);
    else
        text_table_put(table, "%s", "");
}

static bool has_few(const struct yardage *yardage)
{
    return yardage->count < YARDAGE_FEW_BELOW;
}

static void put_remark(struct text_table *table, const struct yardage *yardage)
{
    char text[REMARK_SIZE];
    text_copy(text, sizeof text, gap_names[yardage->gap]);
    if (has_few(yardage))
        text_append(text, sizeof text, "%s%s", *text ? ", " : "",
                    yardage->count > 0 ? "few" : "chips only");
    text_table_put(table, "%s", text);
}

static void put_yardage(struct text_table *table, const struct yardage *yardage,
                        enum golf_units units, enum table_reader reader)
{
    char name[CLUB_TEXT_SIZE], side[FIGURE_TEXT_SIZE];
    text_table_put(table, "%s", golf_club_name(name, &yardage->club));
    put_count(table, yardage->count, reader);
    put_distance(table, yardage->medians[FIGURE_CARRY], units);
    if (reader == FOR_PEOPLE) {
        put_range(table, yardage, units);
    } else {
        put_distance(table, yardage->short_m, units);
        put_distance(table, yardage->long_m, units);
    }
    put_distance(table, yardage->gap_m, units);
    put_remark(table, yardage);
    put_distance(table, yardage->medians[FIGURE_COURSE_CARRY], units);
    put_distance(table, yardage->medians[FIGURE_TOTAL], units);
    text_table_put(table, "%s",
                   (reader == FOR_PEOPLE ? figure_format : figure_format_plain)(
                       side, FIGURE_LATERAL, yardage->medians[FIGURE_LATERAL], units));
    put_count(table, yardage->mishits, reader);
    put_count(table, yardage->chips, reader);
}

/* A spreadsheet has no caption to say whose the figures are, and in what unit. */
static struct text_table begin_table(const char *const *titles, enum table_reader reader)
{
    struct text_table table = {0};
    if (reader == FOR_SPREADSHEETS)
        table = text_table_titled((const char *const[]){"Player", "Unit", NULL});
    for (; *titles; titles++)
        text_table_add_title(&table, "%s", *titles);
    return table;
}

static void begin_row(struct text_table *table, const struct golf_history *history,
                      enum golf_units units, enum table_reader reader)
{
    if (reader == FOR_PEOPLE)
        return;
    text_table_put(table, "%s", history->player);
    text_table_put(table, "%s", golf_unit(GOLF_DISTANCE, units)->name);
}

struct text_table gapping_table(const struct golf_history *players, size_t count,
                                enum golf_units units, enum table_reader reader)
{
    static const char *const for_people[] = {"Club", "Shots",   "Carry",   "Spread",
                                             "Gap",  "Note",    "~Course", "~Total",
                                             "Side", "Mishits", "Chips",   NULL};
    static const char *const for_spreadsheets[] = {"Club",
                                                   "Shots",
                                                   "Median carry",
                                                   "20th centile",
                                                   "80th centile",
                                                   "Gap",
                                                   "Note",
                                                   "Course carry (estimate)",
                                                   "Total (estimate)",
                                                   "Lateral",
                                                   "Mishits",
                                                   "Chips",
                                                   NULL};
    struct text_table table =
        begin_table(reader == FOR_PEOPLE ? for_people : for_spreadsheets, reader);
    for (size_t player = 0; player < count; player++)
        for (size_t i = 0; i < players[player].yardage_count; i++) {
            const struct golf_history *history = &players[player];
            begin_row(&table, history, units, reader);
            put_yardage(&table, &history->yardages[i], units, reader);
        }
    return text_table_finished(table, reader);
}

struct text_table drills_table(const struct golf_history *players, size_t count,
                               enum golf_units units, enum table_reader reader)
{
    char date[TIME_TEXT_SIZE];
    struct text_table table = begin_table(
        (const char *const[]){"Began", "Drill", "Balls", "Score", "Mean miss", "Note", NULL},
        reader);
    for (size_t player = 0; player < count; player++)
        for (size_t i = players[player].drill_count; i > 0; i--) {
            const struct golf_history *history = &players[player];
            const struct drill_result *result = &history->drills[i - 1];
            begin_row(&table, history, units, reader);
            text_table_put(&table, "%s", format_date(date, DATE_FOR_PEOPLE, result->aim.drill_us));
            text_table_put(&table, "%s %s", result->aim.drill_balls > 0 ? "test" : "target",
                           result->aim.drill_name);
            put_count(&table, result->balls, reader);
            text_table_put(&table, "%.1f", result->score_sum / result->balls);
            put_distance(&table, result->miss_sum_m / result->balls, units);
            if (drill_result_is_unfinished(result))
                text_table_put(&table, "unfinished, of %d", result->aim.drill_balls);
            else
                text_table_put(&table, "%s", "");
        }
    return text_table_finished(table, reader);
}

static bool is_wedge(const struct yardage *yardage)
{
    return yardage->club.kind == CLUB_WEDGE && yardage->count > 0;
}

/* Whether no longer yardage has the same swing, or the same wedge. */
static bool is_first(const struct golf_history *history, const struct yardage *yardage,
                     bool of_swing)
{
    const struct golf_club wedge = golf_club_unlabelled(yardage->club);
    for (const struct yardage *longer = history->yardages; longer < yardage; longer++) {
        const struct golf_club other = golf_club_unlabelled(longer->club);
        if (is_wedge(longer) && (of_swing ? strcasecmp(longer->club.label, yardage->club.label) == 0
                                          : golf_same_club(&other, &wedge)))
            return false;
    }
    return is_wedge(yardage);
}

static void put_wedge_cell(struct text_table *table, const struct golf_history *history,
                           struct golf_club club, const char *swing, enum golf_units units)
{
    text_copy(club.label, sizeof club.label, swing);
    for (size_t i = 0; i < history->yardage_count; i++)
        if (golf_same_club(&history->yardages[i].club, &club)) {
            put_whole(table, history->yardages[i].medians[FIGURE_CARRY],
                      has_few(&history->yardages[i]) ? "?" : "", units);
            return;
        }
    put_whole(table, NAN, "", units);
}

struct text_table wedge_table(const struct golf_history *history, enum golf_units units)
{
    const struct yardage *first = history->yardages, *end = first + history->yardage_count;
    struct text_table table = text_table_titled((const char *const[]){"Wedge", NULL});
    for (const struct yardage *swing = first; swing < end; swing++)
        if (is_first(history, swing, true))
            text_table_add_title(&table, "%s", *swing->club.label ? swing->club.label : "Full");
    for (const struct yardage *row = first; row < end; row++) {
        char name[CLUB_TEXT_SIZE];
        const struct golf_club wedge = golf_club_unlabelled(row->club);
        if (!is_first(history, row, false))
            continue;
        text_table_put(&table, "%s", golf_club_name(name, &wedge));
        for (const struct yardage *swing = first; swing < end; swing++)
            if (is_first(history, swing, true))
                put_wedge_cell(&table, history, wedge, swing->club.label, units);
    }
    return table;
}

void gapping_json(json_t *list, const struct golf_history *history)
{
    char club[CLUB_TEXT_SIZE];
    for (size_t i = 0; i < history->yardage_count; i++) {
        const struct yardage *yardage = &history->yardages[i];
        if (yardage->count == 0)
            continue;
        json_t *object = allocated(json_object());
        json_put(object, "player", json_text(history->player));
        json_put(object, "club", json_text(golf_club_code(club, &yardage->club)));
        json_put(object, "count", json_integer(yardage->count));
        json_put(object, "median_carry_m", json_figure(yardage->medians[FIGURE_CARRY], 3));
        json_put(object, "carry_20th_m", json_figure(yardage->short_m, 3));
        json_put(object, "carry_80th_m", json_figure(yardage->long_m, 3));
        json_put(object, "median_lateral_m", json_figure(yardage->medians[FIGURE_LATERAL], 3));
        json_put(object, "lateral_20th_m", json_figure(yardage->left_m, 3));
        json_put(object, "lateral_80th_m", json_figure(yardage->right_m, 3));
        json_put(object, "total_estimate_m", json_figure(yardage->medians[FIGURE_TOTAL], 3));
        json_put(object, "course_carry_estimate_m",
                 json_figure(yardage->medians[FIGURE_COURSE_CARRY], 3));
        json_put(object, "gap_m", json_figure(yardage->gap_m, 3));
        json_put(object, "gap",
                 json_text(yardage->gap != GAP_USUAL ? gap_names[yardage->gap] : NULL));
        json_put(object, "few", json_boolean(has_few(yardage)));
        json_put(object, "mishits", json_integer(yardage->mishits));
        json_put(object, "chips", json_integer(yardage->chips));
        json_put(object, "median_chip_carry_m", json_figure(yardage->chip_carry_m, 3));
        json_push(list, object);
    }
}

void drills_json(json_t *list, const struct golf_history *history)
{
    char date[TIME_TEXT_SIZE];
    for (size_t i = 0; i < history->drill_count; i++) {
        const struct drill_result *result = &history->drills[i];
        json_t *object = allocated(json_object());
        json_put(object, "player", json_text(history->player));
        json_put(object, "time", json_text(format_date(date, DATE_FOR_JSON, result->aim.drill_us)));
        json_put(object, "name", json_text(result->aim.drill_name));
        json_put(object, "test", json_boolean(result->aim.drill_balls > 0));
        json_put(object, "balls", json_integer(result->balls));
        json_put(object, "unfinished", json_boolean(drill_result_is_unfinished(result)));
        json_put(object, "score", json_figure(result->score_sum / result->balls, 1));
        json_put(object, "mean_miss_m", json_figure(result->miss_sum_m / result->balls, 3));
        json_push(list, object);
    }
}

static struct text_table card_table(const struct golf_history *history, enum golf_units units)
{
    char name[CLUB_TEXT_SIZE];
    struct text_table table = text_table_titled(
        (const char *const[]){"Club", "Carry", "Spread", "~Total", "~Course", NULL});
    for (size_t i = 0; i < history->yardage_count; i++) {
        const struct yardage *yardage = &history->yardages[i];
        if (yardage->count == 0)
            continue;
        text_table_put(&table, "%s", golf_club_name(name, &yardage->club));
        put_whole(&table, yardage->medians[FIGURE_CARRY], has_few(yardage) ? "?" : "", units);
        put_range(&table, yardage, units);
        put_whole(&table, yardage->medians[FIGURE_TOTAL], "", units);
        put_whole(&table, yardage->medians[FIGURE_COURSE_CARRY], "", units);
    }
    return text_table_finished(table, FOR_PEOPLE);
}

void yardage_card_write(struct buffer *out, const struct golf_histories *histories,
                        const struct period *period, enum golf_units units)
{
    char days[PERIOD_TEXT_SIZE];
    html_begin(out, "Yardage card");
    for (size_t i = 0; i < histories->count; i++) {
        const struct golf_history *history = &histories->players[i];
        struct text_table wedges = wedge_table(history, units);
        buffer_printf(out, "<section style=\"width:9cm;font-size:9pt;border:1px solid;padding:0 "
                           ".8em;margin:1em 0\">\n");
        html_put_element(out, "h3", history->player);
        buffer_printf(out, "<p>Median carry in %s, %s</p>\n", golf_unit(GOLF_DISTANCE, units)->name,
                      period_text(days, period));
        html_put_table(out, card_table(history, units));
        if (wedges.columns > 2)
            html_put_table(out, wedges);
        else
            text_table_free(&wedges);
        buffer_printf(out,
                      "<p>The spread holds 6 shots in 10. ? is from fewer than %d shots, and ~ is "
                      "an estimate.</p>\n</section>\n",
                      YARDAGE_FEW_BELOW);
    }
    html_end(out);
}
