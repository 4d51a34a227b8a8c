/* A stack of channel plots on one axis: by time, or by distance over the reference lap. */
#include "ui/karts/recording_view.h"

#include "src/settings/kart.h"
#include "ui/widgets/plot.h"

#include <math.h>

enum {
    STACK_LIMIT = 8,
    LEAST_PLOT_ROWS = 5,
    AXIS_ROWS = 2,
    GAP_POINTS = 400,
    REFERENCE_DOT_LIMIT = 400,
    RIVAL_MARK_EVERY = 5,
    VALUE_SIZE = 32
};

#define LEAST_GAP_S 0.05

struct stack {
    struct recording_viewer *viewer;
    bool by_distance;
    const struct zoom *zoom;
    struct area area;
    int plots_left;
};

/* The samples of one channel that are in sight. */
struct series {
    const struct stack *stack;
    const struct xrk_channel *channel;
    struct kart_unit unit;
    size_t first, count;
};

static struct plot start_plot(const struct stack *stack, const char *title, const char *unit)
{
    return (struct plot){.title = title,
                         .stacked = stack->plots_left > 1,
                         .x = {.name = stack->by_distance ? "distance" : "time",
                               .unit = stack->by_distance ? "m" : "s",
                               .min = stack->zoom->from,
                               .max = stack->zoom->to,
                               .exact = true},
                         .y = {.name = "", .unit = unit, .min = INFINITY, .max = -INFINITY}};
}

static void open_plot(struct stack *stack, struct plot *plot)
{
    const int rows =
        plot->stacked ? (stack->area.height - AXIS_ROWS) / stack->plots_left : stack->area.height;
    if (plot->y.min > plot->y.max)
        plot->y.min = plot->y.max = 0;
    /* A few rows are too precious to spend on rounding the ends. */
    plot->y.exact = true;
    stack->plots_left--;
    plot_open(plot, area_take_top(&stack->area, rows));
    stack->viewer->plot_columns = plot->canvas.columns;
}

static void close_plot(const struct stack *stack, struct plot *plot)
{
    plot_upright(plot, stack->zoom->cursor, '|');
    plot_close(plot);
}

/* NAN where the lap did not go. */
static double time_at(const struct stack *stack, double x)
{
    return stack->by_distance ? kart_overlay_time_ms(&stack->viewer->overlay, x)
                              : recording_view_time_ms(stack->viewer, x);
}

static struct plot_point series_point(const void *context, size_t index)
{
    const struct series *series = context;
    const struct recording_viewer *viewer = series->stack->viewer;
    const double time_ms = series->channel->times_ms[series->first + index];
    const double x = series->stack->by_distance ? kart_overlay_distance_m(&viewer->overlay, time_ms)
                                                : (time_ms - viewer->origin_ms) / 1000;
    const double value = xrk_value(series->channel, series->first + index);
    return (struct plot_point){x, isnan(x) ? NAN : kart_in_unit(series->unit, value)};
}

/* With one sample more at each end, so that the line runs to the edges. */
static void find_samples(struct series *series)
{
    const struct stack *stack = series->stack;
    double from_ms = time_at(stack, stack->zoom->from), to_ms = time_at(stack, stack->zoom->to);
    if (stack->by_distance) {
        const struct kart_trace *trace = &stack->viewer->overlay.lap;
        from_ms = fmax(from_ms, trace->points[0].time_ms);
        to_ms = fmin(to_ms, trace->points[trace->count - 1].time_ms);
    }
    const size_t first = xrk_channel_seek(series->channel, (int64_t)from_ms);
    const size_t last = xrk_channel_seek(series->channel, (int64_t)to_ms);
    series->first = first > 0 ? first - 1 : 0;
    series->count = last + (last < series->channel->count) - series->first;
}

static const struct xrk_channel *counterpart_of(const struct recording_viewer *viewer,
                                                const struct xrk_channel *logged)
{
    const struct kart_run *other = &viewer->reference.opened->run;
    const struct kart_laps *laps = &viewer->shown->run.laps;
    if (logged == laps->speed)
        return other->laps.items[viewer->reference.lap - other->recording.laps].speed;
    if (logged == laps->signals.logged[SIGNAL_RPM])
        return other->laps.signals.logged[SIGNAL_RPM];
    const struct xrk_channel *namesake = kart_channel_named(&other->recording, logged->name);
    return namesake && strcmp(namesake->unit, logged->unit) == 0 ? namesake : NULL;
}

static double reference_value(const struct recording_viewer *viewer,
                              const struct xrk_channel *channel, double distance_m)
{
    if (!channel)
        return NAN;
    return kart_in_unit(
        kart_unit_of(channel, recording_units(viewer->app->settings)),
        kart_value_at(channel, kart_trace_time_ms(&viewer->overlay.reference, distance_m)));
}

/* The reference is dotted, so that it differs from the lap without colour. Returns the count. */
static size_t dot_reference(struct plot_point dots[static REFERENCE_DOT_LIMIT],
                            const struct stack *stack, const struct xrk_channel *channel)
{
    const size_t count =
        channel ? (size_t)fmax(2, fmin(stack->area.width, REFERENCE_DOT_LIMIT)) : 0;
    const struct zoom *zoom = stack->zoom;
    for (size_t i = 0; i < count; i++) {
        dots[i].x = zoom->from + (zoom->to - zoom->from) * (double)i / (double)(count - 1);
        dots[i].y = reference_value(stack->viewer, channel, dots[i].x);
    }
    return count;
}

static void write_note(char *out, size_t size, const struct series *series,
                       const struct xrk_channel *channel, const struct xrk_channel *reference)
{
    const struct stack *stack = series->stack;
    const double value = kart_value_at(channel, time_at(stack, stack->zoom->cursor));
    char other[VALUE_SIZE];
    kart_format_value(out, size, channel, kart_in_unit(series->unit, value));
    if (stack->by_distance)
        text_append(
            out, size, " against %s",
            kart_format_value(other, sizeof other, channel,
                              reference_value(stack->viewer, reference, stack->zoom->cursor)));
}

static void draw_channel(struct stack *stack, const struct listed_channel *listed)
{
    const struct recording_viewer *viewer = stack->viewer;
    const struct xrk_channel *channel = listed->samples;
    const struct xrk_channel *reference =
        stack->by_distance ? counterpart_of(viewer, listed->logged) : NULL;
    const bool selected = listed == &viewer->shown->channels[viewer->channel_table.cursor];
    struct series series = {.stack = stack,
                            .channel = channel,
                            .unit = kart_unit_of(channel, recording_units(viewer->app->settings))};
    struct plot_point dots[REFERENCE_DOT_LIMIT];
    char title[CELL_SIZE], note[3 * VALUE_SIZE];
    find_samples(&series);
    if (series.count > PLOTTED_SAMPLE_LIMIT && listed->outline.count > 0) {
        series.channel = &listed->outline;
        find_samples(&series);
    }
    text_format(title, sizeof title, selected ? "[%s]%s" : "%s%s", channel->name,
                listed->pinned ? "" : " not pinned");
    write_note(note, sizeof note, &series, channel, reference);

    struct plot plot = start_plot(stack, title, series.unit.name);
    const size_t dot_count = dot_reference(dots, stack, reference);
    plot.note = note;
    for (size_t i = 0; i < series.count; i++)
        plot_axis_include(&plot.y,
                          kart_in_unit(series.unit, xrk_value(series.channel, series.first + i)));
    for (size_t i = 0; i < dot_count; i++)
        plot_axis_include(&plot.y, dots[i].y);
    open_plot(stack, &plot);
    for (size_t i = 0; i < dot_count; i++)
        plot_line(&plot, dots[i].x, dots[i].y, dots[i].x, dots[i].y, LAYER_BEHIND);
    plot_series(&plot, series.count, series_point, &series, LAYER_FRONT);
    /* In a few rows the two share nearly every cell, and the dots alone would be hidden. */
    for (size_t i = RIVAL_MARK_EVERY / 2; i < dot_count; i += RIVAL_MARK_EVERY)
        plot_mark(&plot, dots[i].x, dots[i].y, 'o', LAYER_RIVAL);
    close_plot(stack, &plot);
}

static struct plot_point gap_point(const void *context, size_t index)
{
    const struct stack *stack = context;
    const struct zoom *zoom = stack->zoom;
    const double x = zoom->from + (zoom->to - zoom->from) * (double)index / (GAP_POINTS - 1);
    return (struct plot_point){x, kart_overlay_gap_s(&stack->viewer->overlay, x)};
}

static void draw_gap(struct stack *stack)
{
    const double gap_s = kart_overlay_gap_s(&stack->viewer->overlay, stack->zoom->cursor);
    struct plot plot = start_plot(stack, "Time lost", "s");
    char note[2 * VALUE_SIZE] = "-";
    if (!isnan(gap_s))
        text_format(note, sizeof note, "%+.3f s", round(gap_s * 1000) / 1000 + 0.0);
    text_append(note, sizeof note, " at %.0f m", stack->zoom->cursor);
    plot.note = note;
    for (size_t i = 0; i < GAP_POINTS; i++)
        plot_axis_include(&plot.y, gap_point(stack, i).y);
    plot_axis_include(&plot.y, plot.y.min + LEAST_GAP_S);
    open_plot(stack, &plot);
    plot_line(&plot, plot.x.min, 0, plot.x.max, 0, LAYER_GUIDE);
    plot_series(&plot, GAP_POINTS, gap_point, stack, LAYER_FRONT);
    close_plot(stack, &plot);
}

/* The selected channel, and as many pinned ones as there is room for. Returns the count. */
static int choose_channels(const struct listed_channel *chosen[static STACK_LIMIT],
                           const struct recording_viewer *viewer, int room)
{
    const struct opened_recording *shown = viewer->shown;
    const size_t selected = viewer->channel_table.cursor;
    int count = 0;
    for (size_t i = 0; i < shown->run.recording.channel_count && count < room; i++)
        if (i == selected || (shown->channels[i].pinned && count + (i < selected) < room))
            chosen[count++] = &shown->channels[i];
    return count;
}

static void draw_stack(struct stack *stack)
{
    const struct listed_channel *chosen[STACK_LIMIT];
    const int room =
        (int)fmin(fmax((stack->area.height - AXIS_ROWS) / (double)LEAST_PLOT_ROWS, 1), STACK_LIMIT);
    const int count = choose_channels(chosen, stack->viewer, room - stack->by_distance);
    stack->plots_left = count + stack->by_distance;
    for (int i = 0; i < count; i++)
        draw_channel(stack, chosen[i]);
    if (stack->by_distance)
        draw_gap(stack);
}

void recording_draw_by_time(struct recording_viewer *viewer, struct area area)
{
    draw_stack(&(struct stack){.viewer = viewer, .zoom = &viewer->by_time_s, .area = area});
}

void recording_draw_by_distance(struct recording_viewer *viewer, struct area area)
{
    draw_stack(&(struct stack){
        .viewer = viewer, .by_distance = true, .zoom = &viewer->by_distance_m, .area = area});
}
