/* Results as one page that needs no script, font or network. */
#include "src/export/race/results.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/race/corrections.h"
#include "src/race/flags.h"
#include "src/race/standings.h"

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

static const char style[] =
    "body{font:15px/1.45 system-ui,sans-serif;color:#1b1f24;background:#fff;max-width:58em;"
    "margin:2em auto;padding:0 1em}"
    "h1,h2,h3{margin:1.4em 0 .1em}h3{font-size:1em}p{margin:0 0 .8em;color:#57606a}"
    "div{overflow-x:auto}table{border-collapse:collapse;width:100%;"
    "font-variant-numeric:tabular-nums}"
    "th,td{padding:.3em .6em;text-align:left}"
    "th{border-bottom:2px solid}tr:nth-child(odd) "
    "td{background:#f3f5f7}.n{text-align:right;white-space:nowrap}"
    "svg{width:100%;font-size:12px}polyline{fill:none;stroke-width:2;stroke-linejoin:round}"
    "g:hover polyline{stroke-width:5}line{stroke:#e3e6ea}section{break-inside:avoid}";

/* Dark enough to read as text on white. */
static const char *const colours[] = {"#0969da", "#cf222e", "#1a7f37", "#8250df", "#bc4c00",
                                      "#0e7490", "#bf3989", "#57606a", "#7d6608", "#24292f"};

static void put_text(struct buffer *out, const char *text)
{
    for (; *text; text++)
        if (*text == '<' || *text == '>' || *text == '&' || *text == '"' || *text == '\'')
            buffer_printf(out, "&#%d;", *text);
        else
            buffer_append(out, text, 1);
}

static void put_element(struct buffer *out, const char *name, const char *text)
{
    buffer_printf(out, "<%s>", name);
    put_text(out, text);
    buffer_printf(out, "</%s>\n", name);
}

static void put_table(struct buffer *out, struct text_table table)
{
    buffer_printf(out, "<div><table>\n");
    for (size_t i = 0; i < table.count; i++) {
        const size_t column = i % table.columns;
        const char *cell = i < table.columns ? "th" : "td";
        buffer_printf(out, "%s<%s%s>", column == 0 ? "<tr>" : "", cell,
                      text_table_has_figures(&table, column) ? " class=\"n\"" : "");
        put_text(out, table.cells[i]);
        buffer_printf(out, "</%s>%s", cell, column + 1 == table.columns ? "</tr>\n" : "");
    }
    buffer_printf(out, "</table></div>\n");
    text_table_free(&table);
}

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
    put_text(out, car_name(name, chart->standings[index].car));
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
        put_element(out, "li", correction_text(text, race, &race->log[race->corrections[i]]));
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
    put_element(out, heading, page_title(text, stored));
    format_date(facts, DATE_FOR_PEOPLE, stored->started_wall_us);
    if (*stored->track)
        text_append(facts, sizeof facts, " · %s", stored->track);
    text_append(facts, sizeof facts, " · %s", rules_describe(text, &race->rules));
    if (race->ending == ENDING_ABORTED || !race_is_over(race))
        text_append(facts, sizeof facts, " · %s", race_is_over(race) ? "aborted" : "not finished");
    if (race_has_marks(race))
        text_append(facts, sizeof facts, " · provisional, see the notes");
    put_element(out, "p", facts);
    put_table(out, results_table(race, FOR_PEOPLE));
    put_chart(out, race);
    put_corrections(out, race);
    buffer_printf(out, "</section>\n");
}

static void begin_page(struct buffer *out, const char *title)
{
    buffer_printf(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                       "<meta name=\"viewport\" content=\"width=device-width\">\n");
    put_element(out, "title", title);
    buffer_printf(out, "<style>%s</style>\n</head>\n<body>\n", style);
}

static void end_page(struct buffer *out)
{
    buffer_printf(out, "</body>\n</html>\n");
}

void results_race_html(struct buffer *out, const struct stored_race *stored)
{
    char title[RULE_TEXT_SIZE];
    begin_page(out, page_title(title, stored));
    put_race(out, stored, "h1");
    end_page(out);
}

void results_meeting_html(struct buffer *out, const struct meeting *meeting,
                          const struct race_list *list)
{
    char facts[ERROR_SIZE];
    begin_page(out, meeting->format.name);
    put_element(out, "h1", meeting->format.name);
    format_date(facts, "%Y-%m-%d", meeting->wall_us);
    put_element(out, "p",
                text_append(facts, sizeof facts, " · overall standings%s%s",
                            meeting_is_over(meeting) ? "" : " so far",
                            meeting->format.dropped_rounds ? " · dropped rounds in brackets" : ""));
    put_table(out, overall_table(meeting, FOR_PEOPLE));
    for (size_t i = 0; i < list->count; i++)
        put_race(out, &list->races[i], "h2");
    end_page(out);
}
