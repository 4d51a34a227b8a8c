/* The pages for setting a kart up: gearing, grip, and how steady the laps were. */
#include "ui/karts/recording_view.h"

#include "src/base/text.h"
#include "src/settings/kart.h"
#include "ui/widgets/advice.h"
#include "ui/widgets/plot.h"

enum {
    SCATTERED_LIMIT = 20000, /* samples */
    SCATTERED_LAP_LIMIT = 20
};

static void draw_bands(struct area area, const struct kart_gearing *gearing)
{
    struct plot plot = {.title = "Time at RPM",
                        .x = {"1000 rpm", "", .min = INFINITY, .max = -INFINITY},
                        .y = {"", "%", .min = 0, .max = 1}};
    const double width = gearing->band_rpm / 1000.0;
    for (int i = 0; i < RPM_BAND_LIMIT; i++) {
        const double percent = 100 * gearing->band_times_s[i] / gearing->time_s;
        plot_axis_include(&plot.y, percent);
        plot_axis_include(&plot.x, percent >= 0.1 ? i * width : NAN);
        plot_axis_include(&plot.x, percent >= 0.1 ? (i + 1) * width : NAN);
    }
    plot_open(&plot, area);
    const int strokes = plot.canvas.columns * CANVAS_DOTS_ACROSS;
    for (int stroke = 0; stroke < strokes; stroke++) {
        const double x = plot.x.min + (plot.x.max - plot.x.min) * stroke / (strokes - 1),
                     band = x / width;
        const double time_s =
            band >= 0 && band < RPM_BAND_LIMIT ? gearing->band_times_s[(int)band] : 0;
        if (time_s > 0)
            plot_line(&plot, x, 0, x, 100 * time_s / gearing->time_s, LAYER_FRONT);
    }
    plot_close(&plot);
}

/* A dot for each sample of `x` in a lap, or only the room for them. */
struct scatter {
    const struct xrk_channel *x, *y;
    double x_factor;
};

static void scatter_lap(struct plot *plot, const struct scatter *scatter, const struct xrk_lap *lap,
                        enum canvas_layer layer)
{
    const size_t first = xrk_channel_seek(scatter->x, lap->start_ms),
                 end = xrk_channel_seek(scatter->x, lap->start_ms + lap->duration_ms);
    const size_t stride = (end - first) * SCATTERED_LAP_LIMIT / SCATTERED_LIMIT + 1;
    for (size_t i = first; i < end; i += stride) {
        const double x = xrk_value(scatter->x, i) * scatter->x_factor,
                     y = kart_value_at(scatter->y, scatter->x->times_ms[i]);
        if (plot->canvas.cells) {
            plot_line(plot, x, y, x, y, layer);
        } else if (!isnan(x + y)) {
            plot_axis_include(&plot->x, x);
            plot_axis_include(&plot->y, y);
        }
    }
}

/* The selected lap, in front of those that count. */
static void draw_scatter(struct plot *plot, struct area area, const struct recording_viewer *viewer,
                         const struct scatter *scatter)
{
    const struct kart_laps *laps = &viewer->shown->run.laps;
    for (int pass = 0; pass < 2; pass++) {
        if (pass == 1)
            plot_open(plot, area);
        for (size_t i = 0, taken = 0; i < laps->count && taken < SCATTERED_LAP_LIMIT; i++)
            if (laps->items[i].standing == LAP_COUNTS) {
                scatter_lap(plot, scatter, laps->items[i].lap, LAYER_GUIDE);
                taken++;
            }
        scatter_lap(plot, scatter, recording_view_lap(viewer), LAYER_FRONT);
    }
    plot_close(plot);
}

void recording_draw_gearing(void *state, struct area area)
{
    const struct recording_viewer *viewer = state;
    const struct opened_recording *shown = viewer->shown;
    const struct kart_laps *laps = &shown->run.laps;
    const enum kart_units units = recording_units(viewer->app->settings);
    struct kart_lines lines = {0};
    if (!shown->has_gearing) {
        advice_draw(area, "Gearing needs the RPM of a lap that counts, and this run has none.");
        return;
    }
    kart_add_gearing(&lines, &shown->gearing, units);
    for (size_t i = 0; i < lines.count; i++) {
        const struct area line = area_take_top(&area, 1);
        draw_text(line, 0, 1, STYLE_PLAIN, lines.items[i].label);
        draw_text(line, 0, 12, STYLE_STRONG, lines.items[i].text);
    }
    if (shown->gearing.sprockets.front == 0)
        draw_text(area_take_top(&area, 1), 0, 1, STYLE_FAINT,
                  "Press e and give the sprockets, to see what one tooth would change.");

    const struct xrk_channel *speed = laps->best->speed;
    if (speed) {
        const struct kart_unit unit = kart_unit_of(speed, units);
        struct plot plot = {.title = "RPM",
                            .x = {"speed", unit.name, .min = INFINITY, .max = -INFINITY},
                            .y = {"", "", .min = INFINITY, .max = -INFINITY}};
        draw_scatter(
            &plot, area_take_right(&area, area.width / 2), viewer,
            &(struct scatter){speed, kart_signal(&laps->signals, SIGNAL_RPM), unit.factor});
    }
    draw_bands(area, &shown->gearing);
}

static void draw_lap_times(struct area area, const struct recording_viewer *viewer)
{
    const struct kart_laps *laps = &viewer->shown->run.laps;
    struct plot plot = {.title = "Lap times",
                        .x = {"lap", "", .min = INFINITY, .max = -INFINITY},
                        .y = {"", "s", .min = INFINITY, .max = -INFINITY}};
    for (size_t i = 0; i < laps->count; i++)
        if (laps->items[i].standing == LAP_COUNTS) {
            plot_axis_include(&plot.x, laps->items[i].lap->number);
            plot_axis_include(&plot.y, laps->items[i].lap->duration_ms / 1000.0);
        }
    plot_axis_include(&plot.x, plot.x.min + 4); /* so that labels are whole laps */
    plot_axis_include(&plot.y, plot.y.min + 0.5);
    plot_open(&plot, area);
    for (size_t i = 0; i < laps->count; i++)
        if (laps->items[i].standing == LAP_COUNTS)
            plot_mark(&plot, laps->items[i].lap->number, laps->items[i].lap->duration_ms / 1000.0,
                      i == viewer->lap_table.cursor ? '@' : 'o', LAYER_FRONT);
    plot_close(&plot);
}

void recording_draw_grip(void *state, struct area area)
{
    const struct recording_viewer *viewer = state;
    const struct kart_run *run = &viewer->shown->run;
    const struct kart_consistency consistency = kart_consistency(run, TRACK_CORNER_LIMIT);
    const struct scatter grip = {kart_channel_for(&run->recording, XRK_ROLE_SIDEWAYS_G),
                                 kart_channel_for(&run->recording, XRK_ROLE_FORWARD_G), 1};
    char time[TIME_TEXT_SIZE];
    if (consistency.count > 1) {
        draw_format(area_take_top(&area, 1), 0, 1, STYLE_STRONG,
                    "%d laps count, with a mean of %s and a deviation of %.3f s", consistency.count,
                    format_duration(time, seconds_to_us(consistency.mean_s), 3),
                    consistency.deviation_s);
        draw_lap_times(area_take_right(&area, area.width * 2 / 5), viewer);
    }
    struct plot plot = {.title = "g-g",
                        .to_scale = true,
                        .x = {"sideways", "g", -1, 1, .ends = "LR"},
                        .y = {"forward", "g", -1, 1}};
    if (grip.x && grip.y && run->laps.count > 0)
        draw_scatter(&plot, area, viewer, &grip);
    else
        advice_draw(area, "The g-g plot needs GPS.");
}
