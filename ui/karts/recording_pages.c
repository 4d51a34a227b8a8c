/* How each page of an opened recording shares out the screen. */
#include "ui/karts/recording_view.h"

#include "src/base/clock.h"
#include "src/export/kart/corners.h"
#include "src/settings/kart.h"
#include "ui/widgets/advice.h"
#include "ui/widgets/views.h"

enum {
    ROOMY_WIDTH = 130,
    READOUT_WIDTH = 37,
    LEAST_COMPARISON_ROWS = 7,
    LEAST_MAP_ROWS = 14,
    TALL_HEIGHT = 40
};

#define LEAST_TOLD_S (LEAST_TOLD_MS / 1000.0)

static char *lap_time(char out[static TIME_TEXT_SIZE], int32_t time_ms)
{
    return format_duration(out, time_ms * US_PER_MS, 3);
}

static void draw_heading(const struct opened_recording *shown, struct area line)
{
    const struct xrk_recording *recording = &shown->run.recording;
    int column = 1;
    if (*recording->start)
        column = 2 + draw_format(line, 0, column, STYLE_STRONG, "%.10s %.5s", recording->start,
                                 recording->start + strlen("2016-01-23T"));
    const char *const texts[] = {kart_run_kart(&shown->run), kart_run_driver(&shown->run),
                                 recording->texts[XRK_TRACK]};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        if (*texts[i] && (i == 0 || strcmp(texts[i], texts[i - 1]) != 0))
            column = 2 + draw_text(line, 0, column, STYLE_STRONG, texts[i]);
    draw_text(line, 0, column, STYLE_FAINT, shown->name);
}

static void draw_bests(const struct kart_run *run, struct area line)
{
    const struct kart_laps *laps = &run->laps;
    const int32_t theoretical_ms = kart_run_theoretical_ms(run);
    char time[TIME_TEXT_SIZE];
    if (!laps->best) {
        draw_text(line, 0, 1, STYLE_FAINT,
                  "No best lap: the first, the last, and one that is cut or off never count.");
        return;
    }
    const struct xrk_lap *best = laps->best->lap;
    const int column = 3 + draw_format(line, 0, 1, STYLE_RECORD, "Best %s (lap %d)",
                                       lap_time(time, best->duration_ms), best->number);
    if (theoretical_ms > 0)
        draw_format(line, 0, column, STYLE_STRONG, "Theoretical %s (%+.3f)",
                    lap_time(time, theoretical_ms), (theoretical_ms - best->duration_ms) / 1000.0);
    else
        draw_text(line, 0, column, STYLE_FAINT, "A theoretical best needs splits or GPS.");
}

static void draw_rivals(const struct recording_viewer *viewer, struct area line)
{
    const struct xrk_lap *lap = recording_view_lap(viewer), *reference = viewer->reference.lap;
    const struct opened_recording *other = viewer->reference.opened;
    char time[TIME_TEXT_SIZE];
    int column = draw_format(line, 0, 1, STYLE_GOOD, "Lap %d %s", lap->number,
                             lap_time(time, lap->duration_ms));
    column = draw_format(line, 0, column, STYLE_STRONG, " %+.3f",
                         (lap->duration_ms - reference->duration_ms) / 1000.0);
    column = draw_format(line, 0, column, STYLE_PLAIN, " against %slap %d %s",
                         viewer->kept.lap && !viewer->kept_is_elsewhere ? "reference " : "",
                         reference->number, lap_time(time, reference->duration_ms));
    column = draw_text(line, 0, column, STYLE_CAUTION, " (o)");
    if (strcmp(other->path, viewer->shown->path) != 0) {
        const char *who = *kart_run_driver(&other->run) ? kart_run_driver(&other->run)
                                                        : kart_run_kart(&other->run);
        draw_format(line, 0, column, STYLE_PLAIN, " of %s%s%s", who, *who ? ", " : "", other->name);
    }
}

static void draw_verdict(const struct kart_overlay *overlay, struct area line)
{
    const struct kart_stretch *worst = &overlay->worst, *best = &overlay->best;
    int column = 1;
    if (!overlay->same_length) {
        draw_format(line, 0, column, STYLE_CAUTION,
                    "%.0f m against %.0f m: not the same lap, so only lined up at the line.",
                    overlay->lap.length_m, overlay->reference.length_m);
        return;
    }
    if (worst->lost_s >= LEAST_TOLD_S)
        column = 3 + draw_format(line, 0, column, STYLE_BAD, "Lost most: %.2f s at %.0f-%.0f m",
                                 worst->lost_s, worst->from_m, worst->to_m);
    if (best->lost_s <= -LEAST_TOLD_S)
        draw_format(line, 0, column, STYLE_GOOD, "Gained most: %.2f s at %.0f-%.0f m",
                    -best->lost_s, best->from_m, best->to_m);
}

static void draw_corner_verdict(const struct recording_viewer *viewer, struct area line)
{
    char text[FIELD_SIZE];
    int column = 1;
    for (int sign = 1; sign >= -1; sign -= 2) {
        const size_t corner = recording_view_telling_corner(viewer, sign);
        if (corner == TRACK_CORNER_LIMIT)
            continue;
        corner_verdict(text, sizeof text, viewer->shown->run.track, corner,
                       recording_view_corners(viewer), viewer->reference_corners,
                       recording_units(viewer->app->settings));
        if (column == 1 || column + text_width("Gained most in ") + text_width(text) <= line.width)
            column = 3 + draw_format(line, 0, column, sign > 0 ? STYLE_BAD : STYLE_GOOD,
                                     "%s most in %s", sign > 0 ? "Lost" : "Gained", text);
    }
}

static void draw_map_beside(const struct recording_viewer *viewer, struct area *area)
{
    if (area->width >= ROOMY_WIDTH && area->height >= LEAST_MAP_ROWS && viewer->shown->latitude)
        recording_draw_map(viewer, area_take_right(area, area->width / 3));
}

static void draw_comparison(struct recording_viewer *viewer, struct area area)
{
    draw_rivals(viewer, area_take_top(&area, 1));
    if (viewer->reference_corners)
        draw_corner_verdict(viewer, area_take_top(&area, 1));
    else
        draw_verdict(&viewer->overlay, area_take_top(&area, 1));
    if (area.height < LEAST_COMPARISON_ROWS - 2)
        return;
    draw_map_beside(viewer, &area);
    recording_draw_by_distance(viewer, area);
}

static void draw_why_no_comparison(const struct recording_viewer *viewer, struct area area)
{
    char text[ERROR_SIZE] = "Laps are laid over each other by distance, and so need the kart's "
                            "speed, from GPS or a wheel. One of these two has none.";
    if (!viewer->reference.lap)
        text_format(text, sizeof text,
                    "There is no other full lap to compare with. Press %s on any lap, here or in "
                    "another recording, to make it the reference.",
                    action_key_name(ACTION_COMPARE));
    advice_draw(area, text);
}

/* The comparison has the rows that the laps leave, and on a tall screen at least half. */
static void draw_laps_page(void *state, struct area area)
{
    struct recording_viewer *viewer = state;
    const struct kart_laps *laps = &viewer->shown->run.laps;
    draw_bests(&viewer->shown->run, area_take_top(&area, 1));
    const int least = area.height >= TALL_HEIGHT ? area.height / 2 : 2;
    const int spare = area.height - (int)laps->count - 1;
    if (viewer->has_overlay) {
        struct area below = area_take_bottom(&area, spare > least ? spare : least);
        area_take_top(&below, below.height > 2 && below.height != LEAST_COMPARISON_ROWS);
        draw_comparison(viewer, below);
    }
    recording_draw_laps(viewer, area);
}

static void draw_compare_page(void *state, struct area area)
{
    struct recording_viewer *viewer = state;
    if (viewer->has_overlay)
        draw_comparison(viewer, area);
    else
        draw_why_no_comparison(viewer, area);
}

static void draw_plot_page(void *state, struct area area)
{
    draw_map_beside(state, &area);
    recording_draw_by_time(state, area);
}

static void draw_map_page(void *state, struct area area)
{
    recording_draw_readout(state, area_take_right(&area, READOUT_WIDTH + (area.width - 80) / 10));
    recording_draw_map(state, area);
}

static bool move_in_laps(void *state, enum action action)
{
    return recording_view_move_among_laps(state, action) ||
           recording_view_move_cursor(state, action);
}

static bool move_in_channels(void *state, enum action action)
{
    struct recording_viewer *viewer = state;
    return table_move(&viewer->channel_table, action, viewer->shown->run.recording.channel_count);
}

static bool move_in_plots(void *state, enum action action)
{
    return recording_view_move_cursor(state, action) || move_in_channels(state, action);
}

static bool move_in_details(void *state, enum action action)
{
    struct recording_viewer *viewer = state;
    return table_move(&viewer->detail_table, action, KART_LINE_LIMIT);
}

const struct page *const recording_pages[RECORDING_PAGE_COUNT] = {
    [RECORDING_PAGE_LAPS] = &(const struct page){"Laps", draw_laps_page, NULL, move_in_laps},
    [RECORDING_PAGE_COMPARE] =
        &(const struct page){"Compare", draw_compare_page, NULL, move_in_plots},
    [RECORDING_PAGE_PLOT] = &(const struct page){"Plot", draw_plot_page, NULL, move_in_plots},
    [RECORDING_PAGE_MAP] = &(const struct page){"Map", draw_map_page, NULL, move_in_plots},
    [RECORDING_PAGE_CORNERS] = &recording_corners_page,
    [RECORDING_PAGE_GEARING] = &(const struct page){"Gearing", recording_draw_gearing, NULL, NULL},
    [RECORDING_PAGE_GRIP] = &(const struct page){"Grip", recording_draw_grip, NULL, NULL},
    [RECORDING_PAGE_CHANNELS] =
        &(const struct page){"Channels", recording_draw_channels, NULL, move_in_channels},
    [RECORDING_PAGE_DETAILS] =
        &(const struct page){"Details", recording_draw_details, NULL, move_in_details},
};

static void draw_views(const struct recording_viewer *viewer, struct area *area)
{
    const struct xrk_lap *lap = recording_view_lap(viewer);
    char place[FIELD_SIZE] = "", time[TIME_TEXT_SIZE];
    if (lap)
        text_format(place, sizeof place, viewer->whole ? "all, lap %d " : "lap %d ", lap->number);
    text_append(place, sizeof place, "at %s",
                format_duration(time, seconds_to_us(viewer->by_time_s.cursor), 2));
    views_draw(area, &(struct views){recording_pages, RECORDING_PAGE_COUNT, (int)viewer->page,
                                     place, STYLE_PLAIN});
}

void recording_viewer_draw(void *state, struct area area)
{
    struct recording_viewer *viewer = state;
    const struct opened_recording *shown = viewer->shown;
    if (!shown) {
        advice_draw(area, "Reading the recording...");
        return;
    }
    if (*shown->problem.text) {
        advice_draw_problem(area, shown->problem.text);
        return;
    }
    viewer->plot_columns = area.width;
    draw_heading(shown, area_take_top(&area, 1));
    draw_views(viewer, &area);
    if (shown->warnings.count > 0 && viewer->page != RECORDING_PAGE_DETAILS)
        draw_format(area_take_top(&area, 1), 0, 1, STYLE_CAUTION, "Warning%s: %s",
                    shown->warnings.count > 1 ? "s (see Details)" : "",
                    shown->warnings.items[0].text);
    if (viewer->kept_is_elsewhere &&
        (viewer->page <= RECORDING_PAGE_COMPARE || viewer->page == RECORDING_PAGE_CORNERS))
        draw_format(area_take_top(&area, 1), 0, 1, STYLE_CAUTION,
                    "The reference is not used: it is from another track (%s).",
                    viewer->kept.opened->name);
    if (shown->run.recording.channel_count == 0 && shown->run.laps.count == 0 &&
        viewer->page != RECORDING_PAGE_DETAILS)
        advice_draw(area, "The logger recorded nothing.");
    else
        recording_pages[viewer->page]->draw(viewer, area);
}
