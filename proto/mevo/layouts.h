/* The layouts that pitwall computes with. Each list of fields gives a struct of doubles and the
 * table that reads and writes it. Values keep the wire's signs: X is toward the target, Y is up and
 * Z, like every sideways angle, is positive to the left. */
#ifndef PROTO_MEVO_LAYOUTS_H
#define PROTO_MEVO_LAYOUTS_H

#include "proto/mevo/field.h"

#define MEVO_PEAK_DIVISOR (8388608.0 / 10000)

/* The rows are ONE(name, offset, format, divisor) and MANY(name, count, offset, format, divisor).
 */
#define MEVO_MEMBER(name, offset, format, divisor) double name;
#define MEVO_MEMBERS(name, count, offset, format, divisor) double name[count];

/* D4: the result of the flight model. Total, roll and final position are never filled in. */
#define MEVO_FLIGHT_FIELDS(ONE, MANY)                 \
    ONE(length, 0, MEVO_U8, 1)                        \
    ONE(counter, 1, MEVO_I24, 1)                      \
    ONE(track_time_s, 4, MEVO_I24, 1000)              \
    MANY(start_m, 3, 7, MEVO_I24, 1000)               \
    ONE(ball_speed_mps, 16, MEVO_I24, 1000)           \
    ONE(azimuth_deg, 19, MEVO_I24, 1000)              \
    ONE(elevation_deg, 22, MEVO_I24, 1000)            \
    ONE(carry_m, 25, MEVO_I24, 1000)                  \
    ONE(flight_time_s, 28, MEVO_I24, 1000)            \
    ONE(height_m, 31, MEVO_I24, 1000)                 \
    MANY(landing_m, 3, 34, MEVO_I24, 1000)            \
    ONE(backspin_rpm, 43, MEVO_I24, 1)                \
    ONE(sidespin_rpm, 46, MEVO_I24, 1)                \
    ONE(riflespin_rpm, 49, MEVO_I24, 1)               \
    MANY(landing_spin_rpm, 3, 52, MEVO_I24, 1)        \
    MANY(landing_velocity_mps, 3, 61, MEVO_I24, 1000) \
    ONE(total_m, 70, MEVO_I24, 1000)                  \
    ONE(roll_m, 73, MEVO_I24, 1000)                   \
    MANY(final_m, 3, 76, MEVO_I24, 1000)              \
    ONE(club_speed_mps, 85, MEVO_I24, 1000)           \
    ONE(club_path_deg, 88, MEVO_I24, 1000)            \
    ONE(attack_angle_deg, 91, MEVO_I24, 1000)         \
    ONE(club_speed_post_mps, 94, MEVO_I24, 1000)      \
    ONE(plane_vertical_deg, 97, MEVO_I24, 1000)       \
    ONE(plane_horizontal_deg, 100, MEVO_I24, 1000)    \
    ONE(dynamic_loft_deg, 103, MEVO_I24, 1000)        \
    ONE(face_angle_deg, 106, MEVO_I24, 1000)          \
    ONE(poly_scale, 109, MEVO_I24, 1)                 \
    MANY(poly_x, 5, 112, MEVO_POLY, 1)                \
    MANY(poly_y, 5, 127, MEVO_POLY, 1)                \
    MANY(poly_z, 5, 142, MEVO_POLY, 1)

struct mevo_flight {
    MEVO_FLIGHT_FIELDS(MEVO_MEMBER, MEVO_MEMBERS)
};

extern const struct mevo_layout mevo_flight_layout;
bool mevo_read_flight(struct wire_reader payload, struct mevo_flight *values);

/* E8: a first result, with provisional spin. */
#define MEVO_EARLY_FIELDS(ONE, MANY)        \
    ONE(length, 0, MEVO_U8, 1)              \
    ONE(counter, 1, MEVO_I24, 1)            \
    ONE(club_speed_mps, 4, MEVO_I24, 1000)  \
    ONE(ball_speed_mps, 7, MEVO_I24, 1000)  \
    ONE(flight_time_s, 10, MEVO_I24, 1000)  \
    ONE(carry_m, 13, MEVO_I24, 1000)        \
    ONE(height_m, 16, MEVO_I24, 1000)       \
    ONE(lateral_m, 19, MEVO_I24, 1000)      \
    ONE(elevation_deg, 22, MEVO_I24, 1000)  \
    ONE(azimuth_deg, 25, MEVO_I24, 1000)    \
    ONE(tracked_time_s, 28, MEVO_I24, 1000) \
    ONE(drag, 31, MEVO_I24, 1000000)        \
    ONE(backspin_rpm, 34, MEVO_I24, 1)      \
    ONE(sidespin_rpm, 37, MEVO_I24, 1)      \
    ONE(acceleration, 40, MEVO_I24, 1000)   \
    ONE(club_path_deg, 43, MEVO_I24, 1000)  \
    ONE(poly_scale, 46, MEVO_I24, 1)        \
    MANY(poly_x, 5, 49, MEVO_POLY, 1)       \
    MANY(poly_y, 5, 64, MEVO_POLY, 1)       \
    MANY(poly_z, 5, 79, MEVO_POLY, 1)

struct mevo_early {
    MEVO_EARLY_FIELDS(MEVO_MEMBER, MEVO_MEMBERS)
};

extern const struct mevo_layout mevo_early_layout;
bool mevo_read_early(struct wire_reader payload, struct mevo_early *values);

/* ED: the club head. Each fit is three terms before the impact, then three after. */
#define MEVO_CLUB_FIELDS(ONE, MANY)              \
    ONE(length, 0, MEVO_U8, 1)                   \
    ONE(point_count, 1, MEVO_U8, 1)              \
    ONE(flags, 2, MEVO_I24, 1)                   \
    ONE(club_speed_mps, 5, MEVO_I24, 100)        \
    ONE(club_speed_post_mps, 8, MEVO_I24, 100)   \
    ONE(club_path_deg, 11, MEVO_I24, 100)        \
    ONE(attack_angle_deg, 14, MEVO_I24, 100)     \
    ONE(face_angle_deg, 17, MEVO_I24, 100)       \
    ONE(dynamic_loft_deg, 20, MEVO_I24, 100)     \
    ONE(smash, 23, MEVO_I24, 1000)               \
    ONE(dispersion, 26, MEVO_I24, 1000)          \
    ONE(plane_horizontal_deg, 29, MEVO_I24, 100) \
    ONE(plane_vertical_deg, 32, MEVO_I24, 100)   \
    ONE(azimuth_deg, 35, MEVO_I24, 100)          \
    ONE(elevation_deg, 38, MEVO_I24, 100)        \
    ONE(offset_m, 41, MEVO_I24, 1000)            \
    ONE(height_m, 44, MEVO_I24, 1000)            \
    ONE(poly_scale, 47, MEVO_I24, 1)             \
    MANY(fit_v, 6, 50, MEVO_POLY, 1)             \
    MANY(fit_x, 6, 68, MEVO_POLY, 1)             \
    MANY(fit_y, 6, 86, MEVO_POLY, 1)             \
    MANY(fit_z, 6, 104, MEVO_POLY, 1)            \
    MANY(fit_yx, 6, 122, MEVO_POLY, 1)           \
    MANY(fit_zx, 6, 140, MEVO_POLY, 1)           \
    ONE(pre_impact_ms, 158, MEVO_I24, 100)       \
    ONE(post_impact_ms, 161, MEVO_I24, 100)      \
    ONE(club_to_ball_ms, 164, MEVO_I24, 100)

struct mevo_club {
    MEVO_CLUB_FIELDS(MEVO_MEMBER, MEVO_MEMBERS)
};

extern const struct mevo_layout mevo_club_layout;
bool mevo_read_club(struct wire_reader payload, struct mevo_club *values);

/* EF: the spin, by several methods. Fifteen antenna records fill bytes 1 to 105. */
#define MEVO_SPIN_FIELDS(ONE, MANY)         \
    ONE(length, 0, MEVO_U8, 1)              \
    ONE(raw_spin_rpm, 106, MEVO_I16, 1)     \
    ONE(spin_rpm, 108, MEVO_I16, 1)         \
    ONE(confidence, 110, MEVO_I16, 1)       \
    ONE(lift_spin_rpm, 112, MEVO_I16, 1)    \
    ONE(expected_rpm, 114, MEVO_I16, 1)     \
    ONE(low_limit_rpm, 116, MEVO_I16, 1)    \
    ONE(high_limit_rpm, 118, MEVO_I16, 1)   \
    ONE(validate_scaling, 120, MEVO_I16, 1) \
    ONE(method, 122, MEVO_U8, 1)            \
    ONE(flags, 123, MEVO_I24, 1)            \
    ONE(launch_spin_rpm, 126, MEVO_I16, 1)  \
    ONE(am_spin_rpm, 128, MEVO_I16, 1)      \
    ONE(pm_spin_rpm, 130, MEVO_I16, 1)      \
    ONE(spin_axis_deg, 132, MEVO_I16, 10)   \
    ONE(aod_spin_rpm, 134, MEVO_I16, 1)     \
    ONE(pll_spin_rpm, 136, MEVO_I16, 1)

struct mevo_spin {
    MEVO_SPIN_FIELDS(MEVO_MEMBER, MEVO_MEMBERS)
};

extern const struct mevo_layout mevo_spin_layout;
bool mevo_read_spin(struct wire_reader payload, struct mevo_spin *values);

/* One range bin of one antenna group in an EF. */
#define MEVO_ANTENNA_FIELDS(ONE, MANY) \
    ONE(spin_rpm, 0, MEVO_I16, 1)      \
    ONE(peak, 2, MEVO_I24, 1000)       \
    ONE(snr, 5, MEVO_I16, 1)

struct mevo_antenna {
    MEVO_ANTENNA_FIELDS(MEVO_MEMBER, MEVO_MEMBERS)
};

extern const struct mevo_layout mevo_antenna_layout;
bool mevo_read_antenna(struct wire_reader payload, struct mevo_antenna *values);

/* D9: what precedes the club-speed samples. */
#define MEVO_PROFILE_HEAD_FIELDS(ONE, MANY) \
    ONE(length, 0, MEVO_U8, 1)              \
    ONE(flags, 1, MEVO_U8, 1)               \
    ONE(pre_count, 2, MEVO_U8, 1)           \
    ONE(post_count, 3, MEVO_U8, 1)          \
    ONE(scale, 4, MEVO_I24, 1)              \
    ONE(interval_s, 7, MEVO_FLOAT40, 1)

struct mevo_profile_head {
    MEVO_PROFILE_HEAD_FIELDS(MEVO_MEMBER, MEVO_MEMBERS)
};

extern const struct mevo_layout mevo_profile_head_layout;
bool mevo_read_profile_head(struct wire_reader payload, struct mevo_profile_head *values);

/* E9: how the tracking went. */
#define MEVO_TRACKING_FIELDS(ONE, MANY)      \
    ONE(length, 0, MEVO_U8, 1)               \
    ONE(state, 1, MEVO_U8, 1)                \
    ONE(flags, 2, MEVO_U8, 1)                \
    MANY(identity, 10, 6, MEVO_U8, 1)        \
    ONE(mode_config, 16, MEVO_U32, 1)        \
    ONE(buffer_start, 22, MEVO_U24, 1)       \
    ONE(impact_index, 25, MEVO_U24, 1)       \
    ONE(trigger_index, 28, MEVO_U24, 1)      \
    MANY(radar_cal, 2, 32, MEVO_U24, 1)      \
    ONE(radar_cal_avr, 38, MEVO_U16, 1)      \
    ONE(iteration, 47, MEVO_U8, 1)           \
    ONE(quality, 48, MEVO_U8, 1)             \
    ONE(detection_subtype, 51, MEVO_U8, 1)   \
    ONE(point_count, 54, MEVO_U8, 1)         \
    ONE(radar_measurement, 56, MEVO_U16, 1)  \
    ONE(trigger_flags, 59, MEVO_U8, 1)       \
    ONE(event_counter, 62, MEVO_U16, 1)      \
    ONE(radar_baseline, 67, MEVO_I24, 1)     \
    MANY(track_measures, 3, 70, MEVO_I24, 1) \
    ONE(track_measure_4, 80, MEVO_U16, 1)

struct mevo_tracking {
    MEVO_TRACKING_FIELDS(MEVO_MEMBER, MEVO_MEMBERS)
};

extern const struct mevo_layout mevo_tracking_layout;
bool mevo_read_tracking(struct wire_reader payload, struct mevo_tracking *values);

/* One record of an EC. `ticks` wraps, so sort by `index`. */
#define MEVO_BALL_POINT_FIELDS(ONE, MANY)      \
    ONE(index, 0, MEVO_I16, 1)                 \
    ONE(peak, 2, MEVO_I16, 1)                  \
    ONE(snr, 4, MEVO_I24, 1)                   \
    ONE(buffer_index, 7, MEVO_I16, 1)          \
    ONE(flags, 9, MEVO_U8, 1)                  \
    ONE(ticks, 10, MEVO_I24, 1)                \
    ONE(time_s, 13, MEVO_I24, 100000)          \
    ONE(azimuth_deg, 16, MEVO_I16, 100)        \
    ONE(elevation_deg, 18, MEVO_I16, 100)      \
    ONE(speed_mps, 20, MEVO_I24, 100)          \
    ONE(distance_m, 23, MEVO_I24, 1000)        \
    ONE(sync_index, 26, MEVO_I24, 1)           \
    ONE(sync_buffer, 29, MEVO_I24, 1)          \
    MANY(azimuths_deg, 3, 32, MEVO_I16, 100)   \
    MANY(elevations_deg, 2, 38, MEVO_I16, 100) \
    MANY(peaks, 6, 42, MEVO_I24, MEVO_PEAK_DIVISOR)

struct mevo_ball_point {
    MEVO_BALL_POINT_FIELDS(MEVO_MEMBER, MEVO_MEMBERS)
};

extern const struct mevo_layout mevo_ball_point_layout;
bool mevo_read_ball_point(struct wire_reader payload, struct mevo_ball_point *values);

/* One record of an EE. */
#define MEVO_CLUB_POINT_FIELDS(ONE, MANY)      \
    ONE(index, 0, MEVO_I16, 1)                 \
    ONE(trigger_offset, 2, MEVO_I16, 1)        \
    ONE(peak, 4, MEVO_I16, 1)                  \
    ONE(snr, 6, MEVO_I24, 1)                   \
    ONE(buffer_index, 9, MEVO_I16, 1)          \
    ONE(ticks, 11, MEVO_I24, 1)                \
    ONE(time_s, 14, MEVO_I24, 100000)          \
    ONE(azimuth_deg, 17, MEVO_I16, 100)        \
    ONE(elevation_deg, 19, MEVO_I16, 100)      \
    ONE(speed_mps, 21, MEVO_I24, 100)          \
    ONE(speed_2_mps, 24, MEVO_I24, 100)        \
    ONE(distance_m, 27, MEVO_I24, 1000)        \
    MANY(unknown_30, 2, 30, MEVO_I24, 1000)    \
    ONE(version, 38, MEVO_U8, 1)               \
    MANY(unknown_39, 2, 39, MEVO_I24, 1)       \
    ONE(unknown_45, 45, MEVO_I24, 1000)        \
    MANY(azimuths_deg, 3, 48, MEVO_I16, 100)   \
    MANY(elevations_deg, 2, 54, MEVO_I16, 100) \
    MANY(peaks, 6, 58, MEVO_I24, MEVO_PEAK_DIVISOR)

struct mevo_club_point {
    MEVO_CLUB_POINT_FIELDS(MEVO_MEMBER, MEVO_MEMBERS)
};

extern const struct mevo_layout mevo_club_point_layout;
bool mevo_read_club_point(struct wire_reader payload, struct mevo_club_point *values);

/* AA from the AVR. The roll is negated for display. */
#define MEVO_AVR_STATUS_FIELDS(ONE, MANY)   \
    ONE(length, 0, MEVO_U8, 1)              \
    ONE(state, 1, MEVO_U8, 1)               \
    ONE(hardware_high, 2, MEVO_U8, 1)       \
    ONE(hardware_low, 5, MEVO_U8, 1)        \
    ONE(temperature_c, 10, MEVO_FLOAT40, 1) \
    ONE(tilt_deg, 15, MEVO_FLOAT40, 1)      \
    ONE(roll_deg, 20, MEVO_FLOAT40, 1)

struct mevo_avr_status {
    MEVO_AVR_STATUS_FIELDS(MEVO_MEMBER, MEVO_MEMBERS)
};

extern const struct mevo_layout mevo_avr_status_layout;
bool mevo_read_avr_status(struct wire_reader payload, struct mevo_avr_status *values);

/* AA from the DSP of a Mevo+. A Gen2's is shorter, and only its state is understood. */
#define MEVO_DSP_STATUS_FIELDS(ONE, MANY) \
    ONE(length, 0, MEVO_U8, 1)            \
    ONE(state, 1, MEVO_U8, 1)             \
    ONE(usb_mv, 4, MEVO_I16, 1)           \
    ONE(system_mv, 8, MEVO_I16, 1)        \
    ONE(battery_ma, 18, MEVO_I16, 1)      \
    ONE(temperature_c, 40, MEVO_I16, 100) \
    ONE(battery_mv, 53, MEVO_I16, 1)      \
    ONE(battery_2_mv, 57, MEVO_I16, 1)    \
    ONE(battery_percent, 61, MEVO_U8, 1)  \
    ONE(external_power, 63, MEVO_U8, 1)

struct mevo_dsp_status {
    MEVO_DSP_STATUS_FIELDS(MEVO_MEMBER, MEVO_MEMBERS)
};

extern const struct mevo_layout mevo_dsp_status_layout;
bool mevo_read_dsp_status(struct wire_reader payload, struct mevo_dsp_status *values);

/* 82: the camera's configuration. What is not used is -1. */
#define MEVO_CAMERA_FIELDS(ONE, MANY)              \
    ONE(length, 0, MEVO_U8, 1)                     \
    ONE(dynamic, 1, MEVO_U8, 1)                    \
    ONE(width_px, 2, MEVO_I16, 1)                  \
    ONE(height_px, 4, MEVO_I16, 1)                 \
    ONE(rotation, 6, MEVO_I16, 1)                  \
    ONE(exposure, 8, MEVO_I16, 1)                  \
    ONE(quality, 10, MEVO_U8, 1)                   \
    ONE(rate_hz, 11, MEVO_U8, 1)                   \
    ONE(stream_rate_hz, 12, MEVO_U8, 1)            \
    ONE(pre_time_ms, 13, MEVO_I16, 1)              \
    ONE(post_time_ms, 15, MEVO_I16, 1)             \
    ONE(raw_mode, 17, MEVO_U8, 1)                  \
    ONE(fusion_mode, 18, MEVO_U8, 1)               \
    ONE(shutter_max, 19, MEVO_FLOAT40, 1)          \
    MANY(exposure_region_px, 4, 24, MEVO_I16, 1)   \
    ONE(x_offset_px, 32, MEVO_I16, 1)              \
    ONE(bin_4x4, 34, MEVO_U8, 1)                   \
    ONE(preview_interval_ms, 35, MEVO_I16, 1)      \
    ONE(y_offset_px, 37, MEVO_I16, 1)              \
    MANY(subsampling_divisors, 2, 39, MEVO_I16, 1) \
    ONE(subsampling_switch, 43, MEVO_FLOAT40, 1)   \
    MANY(subsampling_buffers, 2, 48, MEVO_I16, 1)

struct mevo_camera {
    MEVO_CAMERA_FIELDS(MEVO_MEMBER, MEVO_MEMBERS)
};

extern const struct mevo_layout mevo_camera_layout;
bool mevo_read_camera(struct wire_reader payload, struct mevo_camera *values);

#endif
