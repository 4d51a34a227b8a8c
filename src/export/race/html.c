/* Results as one page. */
#include "src/export/race/results.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/export/html.h"
#include "src/race/corrections.h"
#include "src/race/finals.h"
#include "src/race/flags.h"
#include "src/race/overall.h"
#include "src/race/standings.h"
#include "src/race/stints.h"

#include <math.h>

/* The lap chart, in the units of its viewBox. A long race is sampled. */
enum {
    CHART_LEFT = 34,
    CHART_WIDTH = 620,
    CHART_NAMES = 246,
    CHART_ROW = 22,
    CHART_CAR_LIMIT = 100,
    CHART_POINT_LIMIT = 120,
    CHART_LABELS = 20
};

/* Dark enough to read as text on white. */
static const char *const colours[] = {"#0969da", "#cf222e", "#1a7f37", "#8250df", "#bc4c00",
                                      "#0e7490", "#bf3989", "#57606a", "#7d6608", "#24292f"};

struct chart {
    const struct standing *standings;
    size_t cars;
    int32_t laps;
    int points;
    int *places; /* [point][car] */
};

static int32_t lap_at(const struct chart *chart, int point)
{
    return 1 + (int32_t)((int64_t)point * (chart->laps - 1) / (chart->points - 1));
}

static double chart_x(const struct chart *chart, int32_t lap)
{
    return CHART_LEFT + (double)(lap - 1) * CHART_WIDTH / (chart->laps - 1);
}

static void put_axes(struct buffer *out, const struct chart *chart)
{
    const int bottom = (int)chart->cars * CHART_ROW;
    const int32_t step = (chart->laps + CHART_LABELS - 1) / CHART_LABELS;
    for (int32_t lap = step; lap <= chart->laps; lap += step)
        buffer_printf(out,
                      "<line x1=\"%.1f\" x2=\"%.1f\" y1=\"10\" y2=\"%d\"/>"
                      "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%d</text>\n",
                      chart_x(chart, lap), chart_x(chart, lap), bottom + 8, chart_x(chart, lap),
                      bottom + 24, lap);
    buffer_printf(out, "<text x=\"%d\" y=\"%d\">lap</text>\n", CHART_LEFT + CHART_WIDTH + 16,
                  bottom + 24);
    for (size_t place = 1; place <= chart->cars; place++)
        buffer_printf(out, "<text x=\"22\" y=\"%zu\" text-anchor=\"end\">%zu</text>\n",
                      place * CHART_ROW + 4, place);
}

/* A car's line ends in a dot where it stopped; its name stands at its last place on the track. */
static void put_line(struct buffer *out, const struct chart *chart, size_t index)
{
    const char *colour = colours[index % COUNT_OF(colours)];
    double x = NAN;
    int y = 0;
    buffer_printf(out, "<g fill=\"%s\"><polyline stroke=\"%s\" points=\"", colour, colour);
    for (int point = 0; point < chart->points; point++) {
        const int place = chart->places[(size_t)point * chart->cars + index];
        if (place == 0)
            break;
        x = chart_x(chart, lap_at(chart, point));
        y = place * CHART_ROW;
        buffer_printf(out, "%.1f,%d ", x, y);
    }
    buffer_printf(out, "\"/>");
    if (!isnan(x))
        buffer_printf(out, "<circle cx=\"%.1f\" cy=\"%d\" r=\"4\"/>", x, y);
    char name[DRIVER_NAME_SIZE];
    buffer_printf(out, "<text x=\"%d\" y=\"%zu\">", CHART_LEFT + CHART_WIDTH + 16,
                  (index + 1) * CHART_ROW + 4);
    html_put_text(out, car_name(name, chart->standings[index].car));
    buffer_printf(out, "</text></g>\n");
}

static void put_chart(struct buffer *out, const struct race *race)
{
    if (race->leader_laps < 2)
        return;
    struct standing *standings = standings_on_track(race);
    struct chart chart = {
        .standings = standings,
        .cars = race->car_count < CHART_CAR_LIMIT ? race->car_count : CHART_CAR_LIMIT,
        .laps = race->leader_laps,
        .points = race->leader_laps < CHART_POINT_LIMIT ? race->leader_laps : CHART_POINT_LIMIT};
    while (chart.cars > 1 && !car_is_entered(race, standings[chart.cars - 1].car))
        chart.cars--;
    chart.places = xcalloc((size_t)chart.points * chart.cars, sizeof *chart.places);
    for (int point = 0; point < chart.points; point++)
        standings_at_lap(standings, chart.cars, lap_at(&chart, point),
                         &chart.places[(size_t)point * chart.cars]);
    buffer_printf(out,
                  "<h3>Lap chart</h3>\n<svg viewBox=\"0 0 %d %zu\" role=\"img\""
                  " aria-label=\"Places on the track, lap by lap\">\n",
                  CHART_LEFT + CHART_WIDTH + CHART_NAMES, chart.cars * CHART_ROW + 32);
    put_axes(out, &chart);
    for (size_t i = chart.cars; i-- > 0;)
        put_line(out, &chart, i);
    buffer_printf(out, "</svg>\n");
    free(chart.places);
    free(standings);
}

static void put_corrections(struct buffer *out, const struct race *race)
{
    char text[CORRECTION_TEXT_SIZE];
    if (race->correction_count == 0)
        return;
    buffer_printf(out, "<h3>Corrections</h3>\n<ul>\n");
    for (size_t i = 0; i < race->correction_count; i++)
        html_put_element(out, "li", correction_text(text, race, &race->log[race->corrections[i]]));
    buffer_printf(out, "</ul>\n");
}

static char *page_title(char out[static RULE_TEXT_SIZE], const struct stored_race *stored)
{
    return *stored->title ? text_copy(out, RULE_TEXT_SIZE, stored->title)
                          : text_format(out, RULE_TEXT_SIZE, "Race %d", (int)stored->id);
}

static void put_race(struct buffer *out, const struct stored_race *stored, const char *heading)
{
    const struct race *race = stored->race;
    char text[RULE_TEXT_SIZE];
    char facts[ERROR_SIZE];
    buffer_printf(out, "<section>\n");
    html_put_element(out, heading, page_title(text, stored));
    format_date(facts, DATE_FOR_PEOPLE, stored->started_wall_us);
    if (*stored->track)
        text_append(facts, sizeof facts, " · %s", stored->track);
    text_append(facts, sizeof facts, " · %s", rules_describe(text, &race->rules));
    if (race->ending == ENDING_ABORTED || !race_is_over(race))
        text_append(facts, sizeof facts, " · %s", race_is_over(race) ? "aborted" : "not finished");
    if (race_has_marks(race))
        text_append(facts, sizeof facts, " · provisional, see the notes");
    html_put_element(out, "p", facts);
    html_put_table(out, results_table(race, FOR_PEOPLE));
    if (race_has_teams(race)) {
        html_put_element(out, "h3", "Drivers");
        html_put_table(out, crews_table(race));
    }
    put_chart(out, race);
    put_corrections(out, race);
    buffer_printf(out, "</section>\n");
}

void results_race_html(struct buffer *out, const struct stored_race *stored)
{
    char title[RULE_TEXT_SIZE];
    html_begin(out, page_title(title, stored));
    put_race(out, stored, "h1");
    html_end(out);
}

static void put_class(struct buffer *out, const struct meeting *meeting, size_t index)
{
    const struct race_class *race_class = &meeting->classes[index];
    char text[FORMAT_TEXT_SIZE], tie[TIE_TEXT_SIZE];
    if (meeting->plan.classes_are_apart)
        html_put_element(out, "h2", class_title(race_class));
    html_put_element(out, "p", format_describe(text, &race_class->format));
    html_put_table(out, overall_table(meeting, index));
    for (size_t i = 0; i < meeting->heat_count; i++) {
        const struct heat *heat = &meeting->heats[i];
        if (heat->class_index == index && heat->number == 0 && *finals_tie_text(tie, meeting, heat))
            html_put_element(out, "p", tie);
    }
}

void results_meeting_html(struct buffer *out, const struct meeting *meeting,
                          const struct race_list *list)
{
    char facts[ERROR_SIZE];
    html_begin(out, meeting->plan.name);
    html_put_element(out, "h1", meeting->plan.name);
    format_date(facts, "%Y-%m-%d", meeting->wall_us);
    html_put_element(out, "p",
                     text_append(facts, sizeof facts,
                                 " · overall standings%s · any dropped rounds are in brackets",
                                 meeting_is_over(meeting) ? "" : " so far"));
    for (size_t i = 0; i < meeting->class_count; i++)
        put_class(out, meeting, i);
    for (size_t i = 0; i < list->count; i++)
        put_race(out, &list->races[i], "h2");
    html_end(out);
}

void results_season_html(struct buffer *out, const struct season_table *season)
{
    char text[SEASON_TEXT_SIZE], date[TIME_TEXT_SIZE];
    html_begin(out, season->season.name);
    html_put_element(out, "h1", season->season.name);
    html_put_element(out, "p", season_describe(text, season));
    for (size_t first = 0; first < season->row_count; first += season_class_size(season, first)) {
        if (*season->rows[first].driver.class_name)
            html_put_element(out, "h2", season->rows[first].driver.class_name);
        html_put_table(
            out, season_text_table(season, first, season_class_size(season, first), FOR_PEOPLE));
    }
    buffer_printf(out, "<h3>Events</h3>\n<ul>\n");
    for (size_t i = 0; i < season->season.meeting_count; i++) {
        const struct season_round *round = &season->rounds[i];
        html_put_element(out, "li",
                         text_format(text, sizeof text, "%s · %s%s",
                                     format_date(date, "%Y-%m-%d", round->wall_us), round->name,
                                     round->is_settled ? "" : " · unfinished or provisional"));
    }
    buffer_printf(out, "</ul>\n");
    html_end(out);
}
