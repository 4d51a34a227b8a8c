#include "proto/mevo/shot.h"

#include "proto/mevo/message.h"

#include <math.h>

/* Beyond any golfer. The first result after a start can hold leftovers. */
#define BALL_SPEED_LIMIT_MPS 120.0
#define LANDING_SPEED_LIMIT_MPS 100.0
#define CARRY_LIMIT_M 600.0
#define FLIGHT_LIMIT_S 20.0
#define SPIN_LIMIT_RPM 30000.0
#define DEGREES_PER_RADIAN (180 / M_PI)

/* A result that did not come stays zeroed, which is how the radar says "not measured" too. */
struct results {
    struct mevo_flight flight;
    struct mevo_early early;
    struct mevo_club club;
    struct mevo_spin spin;
};

/* The wire has left positive. Subtracting keeps a zero from turning into -0. */
static double rightward(double leftward)
{
    return 0.0 - leftward;
}

static double measured(double value)
{
    return value != 0 ? value : NAN;
}

static bool is_launch(double speed_mps, double elevation_deg, double azimuth_deg)
{
    return speed_mps > 0 && speed_mps <= BALL_SPEED_LIMIT_MPS && fabs(elevation_deg) <= 90 &&
           fabs(azimuth_deg) <= 90;
}

static bool is_flight(double carry_m, double time_s, double height_m, double lateral_m)
{
    return carry_m > 0 && carry_m <= CARRY_LIMIT_M && time_s >= 0 && time_s <= FLIGHT_LIMIT_S &&
           fabs(height_m) <= CARRY_LIMIT_M && fabs(lateral_m) <= CARRY_LIMIT_M;
}

static bool is_landing(const double *velocity_mps, const double *spin_rpm)
{
    double speed_mps = hypot(velocity_mps[0], velocity_mps[1]);
    return speed_mps > 0 && hypot(speed_mps, velocity_mps[2]) <= LANDING_SPEED_LIMIT_MPS &&
           hypot(spin_rpm[0], spin_rpm[2]) <= SPIN_LIMIT_RPM;
}

static void clear_figures(struct mevo_shot *shot)
{
    shot->ball_speed_mps = shot->launch_angle_deg = shot->launch_direction_deg = NAN;
    shot->spin_rpm = shot->backspin_rpm = shot->sidespin_rpm = shot->spin_axis_deg = NAN;
    shot->carry_m = shot->lateral_m = shot->height_m = shot->flight_time_s = NAN;
    shot->landing_backspin_rpm = shot->profile.interval_s = NAN;
    for (size_t axis = 0; axis < MEVO_AXES; axis++)
        shot->landing_velocity_mps[axis] = NAN;
    shot->club_speed_mps = shot->club_speed_post_mps = NAN;
    shot->attack_angle_deg = shot->club_path_deg = NAN;
    shot->face_angle_deg = shot->dynamic_loft_deg = NAN;
    shot->plane_vertical_deg = shot->plane_horizontal_deg = NAN;
}

static void take_spin(struct mevo_shot *shot, double back_rpm, double left_rpm)
{
    double total_rpm = hypot(back_rpm, left_rpm);
    if (total_rpm == 0 || total_rpm > SPIN_LIMIT_RPM)
        return;
    shot->spin_rpm = total_rpm;
    shot->backspin_rpm = back_rpm;
    shot->sidespin_rpm = rightward(left_rpm);
    shot->spin_axis_deg = atan2(shot->sidespin_rpm, back_rpm) * DEGREES_PER_RADIAN;
}

static void take_path(struct mevo_shot *shot, const double *x, const double *y, const double *z)
{
    shot->has_flight = shot->flight_time_s > 0 && x[1] != 0;
    for (size_t i = 0; shot->has_flight && i < MEVO_POLY_TERMS; i++) {
        shot->flight[MEVO_FORWARD][i] = x[i];
        shot->flight[MEVO_UP][i] = y[i];
        shot->flight[MEVO_RIGHT][i] = rightward(z[i]);
    }
}

static void take_flight(struct mevo_shot *shot, const struct mevo_flight *flight)
{
    shot->read = MEVO_READ_LAUNCH;
    shot->ball_speed_mps = flight->ball_speed_mps;
    shot->launch_angle_deg = flight->elevation_deg;
    shot->launch_direction_deg = rightward(flight->azimuth_deg);
    take_spin(shot, flight->backspin_rpm, flight->sidespin_rpm);
    if (!is_flight(flight->carry_m, flight->flight_time_s, flight->height_m, flight->landing_m[2]))
        return;

    shot->read = MEVO_READ_FULL;
    shot->carry_m = flight->carry_m;
    shot->lateral_m = rightward(flight->landing_m[2]);
    shot->height_m = measured(flight->height_m);
    shot->flight_time_s = measured(flight->flight_time_s);
    take_path(shot, flight->poly_x, flight->poly_y, flight->poly_z);
    if (!is_landing(flight->landing_velocity_mps, flight->landing_spin_rpm))
        return;
    shot->landing_velocity_mps[MEVO_FORWARD] = flight->landing_velocity_mps[0];
    shot->landing_velocity_mps[MEVO_UP] = flight->landing_velocity_mps[1];
    shot->landing_velocity_mps[MEVO_RIGHT] = rightward(flight->landing_velocity_mps[2]);
    shot->landing_backspin_rpm = hypot(flight->landing_spin_rpm[0], flight->landing_spin_rpm[2]);
}

static void take_estimate(struct mevo_shot *shot, const struct mevo_early *early,
                          const struct mevo_spin *spin)
{
    shot->read = MEVO_READ_ESTIMATE;
    shot->ball_speed_mps = early->ball_speed_mps;
    shot->launch_angle_deg = early->elevation_deg;
    shot->launch_direction_deg = rightward(early->azimuth_deg);
    /* The early spin can be thousands too high, so the spin result wins if it came. */
    double axis = spin->spin_axis_deg / DEGREES_PER_RADIAN;
    if (spin->spin_rpm > 0)
        take_spin(shot, spin->spin_rpm * cos(axis), spin->spin_rpm * sin(axis));
    else if (early->backspin_rpm > 0 && early->backspin_rpm <= SPIN_LIMIT_RPM)
        shot->spin_rpm = shot->backspin_rpm = early->backspin_rpm; /* it never has a sidespin */
    if (!is_flight(early->carry_m, early->flight_time_s, early->height_m, early->lateral_m))
        return;
    shot->carry_m = early->carry_m;
    shot->lateral_m = rightward(early->lateral_m);
    shot->height_m = measured(early->height_m);
    shot->flight_time_s = measured(early->flight_time_s);
    take_path(shot, early->poly_x, early->poly_y, early->poly_z);
}

static void take_club(struct mevo_shot *shot, const struct mevo_club *club)
{
    if (club->club_speed_mps <= 0 || club->club_speed_mps > BALL_SPEED_LIMIT_MPS)
        return;
    shot->has_club = true;
    shot->club_speed_mps = club->club_speed_mps;
    shot->club_speed_post_mps = measured(club->club_speed_post_mps);
    shot->dynamic_loft_deg = measured(club->dynamic_loft_deg);
    if (club->face_angle_deg != 0 || club->dynamic_loft_deg != 0)
        shot->face_angle_deg = rightward(club->face_angle_deg);
    /* One of these can truly be zero, but not all at once. */
    if (club->club_path_deg == 0 && club->attack_angle_deg == 0 && club->plane_vertical_deg == 0 &&
        club->plane_horizontal_deg == 0)
        return;
    shot->attack_angle_deg = club->attack_angle_deg;
    shot->club_path_deg = rightward(club->club_path_deg);
    shot->plane_vertical_deg = measured(club->plane_vertical_deg);
    shot->plane_horizontal_deg = rightward(club->plane_horizontal_deg);
}

/* The flight result repeats the club's figures, which covers for a lost club result. */
static struct mevo_club club_of_flight(const struct mevo_flight *flight)
{
    return (struct mevo_club){
        .club_speed_mps = flight->club_speed_mps,
        .club_speed_post_mps = flight->club_speed_post_mps,
        .club_path_deg = flight->club_path_deg,
        .attack_angle_deg = flight->attack_angle_deg,
        .face_angle_deg = flight->face_angle_deg,
        .dynamic_loft_deg = flight->dynamic_loft_deg,
        .plane_vertical_deg = flight->plane_vertical_deg,
        .plane_horizontal_deg = flight->plane_horizontal_deg,
    };
}

static void take_results(struct mevo_shot *shot, const struct results *results)
{
    const struct mevo_flight *flight = &results->flight;
    const struct mevo_early *early = &results->early;
    shot->counter = (int32_t)(flight->counter != 0 ? flight->counter : early->counter);
    if (is_launch(flight->ball_speed_mps, flight->elevation_deg, flight->azimuth_deg))
        take_flight(shot, flight);
    else if (is_launch(early->ball_speed_mps, early->elevation_deg, early->azimuth_deg))
        take_estimate(shot, early, &results->spin);
    else
        return;

    shot->spin_is_modelled = shot->spin_rpm > 0 && results->spin.spin_rpm > 0 &&
                             results->spin.spin_rpm == results->spin.expected_rpm;
    struct mevo_club club = results->club.length > 0 ? results->club : club_of_flight(flight);
    take_club(shot, &club);
}

static bool keep_result(struct results *results, struct mevo_shot *shot, uint8_t type,
                        const struct mevo_message *message)
{
    switch (type) {
    case MEVO_FLIGHT:
        results->flight = message->flight;
        return true;
    case MEVO_EARLY:
        results->early = message->early;
        return true;
    case MEVO_CLUB:
        results->club = message->club;
        return true;
    case MEVO_SPIN:
        results->spin = message->spin;
        return true;
    case MEVO_PROFILE:
        shot->profile = message->profile;
        return true;
    default:
        return false;
    }
}

bool mevo_shot_from_raw(struct mevo_shot *shot, const uint8_t *raw, size_t size)
{
    /* Built aside, as `raw` may be the shot's own. */
    struct mevo_shot built = {0};
    struct results results = {0};
    struct mevo_splitter splitter = {0};
    struct wire_reader input = wire_reader(raw, size);
    struct wire_writer kept = wire_writer(built.raw, sizeof built.raw);
    struct mevo_frame frame;
    struct mevo_message message;
    enum mevo_split found;

    clear_figures(&built);
    while ((found = mevo_split(&splitter, &input, &frame)) != MEVO_SPLIT_EMPTY) {
        if (found != MEVO_SPLIT_FRAME || !mevo_decode(&frame, &message) ||
            !keep_result(&results, &built, frame.type, &message))
            continue;
        mevo_put_frame(&kept, &frame);
        if (!kept.overrun)
            built.raw_size = kept.size;
    }
    take_results(&built, &results);
    *shot = built;
    return built.raw_size > 0;
}

double mevo_shot_position_m(const struct mevo_shot *shot, enum mevo_axis axis, double time_s)
{
    double position_m = 0;
    for (size_t i = MEVO_POLY_TERMS; i-- > 0;)
        position_m = position_m * time_s + shot->flight[axis][i];
    return position_m;
}
