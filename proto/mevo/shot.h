/* One shot, put together from the radar's result frames. Figures have display signs (right is
 * positive, whichever hand the player is), and NAN stands for "not measured". */
#ifndef PROTO_MEVO_SHOT_H
#define PROTO_MEVO_SHOT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "proto/mevo/profile.h"

enum {
    MEVO_POLY_TERMS = 5,
    MEVO_RAW_MAX = 3072, /* the five result frames, even if every byte is escaped */
};

enum mevo_axis {
    MEVO_FORWARD,
    MEVO_UP,
    MEVO_RIGHT,
    MEVO_AXES
};

enum mevo_read {
    MEVO_READ_NONE,     /* triggered, but the ball was not tracked: not a shot */
    MEVO_READ_ESTIMATE, /* from the early result; the flight model gave nothing */
    MEVO_READ_LAUNCH,   /* launch figures only, without a flight */
    MEVO_READ_FULL,
};

struct mevo_shot {
    enum mevo_read read;
    int32_t counter; /* the radar's own, which does not restart on a connect */

    double ball_speed_mps, launch_angle_deg, launch_direction_deg;
    double spin_rpm, backspin_rpm, sidespin_rpm, spin_axis_deg;
    bool spin_is_modelled; /* probably: it is exactly what the radar expected of such a launch */
    double carry_m, lateral_m, height_m, flight_time_s;
    double landing_velocity_mps[MEVO_AXES];
    double landing_backspin_rpm;

    bool has_club; /* the club speed, at least */
    double club_speed_mps, club_speed_post_mps;
    double attack_angle_deg, club_path_deg, face_angle_deg, dynamic_loft_deg;
    double plane_vertical_deg, plane_horizontal_deg;

    bool has_flight;
    double flight[MEVO_AXES][MEVO_POLY_TERMS]; /* metres, by rising power of seconds */
    struct mevo_profile profile;

    size_t raw_size;
    uint8_t raw[MEVO_RAW_MAX]; /* the result frames as they were on the wire */
};

/* Builds a shot from wire frames in any order, such as a stored `raw`. False if there is no result
 * among them, which leaves a no-read. */
bool mevo_shot_from_raw(struct mevo_shot *shot, const uint8_t *raw, size_t size);

/* Where the ball is along one axis, from 0 to flight_time_s. Needs has_flight. */
double mevo_shot_position_m(const struct mevo_shot *shot, enum mevo_axis axis, double time_s);

#endif
