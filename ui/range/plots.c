/* The pictures of a shot, over the player's others with the same club. */
#include "ui/range/scene.h"

#include "src/golf/stats.h"
#include "ui/widgets/plot.h"

enum {
    EARLIER_FLIGHTS = 20,
    CURVE_SEGMENTS = 48
};

#define LEAST_HALF_WIDTH 5.0 /* so that a straight shot looks straight */

enum viewpoint {
    FROM_THE_SIDE,
    FROM_ABOVE
};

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
        if (golf_shot_has_path(shot) &&
            (shot == scene->shot || golf_shot_compares(scene->shot, shot)))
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

static void fit(struct plot *plot, struct golf_point point, double factor)
{
    plot_axis_include(&plot->x, point.right_m * factor);
    plot_axis_include(&plot->y, point.forward_m * factor);
}

void range_draw_dispersion(struct area area, const struct range_scene *scene)
{
    const double factor = distance_unit(scene)->factor;
    const double *selected = scene->shot->figures;
    const struct golf_landings landings = golf_landings(scene->shots, scene->shot);
    const double middle =
        fmax(fmax(landings.carry.mean, selected[FIGURE_CARRY]) * factor, LEAST_HALF_WIDTH);
    struct plot plot = {
        .title = "Landings",
        .to_scale = true,
        .x = sideways_axis(scene),
        .y = {.name = "carry",
              .unit = distance_unit(scene)->name,
              .min = middle - LEAST_HALF_WIDTH,
              .max = middle + 1},
    };
    struct golf_point ellipse[CURVE_SEGMENTS + 1];
    for (int i = 0; i <= CURVE_SEGMENTS; i++) {
        ellipse[i] = golf_ellipse_point(&landings, 2 * M_PI * i / CURVE_SEGMENTS);
        fit(&plot, ellipse[i], factor);
    }
    fit(&plot, (struct golf_point){landings.carry.min, 0, landings.lateral.min}, factor);
    fit(&plot, (struct golf_point){landings.carry.max, 0, landings.lateral.max}, factor);
    fit(&plot, (struct golf_point){selected[FIGURE_CARRY], 0, selected[FIGURE_LATERAL]}, factor);
    plot.y.min = fmax(plot.y.min, 0);

    plot_open(&plot, area);
    plot_line(&plot, 0, plot.y.min, 0, plot.y.max, LAYER_GUIDE);
    for (int i = 0; i < CURVE_SEGMENTS; i++)
        plot_line(&plot, ellipse[i].right_m * factor, ellipse[i].forward_m * factor,
                  ellipse[i + 1].right_m * factor, ellipse[i + 1].forward_m * factor, LAYER_GUIDE);
    for (size_t i = 0; i < scene->shots->count; i++) {
        const struct golf_shot *shot = &scene->shots->items[i];
        if (golf_shot_compares(scene->shot, shot))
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
