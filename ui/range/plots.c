/* The pictures of a shot, over the player's others with the same club. */
#include "ui/range/scene.h"

#include "src/golf/stats.h"
#include "ui/widgets/plot.h"

enum {
    EARLIER_FLIGHTS = 20,
    CURVE_SEGMENTS = 48
};

#define LEAST_HALF_WIDTH 5.0 /* so that a straight shot looks straight */
#define ELLIPSE_DEVIATIONS 2

enum viewpoint {
    FROM_THE_SIDE,
    FROM_ABOVE
};

static bool is_comparable(const struct range_scene *scene, const struct golf_shot *other)
{
    return other->club == scene->shot->club && golf_shot_counts(other, scene->shot->player);
}

static const struct golf_unit *distance_unit(const struct range_scene *scene)
{
    return golf_unit(GOLF_DISTANCE, scene->choices->units);
}

static struct plot_axis sideways_axis(const struct range_scene *scene)
{
    return (struct plot_axis){.name = "offline",
                              .unit = distance_unit(scene)->name,
                              .min = -LEAST_HALF_WIDTH,
                              .max = LEAST_HALF_WIDTH,
                              .ends = "LR"};
}

struct flight {
    double x[CURVE_SEGMENTS + 1], y[CURVE_SEGMENTS + 1];
    enum canvas_layer layer;
};

static void trace(struct flight *flight, struct plot *plot, const struct range_scene *scene,
                  const struct golf_shot *shot, enum viewpoint viewpoint)
{
    const double distance = distance_unit(scene)->factor;
    const double height = golf_unit(GOLF_HEIGHT, scene->choices->units)->factor;
    flight->layer = shot == scene->shot ? LAYER_FRONT : LAYER_BEHIND;
    for (int i = 0; i <= CURVE_SEGMENTS; i++) {
        const struct golf_point point = golf_shot_position(shot, (double)i / CURVE_SEGMENTS);
        flight->x[i] = fmax(point.forward_m, 0) * distance;
        flight->y[i] =
            viewpoint == FROM_ABOVE ? point.right_m * distance : fmax(point.up_m, 0) * height;
        plot_axis_include(&plot->x, flight->x[i]);
        plot_axis_include(&plot->y, flight->y[i]);
    }
}

static void draw_flights(struct plot *plot, struct area area, const struct range_scene *scene,
                         enum viewpoint viewpoint)
{
    struct flight flights[EARLIER_FLIGHTS + 1];
    size_t count = 0;
    plot->x = (struct plot_axis){.name = "distance", .unit = distance_unit(scene)->name};
    for (size_t i = scene->shot - scene->shots->items + 1; i > 0 && count < COUNT_OF(flights);
         i--) {
        const struct golf_shot *shot = &scene->shots->items[i - 1];
        if (golf_shot_has_path(shot) && (shot == scene->shot || is_comparable(scene, shot)))
            trace(&flights[count++], plot, scene, shot, viewpoint);
    }
    plot_open(plot, area);
    if (viewpoint == FROM_ABOVE)
        plot_line(plot, plot->x.min, 0, plot->x.max, 0, LAYER_GUIDE);
    for (const struct flight *flight = flights; flight < flights + count; flight++)
        for (int i = 0; i < CURVE_SEGMENTS; i++)
            plot_line(plot, flight->x[i], flight->y[i], flight->x[i + 1], flight->y[i + 1],
                      flight->layer);
    plot_close(plot);
}

void range_draw_side_view(struct area area, const struct range_scene *scene)
{
    struct plot plot = {
        .title = "Side",
        .y = {.name = "height", .unit = golf_unit(GOLF_HEIGHT, scene->choices->units)->name}};
    draw_flights(&plot, area, scene, FROM_THE_SIDE);
}

void range_draw_top_view(struct area area, const struct range_scene *scene)
{
    struct plot plot = {.title = "Top", .y = sideways_axis(scene)};
    plot.y.reversed = true; /* the ball flies to the right, so the player's right is down */
    draw_flights(&plot, area, scene, FROM_ABOVE);
}

/* A point of the ellipse along one figure; NAN with too few shots. */
static double around(const struct golf_spread *spread, double share)
{
    return spread->count < 3 ? NAN : spread->mean + ELLIPSE_DEVIATIONS * spread->deviation * share;
}

static void fit(struct plot_axis *axis, const struct golf_spread *spread, double selected,
                double factor)
{
    const double values[] = {spread->min, spread->max, around(spread, -1), around(spread, 1),
                             selected};
    for (size_t i = 0; i < COUNT_OF(values); i++)
        plot_axis_include(axis, values[i] * factor);
}

void range_draw_dispersion(struct area area, const struct range_scene *scene)
{
    const double factor = distance_unit(scene)->factor;
    const double *selected = scene->shot->figures;
    struct golf_club_stats stats;
    golf_club_stats(&stats, scene->shots, scene->shot->player, scene->shot->club,
                    FIGURE_BIT(FIGURE_LATERAL) | FIGURE_BIT(FIGURE_CARRY));
    const struct golf_spread *lateral = &stats.figures[FIGURE_LATERAL];
    const struct golf_spread *carry = &stats.figures[FIGURE_CARRY];
    const double middle =
        fmax(fmax(carry->mean, selected[FIGURE_CARRY]) * factor, LEAST_HALF_WIDTH);
    struct plot plot = {
        .title = "Landings",
        .x = sideways_axis(scene),
        .y = {.name = "carry",
              .unit = distance_unit(scene)->name,
              .min = middle - LEAST_HALF_WIDTH,
              .max = middle + 1},
    };
    fit(&plot.x, lateral, selected[FIGURE_LATERAL], factor);
    fit(&plot.y, carry, selected[FIGURE_CARRY], factor);
    plot.y.min = fmax(plot.y.min, 0);

    plot_open(&plot, area);
    plot_line(&plot, 0, plot.y.min, 0, plot.y.max, LAYER_GUIDE);
    for (int i = 0; i < CURVE_SEGMENTS; i++) {
        const double from = 2 * M_PI * i / CURVE_SEGMENTS, to = 2 * M_PI * (i + 1) / CURVE_SEGMENTS;
        plot_line(&plot, around(lateral, cos(from)) * factor, around(carry, sin(from)) * factor,
                  around(lateral, cos(to)) * factor, around(carry, sin(to)) * factor, LAYER_GUIDE);
    }
    for (size_t i = 0; i < scene->shots->count; i++) {
        const struct golf_shot *shot = &scene->shots->items[i];
        if (is_comparable(scene, shot))
            plot_mark(&plot, shot->figures[FIGURE_LATERAL] * factor,
                      shot->figures[FIGURE_CARRY] * factor, 'o', LAYER_BEHIND);
    }
    plot_mark(&plot, selected[FIGURE_LATERAL] * factor, selected[FIGURE_CARRY] * factor, '@',
              LAYER_FRONT);
    plot_close(&plot);
}

static double sample_ms(const struct golf_profile *profile, int index)
{
    return (index - profile->impact_index) * profile->interval_s * 1000;
}

void range_draw_club_speed(struct area area, const struct range_scene *scene)
{
    const struct golf_profile *profile = &scene->shot->profile;
    const struct golf_unit *unit = golf_unit(GOLF_SPEED, scene->choices->units);
    struct plot plot = {
        .title = "Club",
        .x = {.name = "time", .unit = "ms"},
        .y = {.name = "speed", .unit = unit->name, .min = INFINITY, .max = -INFINITY},
    };
    for (int i = 0; i < profile->count; i++) {
        plot_axis_include(&plot.x, sample_ms(profile, i));
        plot_axis_include(&plot.y, profile->speeds_mps[i] * unit->factor);
    }
    if (plot.y.min > plot.y.max) {
        draw_text(area, 0, 1, STYLE_HEADING, plot.title);
        draw_format(area, 0, 7, STYLE_FAINT, "not tracked on this shot");
        return;
    }
    plot_open(&plot, area);
    plot_line(&plot, 0, plot.y.min, 0, plot.y.max, LAYER_GUIDE);
    for (int i = 1; i < profile->count; i++)
        plot_line(&plot, sample_ms(profile, i - 1), profile->speeds_mps[i - 1] * unit->factor,
                  sample_ms(profile, i), profile->speeds_mps[i] * unit->factor, LAYER_FRONT);
    plot_close(&plot);
}
