/* GPS fixes: a logger time and a u-blox NAV-SOL body, with position and velocity about the centre
 * of the Earth. They become channels like any other. */
#include "proto/xrk/decoder.h"

enum {
    FIX_SIZE = 56,
    FIX_2D = 2,
    MOST_DILUTION_HUNDREDTHS = 1000,
    SMOOTHING_MS = 200, /* either side, as Race Studio has it */
    TIME_WRAP_MS = 65536,
    CLOCK_IS_NEAR_MS = TIME_WRAP_MS / 4
};

#define WEEK_MS INT64_C(604800000)
#define GPS_EPOCH_MS INT64_C(315964800000)
#define EQUATOR_RADIUS_M 6378137.0 /* WGS-84 */
#define FLATTENING (1 / 298.257223563)
#define LEAST_MOVING_MPS (1 / 3.6)
#define GRAVITY_MPS2 9.81
#define DEGREES_PER_RADIAN (180 / M_PI)

struct vector {
    double x, y, z;
};

static XRK_INLINE struct vector read_centimetres(struct wire_reader *reader)
{
    struct vector vector;
    vector.x = wire_signed(wire_u32le(reader), 32) / 100.0;
    vector.y = wire_signed(wire_u32le(reader), 32) / 100.0;
    vector.z = wire_signed(wire_u32le(reader), 32) / 100.0;
    return vector;
}

struct angle {
    double sin, cos;
};

static struct angle angle_of(double opposite, double adjacent)
{
    const double length = sqrt(opposite * opposite + adjacent * adjacent);
    return length > 0 ? (struct angle){opposite / length, adjacent / length} : (struct angle){0, 1};
}

/* Bowring's closed form. */
static void locate(struct xrk_fix *fix, struct vector position, struct vector velocity)
{
    const double a = EQUATOR_RADIUS_M, b = a * (1 - FLATTENING), e2 = FLATTENING * (2 - FLATTENING);
    const double p = sqrt(position.x * position.x + position.y * position.y);
    const struct angle u = angle_of(position.z * a, p * b);
    const struct angle lat = angle_of(position.z + e2 / (1 - e2) * b * u.sin * u.sin * u.sin,
                                      p - e2 * a * u.cos * u.cos * u.cos);
    const struct angle lon = angle_of(position.y, position.x);
    const double east = -lon.sin * velocity.x + lon.cos * velocity.y;
    const double north =
        -lat.sin * (lon.cos * velocity.x + lon.sin * velocity.y) + lat.cos * velocity.z;
    fix->latitude_deg = atan2(lat.sin, lat.cos) * DEGREES_PER_RADIAN;
    fix->longitude_deg = atan2(lon.sin, lon.cos) * DEGREES_PER_RADIAN;
    fix->height_m =
        (float)(p * lat.cos + position.z * lat.sin - a * sqrt(1 - e2 * lat.sin * lat.sin));
    fix->speed_mps =
        (float)sqrt(velocity.x * velocity.x + velocity.y * velocity.y + velocity.z * velocity.z);
    fix->heading_rad = atan2f((float)east, (float)north);
}

/* False if the receiver had no position. */
static bool read_fix(struct xrk_fix *fix, struct wire_reader record)
{
    fix->time_ms = wire_signed(wire_u32le(&record), 32);
    fix->gps_ms = wire_u32le(&record);
    wire_skip(&record, 4); /* nanoseconds */
    fix->gps_ms += wire_u16le(&record) * WEEK_MS;
    const uint8_t type = wire_u8(&record);
    wire_skip(&record, 1); /* flags */
    const struct vector position = read_centimetres(&record);
    fix->accuracy_m = (float)wire_u32le(&record) / 100;
    const struct vector velocity = read_centimetres(&record);
    wire_skip(&record, 4); /* the speed's accuracy */
    fix->is_diluted = wire_u16le(&record) > MOST_DILUTION_HUNDREDTHS;
    wire_skip(&record, 1);
    fix->satellites = wire_u8(&record);
    if (type < FIX_2D || (position.x == 0 && position.y == 0 && position.z == 0))
        return false;
    locate(fix, position, velocity);
    return true;
}

/* About when the fix must have come: by the data around it, or where that has stopped, by the
 * satellites' own clock since the fix before. */
static int64_t expected_ms(const struct xrk_clock *clock, const struct xrk_fix *previous,
                           const struct xrk_fix *fix)
{
    if (clock->known && (!previous || clock->moved_since_fix ||
                         llabs((int64_t)previous->time_ms - clock->now_ms) < CLOCK_IS_NEAR_MS))
        return clock->now_ms;
    return previous ? previous->time_ms + fix->gps_ms - previous->gps_ms : fix->time_ms;
}

static int by_time(const void *left, const void *right)
{
    const struct xrk_fix *a = left, *b = right;
    return (a->time_ms > b->time_ms) - (a->time_ms < b->time_ms);
}

static bool is_written_twice(const struct xrk_list *fixes, const struct xrk_fix *fix)
{
    const struct xrk_fix *twin =
        fixes->items ? bsearch(fix, fixes->items, fixes->count, sizeof *fix, by_time) : NULL;
    return twin && twin->gps_ms == fix->gps_ms && twin->latitude_deg == fix->latitude_deg;
}

/* Fixes that the satellites put before this one, and the logger's clock far after it, were timed
 * by a damaged message, or came before there was a clock to mend them by. */
static void take_back_fixes(struct xrk_decoder *decoder, int64_t time_ms, int64_t gps_ms)
{
    const struct xrk_fix *fixes = decoder->fixes.items;
    size_t *count = &decoder->fixes.count;
    while (*count > 0 && fixes[*count - 1].gps_ms < gps_ms &&
           fixes[*count - 1].time_ms > time_ms + TIME_WRAP_MS / 2) {
        decoder->recording->repairs.stray_samples++;
        --*count;
    }
}

static const struct xrk_fix *last_of(const struct xrk_list *fixes)
{
    return fixes->count > 0 ? (const struct xrk_fix *)fixes->items + fixes->count - 1 : NULL;
}

/* Some firmware damages the upper 16 bits of the time. A step backwards is no sign of that, as
 * other firmware writes blocks twice; the distance from the logger's clock is. */
static void add_fix(struct xrk_decoder *decoder, struct xrk_fix fix)
{
    struct xrk_repairs *repairs = &decoder->recording->repairs;
    const int64_t wraps = llround(
        (double)(expected_ms(&decoder->clock, last_of(&decoder->fixes), &fix) - fix.time_ms) /
        TIME_WRAP_MS);
    const int64_t time_ms = fix.time_ms + wraps * TIME_WRAP_MS;
    decoder->clock.moved_since_fix = false;
    if (!xrk_time_is_possible(time_ms)) {
        repairs->stray_samples++;
        return;
    }
    take_back_fixes(decoder, time_ms, fix.gps_ms);
    const struct xrk_fix *previous = last_of(&decoder->fixes);
    if ((previous && time_ms <= previous->time_ms) ||
        (wraps != 0 && is_written_twice(&decoder->fixes, &fix))) {
        repairs->repeated_samples++;
    } else {
        struct xrk_fix *kept = xrk_list_add(decoder, &decoder->fixes, sizeof *kept);
        repairs->shifted_fixes += wraps != 0;
        fix.time_ms = (int32_t)time_ms;
        if (kept)
            *kept = fix;
    }
}

void xrk_take_fixes(struct xrk_decoder *decoder, struct wire_reader payload)
{
    while (payload.left >= FIX_SIZE) {
        struct xrk_fix fix;
        if (read_fix(&fix, wire_slice(&payload, FIX_SIZE)))
            add_fix(decoder, fix);
    }
}

/* GPS time has no leap seconds. No logger of this format is older than the 15th. */
static int64_t utc_of(int64_t gps_ms)
{
    static const int64_t leaps_s[] = {1341100800, 1435708800, 1483228800};
    int64_t utc_ms = GPS_EPOCH_MS + gps_ms - 15000;
    for (size_t i = 0; i < sizeof leaps_s / sizeof *leaps_s; i++)
        if (utc_ms > leaps_s[i] * 1000)
            utc_ms -= 1000;
    return utc_ms;
}

struct change {
    double time_s, speed_mps, turn_rad;
};

/* To the furthest fix within the smoothing time before (-1) or after (1), but at least to the next,
 * and not past `end`. */
static struct change change_until(const struct xrk_fix *fix, const struct xrk_fix *end,
                                  int direction)
{
    struct change change = {0};
    for (int32_t left_ms = SMOOTHING_MS; fix != end; fix += direction) {
        const struct xrk_fix *earlier = direction < 0 ? fix - 1 : fix, *later = earlier + 1;
        const int32_t step_ms = later->time_ms - earlier->time_ms;
        if (step_ms > left_ms && left_ms < SMOOTHING_MS)
            break;
        double turn_rad = later->heading_rad - earlier->heading_rad;
        if (fabs(turn_rad) > M_PI)
            turn_rad -= copysign(2 * M_PI, turn_rad);
        change.time_s += step_ms * 1e-3;
        change.speed_mps += later->speed_mps - earlier->speed_mps;
        change.turn_rad += turn_rad;
        left_ms -= step_ms;
    }
    return change;
}

static void push_fix(struct xrk_channel channels[static XRK_GPS_CHANNEL_COUNT],
                     const struct xrk_fix *fix, struct change before, struct change after)
{
    const double time_s = before.time_s + after.time_s;
    const double per_g =
        time_s > 0 && fix->speed_mps >= LEAST_MOVING_MPS ? 1 / (time_s * GRAVITY_MPS2) : 0;
    const double values[XRK_GPS_CHANNEL_COUNT] = {
        fix->speed_mps,
        (before.speed_mps + after.speed_mps) * per_g,
        fix->speed_mps * (before.turn_rad + after.turn_rad) * per_g,
        fix->heading_rad * DEGREES_PER_RADIAN + (fix->heading_rad < 0 ? 360 : 0),
        fix->latitude_deg,
        fix->longitude_deg,
        fix->height_m,
        fix->accuracy_m,
        fix->satellites,
    };
    for (size_t i = 0; i < XRK_GPS_CHANNEL_COUNT; i++)
        xrk_channel_push(&channels[i], fix->time_ms, values[i]);
}

void xrk_add_gps_channels(struct xrk_decoder *decoder)
{
    static const struct xrk_channel kinds[XRK_GPS_CHANNEL_COUNT] = {
        {"GPS Speed", "m/s", .role = XRK_ROLE_GPS_SPEED, .continuous = true},
        {"GPS Forward Accel", "g", .role = XRK_ROLE_FORWARD_G, .continuous = true},
        {"GPS Sideways Accel", "g", .role = XRK_ROLE_SIDEWAYS_G, .continuous = true},
        {"GPS Heading", "deg", .role = XRK_ROLE_HEADING}, /* halfway from 359 to 1 is not 180 */
        {"GPS Latitude", "deg", .role = XRK_ROLE_LATITUDE, .continuous = true, .is_wide = true},
        {"GPS Longitude", "deg", .role = XRK_ROLE_LONGITUDE, .continuous = true, .is_wide = true},
        {"GPS Altitude", "m", .role = XRK_ROLE_ALTITUDE, .continuous = true},
        {"GPS Accuracy", "m", .role = XRK_ROLE_ACCURACY, .continuous = true},
        {"GPS_Satellites", "", .role = XRK_ROLE_SATELLITES},
    };
    struct xrk_recording *recording = decoder->recording;
    struct xrk_channel *channels = recording->channels + recording->channel_count;
    const struct xrk_fix *fixes = decoder->fixes.items;
    const size_t count = decoder->fixes.count;
    if (count == 0)
        return;
    for (size_t i = 0; i < XRK_GPS_CHANNEL_COUNT; i++) {
        channels[i] = kinds[i];
        channels[i].index = -1;
        xrk_pool_house(&recording->pool, &channels[i], count);
        decoder->out_of_memory |= !xrk_channel_reserve(&channels[i], count);
    }
    recording->channel_count += XRK_GPS_CHANNEL_COUNT;
    recording->is_poor_fix = malloc(count * sizeof *recording->is_poor_fix);
    decoder->out_of_memory |= !recording->is_poor_fix;
    for (size_t i = 0; i < count && !decoder->out_of_memory; i++) {
        push_fix(channels, &fixes[i], change_until(&fixes[i], &fixes[0], -1),
                 change_until(&fixes[i], &fixes[count - 1], 1));
        recording->is_poor_fix[i] = fixes[i].is_diluted;
    }
    /* The first fixes are the least sure of the time. */
    const struct xrk_fix *middle = &fixes[count / 2];
    if (middle->gps_ms >= WEEK_MS)
        recording->utc_ms = utc_of(middle->gps_ms) - middle->time_ms;
}
