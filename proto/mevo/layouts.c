#include "proto/mevo/layouts.h"

#define ONE(name, offset, format, divisor) MANY(name, 1, offset, format, divisor)
#define MANY(name, count, offset, format, divisor) \
    {#name, divisor, format, offset, count, offsetof(struct VALUES, name)},

/* Defines a layout and its reader, for the struct that VALUES names. */
#define DEFINE(name, FIELDS, size, scale_offset)                             \
    static const struct mevo_field name##_fields[] = {FIELDS(ONE, MANY)};    \
    const struct mevo_layout mevo_##name##_layout =                          \
        MEVO_LAYOUT(name##_fields, size, scale_offset);                      \
    bool mevo_read_##name(struct wire_reader payload, struct VALUES *values) \
    {                                                                        \
        return mevo_layout_read(&mevo_##name##_layout, payload, values);     \
    }

#define VALUES mevo_flight
DEFINE(flight, MEVO_FLIGHT_FIELDS, 157, 109)
#undef VALUES

#define VALUES mevo_early
DEFINE(early, MEVO_EARLY_FIELDS, 94, 46)
#undef VALUES

#define VALUES mevo_club
DEFINE(club, MEVO_CLUB_FIELDS, 167, 47)
#undef VALUES

#define VALUES mevo_spin
DEFINE(spin, MEVO_SPIN_FIELDS, 138, 0)
#undef VALUES

#define VALUES mevo_antenna
DEFINE(antenna, MEVO_ANTENNA_FIELDS, 7, 0)
#undef VALUES

#define VALUES mevo_profile_head
DEFINE(profile_head, MEVO_PROFILE_HEAD_FIELDS, 12, 0)
#undef VALUES

#define VALUES mevo_tracking
DEFINE(tracking, MEVO_TRACKING_FIELDS, 82, 0)
#undef VALUES

#define VALUES mevo_ball_point
DEFINE(ball_point, MEVO_BALL_POINT_FIELDS, 60, 0)
#undef VALUES

#define VALUES mevo_club_point
DEFINE(club_point, MEVO_CLUB_POINT_FIELDS, 76, 0)
#undef VALUES

#define VALUES mevo_avr_status
DEFINE(avr_status, MEVO_AVR_STATUS_FIELDS, 25, 0)
#undef VALUES

#define VALUES mevo_dsp_status
DEFINE(dsp_status, MEVO_DSP_STATUS_FIELDS, 129, 0)
#undef VALUES

#define VALUES mevo_camera
DEFINE(camera, MEVO_CAMERA_FIELDS, 52, 0)
#undef VALUES
