/* From the radar's result frames to a golfer's figures. */
#include "proto/mevo/shot.h"
#include "src/golf/shot.h"

#include <string.h>

_Static_assert((int)GOLF_PATH_TERMS == MEVO_POLY_TERMS, "the polynomials are copied term by term");
_Static_assert((int)GOLF_PROFILE_MAX >= MEVO_PROFILE_MAX, "every sample must fit");

static void take_figures(double *figures, const struct mevo_shot *radar)
{
    figures[FIGURE_CARRY] = radar->carry_m;
    figures[FIGURE_LATERAL] = radar->lateral_m;
    figures[FIGURE_HEIGHT] = radar->height_m;
    figures[FIGURE_FLIGHT_TIME] = radar->flight_time_s;
    figures[FIGURE_BALL_SPEED] = radar->ball_speed_mps;
    figures[FIGURE_LAUNCH] = radar->launch_angle_deg;
    figures[FIGURE_DIRECTION] = radar->launch_direction_deg;
    figures[FIGURE_SPIN] = radar->spin_rpm;
    figures[FIGURE_SPIN_AXIS] = radar->spin_axis_deg;
    figures[FIGURE_BACKSPIN] = radar->backspin_rpm;
    figures[FIGURE_SIDESPIN] = radar->sidespin_rpm;
    figures[FIGURE_CLUB_SPEED] = radar->club_speed_mps;
    figures[FIGURE_CLUB_SPEED_AFTER] = radar->club_speed_post_mps;
    figures[FIGURE_ATTACK] = radar->attack_angle_deg;
    figures[FIGURE_PATH] = radar->club_path_deg;
    figures[FIGURE_FACE] = radar->face_angle_deg;
    figures[FIGURE_LOFT] = radar->dynamic_loft_deg;
    figures[FIGURE_PLANE_VERTICAL] = radar->plane_vertical_deg;
    figures[FIGURE_PLANE_HORIZONTAL] = radar->plane_horizontal_deg;
}

static void take_flight(struct golf_shot *shot, const struct mevo_shot *radar)
{
    const double *velocity = radar->landing_velocity_mps;
    for (int i = 0; radar->has_flight && i < GOLF_PATH_TERMS; i++)
        shot->path[i] =
            (struct golf_point){radar->flight[MEVO_FORWARD][i], radar->flight[MEVO_UP][i],
                                radar->flight[MEVO_RIGHT][i]};
    if (velocity[MEVO_UP] < 0)
        shot->landing =
            (struct golf_landing){hypot(velocity[MEVO_FORWARD], velocity[MEVO_RIGHT]),
                                  -velocity[MEVO_UP], fmax(radar->landing_backspin_rpm, 0)};
}

static void take_profile(struct golf_profile *profile, const struct mevo_profile *radar)
{
    profile->count = (int)radar->count;
    profile->impact_index = (int)radar->impact_index;
    profile->interval_s = radar->interval_s;
    memcpy(profile->speeds_mps, radar->speed_mps, radar->count * sizeof *radar->speed_mps);
}

void golf_shot_read(struct golf_shot *shot, const uint8_t *frames, size_t size,
                    struct golf_conditions conditions)
{
    struct mevo_shot radar;
    shot->reading = READING_NONE;
    golf_shot_clear(shot);
    memset(shot->path, 0, sizeof shot->path);
    shot->landing = (struct golf_landing){0};
    shot->profile.count = 0;
    if (size == 0 || !mevo_shot_from_raw(&radar, frames, size) || radar.read == MEVO_READ_NONE)
        return;
    shot->reading = radar.read == MEVO_READ_ESTIMATE ? READING_ESTIMATE : READING_MEASURED;
    shot->spin_is_modelled = radar.spin_is_modelled;
    take_figures(shot->figures, &radar);
    take_flight(shot, &radar);
    take_profile(&shot->profile, &radar.profile);
    golf_shot_derive(shot, conditions);
}
