#include "src/sim/mevo_swing.h"

#include "proto/mevo/shot.h"
#include "src/base/alloc.h"

#include <math.h>

#define RADIANS (M_PI / 180)
#define GRAVITY_MPS2 9.81
#define AIR_PER_M 0.0187 /* air density x cross-section / (2 x mass) */
#define SURFACE_MPS_PER_RPM 0.002234
#define SPIN_DECAY_PER_S 0.03
#define STEP_S 0.005
#define POLY_FULL_SCALE 4e6 /* the radar scales its largest term to this */

enum {
    SHOTS_PER_CLUB = 5,
    STEPS_MAX = 2400,
    KNOTS = MEVO_POLY_TERMS - 1,
};

struct style {
    double club_mps, smash, launch_deg, spin_rpm, attack_deg, loft_deg, plane_deg;
};

const char *const mevo_swing_clubs[] = {"mixed", "I7", "DR", "PW", "I5", "W3", "I9", NULL};

static const struct style bag[] = {
    {36, 1.34, 17.5, 6200, -3, 23, 60}, {44, 1.47, 13, 2700, 1.5, 15, 48},
    {33, 1.19, 25, 8500, -4.5, 34, 63}, {38, 1.39, 14.5, 4900, -2.5, 18, 58},
    {42, 1.45, 11.5, 3600, -1, 14, 51}, {34, 1.26, 21.5, 7600, -4, 29, 62},
};
static const struct style chip = {12, 1.05, 30, 3500, -4, 44, 66};
static const struct style putt = {1.6, 1.5, 1.5, 0, 1, 3, 72};

/* The polynomial through five evenly spaced points, by Newton's divided differences. */
static void fit(double terms[MEVO_POLY_TERMS], double points[MEVO_POLY_TERMS], double spacing_s)
{
    for (int order = 1; order <= KNOTS; order++)
        for (int i = KNOTS; i >= order; i--)
            points[i] = (points[i] - points[i - 1]) / (order * spacing_s);
    for (int knot = KNOTS; knot >= 0; knot--) {
        for (int i = KNOTS; i > 0; i--)
            terms[i] = terms[i - 1] - knot * spacing_s * terms[i];
        terms[0] = points[knot] - knot * spacing_s * terms[0];
    }
}

/* One step of drag, lift and gravity. Axes are the wire's: forward, up, left. */
static void accelerate(double velocity[3], double spin_rpm, double left_tilt)
{
    double ground = hypot(velocity[0], velocity[2]);
    double speed = hypot(ground, velocity[1]);
    double ratio = spin_rpm * SURFACE_MPS_PER_RPM / speed;
    double drag = AIR_PER_M * speed * (0.21 + 0.35 * fmin(ratio, 0.6));
    double lift = AIR_PER_M * speed * speed * fmin(0.33, 0.54 * pow(ratio, 0.5));
    double climb = velocity[1] / speed / ground;
    double up[3] = {-velocity[0] * climb, ground / speed, -velocity[2] * climb};
    double left[3] = {-velocity[2] / ground, 0, velocity[0] / ground};
    for (int i = 0; i < 3; i++)
        velocity[i] += STEP_S * (lift * (cos(left_tilt) * up[i] + sin(left_tilt) * left[i]) -
                                 drag * velocity[i]);
    velocity[1] -= STEP_S * GRAVITY_MPS2;
}

static void fly(struct mevo_flight *flight, double spin_rpm, double left_tilt)
{
    double path[STEPS_MAX + 1][3] = {{0}};
    double *velocity = flight->landing_velocity_mps;
    double ground = flight->ball_speed_mps * cos(flight->elevation_deg * RADIANS);
    velocity[0] = ground * cos(flight->azimuth_deg * RADIANS);
    velocity[1] = flight->ball_speed_mps * sin(flight->elevation_deg * RADIANS);
    velocity[2] = ground * sin(flight->azimuth_deg * RADIANS);
    int steps = 0;
    do {
        accelerate(velocity, spin_rpm, left_tilt);
        spin_rpm *= 1 - SPIN_DECAY_PER_S * STEP_S;
        steps++;
        for (int i = 0; i < 3; i++)
            path[steps][i] = path[steps - 1][i] + STEP_S * velocity[i];
        flight->height_m = fmax(flight->height_m, path[steps][1]);
    } while (steps < STEPS_MAX && (path[steps][1] > 0 || steps % KNOTS != 0));

    path[steps][1] = 0;
    flight->flight_time_s = steps * STEP_S;
    flight->carry_m = hypot(path[steps][0], path[steps][2]);
    flight->landing_spin_rpm[1] = spin_rpm * sin(left_tilt);
    flight->landing_spin_rpm[2] = -spin_rpm * cos(left_tilt);
    double *polys[3] = {flight->poly_x, flight->poly_y, flight->poly_z};
    for (int axis = 0; axis < 3; axis++) {
        double points[MEVO_POLY_TERMS];
        for (int knot = 0; knot <= KNOTS; knot++)
            points[knot] = path[steps / KNOTS * knot][axis];
        fit(polys[axis], points, flight->flight_time_s / KNOTS);
        flight->landing_m[axis] = path[steps][axis];
    }
    flight->poly_scale = floor(POLY_FULL_SCALE / flight->ball_speed_mps);
}

static struct mevo_club swing_club(const struct style *style, struct random *random)
{
    struct mevo_club club = {.length = mevo_club_layout.size - 1.0, .point_count = 60};
    club.club_speed_mps = style->club_mps * random_normal(random, 1, 0.02);
    club.club_speed_post_mps = club.club_speed_mps * 0.72;
    club.smash = style->smash * (1.01 - fabs(random_normal(random, 0, 0.025)));
    club.club_path_deg = random_normal(random, 0.5, 2);
    club.face_angle_deg = club.club_path_deg * 0.4 + random_normal(random, -0.2, 1.5);
    club.attack_angle_deg = random_normal(random, style->attack_deg, 0.8);
    club.dynamic_loft_deg = style->loft_deg * random_normal(random, 1, 0.05);
    club.plane_vertical_deg = random_normal(random, style->plane_deg, 1.5);
    club.plane_horizontal_deg = club.club_path_deg - club.attack_angle_deg / 2;
    return club;
}

static struct mevo_early early_result(const struct mevo_flight *flight)
{
    struct mevo_early early = {
        .length = mevo_early_layout.size - 1.0,
        .counter = flight->counter,
        .ball_speed_mps = flight->ball_speed_mps,
        .flight_time_s = flight->flight_time_s,
        .carry_m = flight->carry_m,
        .height_m = flight->height_m,
        .lateral_m = flight->landing_m[2],
        .elevation_deg = flight->elevation_deg,
        .azimuth_deg = flight->azimuth_deg,
        .backspin_rpm = flight->backspin_rpm * 1.2, /* provisional, and high as on real units */
        .poly_scale = flight->poly_scale,
    };
    memcpy(early.poly_x, flight->poly_x, sizeof early.poly_x);
    memcpy(early.poly_y, flight->poly_y, sizeof early.poly_y);
    memcpy(early.poly_z, flight->poly_z, sizeof early.poly_z);
    return early;
}

static const struct style *choose_style(int club, enum mevo_mode mode, int32_t counter)
{
    if (mode == MEVO_MODE_PUTTING)
        return &putt;
    if (mode == MEVO_MODE_CHIPPING)
        return &chip;
    return &bag[club > 0 ? (size_t)club - 1
                         : (size_t)(counter - 1) / SHOTS_PER_CLUB % COUNT_OF(bag)];
}

void mevo_swing(struct mevo_swing *swing, int club, double effort, enum mevo_mode mode,
                int32_t counter, struct random *random)
{
    const struct style *style = choose_style(club, mode, counter);
    struct mevo_club head = swing_club(style, random);
    head.club_speed_mps *= effort;
    head.club_speed_post_mps *= effort;
    double spin_rpm = effort * style->spin_rpm * random_normal(random, 1, 0.07);
    /* The ball starts near the face, and bends the way that the face points from the path. */
    double left_tilt = atan2(head.face_angle_deg - head.club_path_deg,
                             head.dynamic_loft_deg - head.attack_angle_deg);
    struct mevo_flight flight = {
        .length = mevo_flight_layout.size - 1.0,
        .counter = counter,
        .track_time_s = 0.63,
        .ball_speed_mps = head.club_speed_mps * head.smash,
        .azimuth_deg = 0.8 * head.face_angle_deg + 0.2 * head.club_path_deg,
        .elevation_deg = style->launch_deg * head.dynamic_loft_deg / style->loft_deg,
        .backspin_rpm = spin_rpm * cos(left_tilt),
        .sidespin_rpm = spin_rpm * sin(left_tilt),
        .club_speed_mps = head.club_speed_mps,
        .club_speed_post_mps = head.club_speed_post_mps,
        .club_path_deg = head.club_path_deg,
        .attack_angle_deg = head.attack_angle_deg,
        .plane_vertical_deg = head.plane_vertical_deg,
        .plane_horizontal_deg = head.plane_horizontal_deg,
        .dynamic_loft_deg = head.dynamic_loft_deg,
        .face_angle_deg = head.face_angle_deg,
    };
    if (style != &putt)
        fly(&flight, spin_rpm, left_tilt);
    *swing = (struct mevo_swing){
        .early = early_result(&flight),
        .flight = flight,
        .club = head,
        .spin = {.length = mevo_spin_layout.size - 1.0,
                 .spin_rpm = spin_rpm,
                 .launch_spin_rpm = spin_rpm,
                 .confidence = 90,
                 .spin_axis_deg = left_tilt / RADIANS},
    };
}
