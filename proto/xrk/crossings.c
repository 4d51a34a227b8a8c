/* Where the GPS path crosses the start line, for a recording that has no lap records. The file
 * gives only a point; the line is taken square to the path where that comes nearest. */
#include "proto/xrk/decoder.h"

#define METRES_PER_DEGREE 111195.0
#define HALF_LINE_M 15.0
#define LEAST_SPEED_MPS 3.0 /* below it the heading is noise */
#define LEAST_LAP_MS 10000

struct offset {
    double along_m, across_m;
};

static struct offset offset_of(const struct xrk_decoder *decoder, const struct xrk_fix *fix,
                               double heading_rad)
{
    const double north = (fix->latitude_deg - decoder->line_latitude_deg) * METRES_PER_DEGREE;
    const double east = (fix->longitude_deg - decoder->line_longitude_deg) * METRES_PER_DEGREE *
                        cos(decoder->line_latitude_deg * M_PI / 180);
    return (struct offset){.along_m = north * cos(heading_rad) + east * sin(heading_rad),
                           .across_m = east * cos(heading_rad) - north * sin(heading_rad)};
}

/* NAN if the kart never moved. */
static double heading_at_line(const struct xrk_decoder *decoder)
{
    const struct xrk_fix *fixes = decoder->fixes.items;
    double nearest_m = INFINITY, heading_rad = NAN;
    for (size_t i = 0; i < decoder->fixes.count; i++) {
        const struct offset offset = offset_of(decoder, &fixes[i], 0);
        const double distance_m = hypot(offset.along_m, offset.across_m);
        if (fixes[i].speed_mps >= LEAST_SPEED_MPS && distance_m < nearest_m) {
            nearest_m = distance_m;
            heading_rad = fixes[i].heading_rad;
        }
    }
    return heading_rad;
}

void xrk_find_crossings(struct xrk_decoder *decoder, struct xrk_list *times_ms)
{
    const struct xrk_fix *fixes = decoder->fixes.items;
    const double heading_rad = heading_at_line(decoder);
    int64_t last_ms = INT32_MIN;
    for (size_t i = 1; i < decoder->fixes.count; i++) {
        const struct offset from = offset_of(decoder, &fixes[i - 1], heading_rad);
        const struct offset to = offset_of(decoder, &fixes[i], heading_rad);
        if (!(from.along_m < 0 && to.along_m >= 0) || fixes[i].speed_mps < LEAST_SPEED_MPS)
            continue;
        const double share = from.along_m / (from.along_m - to.along_m);
        const int32_t time_ms = fixes[i - 1].time_ms +
                                (int32_t)lround(share * (fixes[i].time_ms - fixes[i - 1].time_ms));
        if (fabs(from.across_m + share * (to.across_m - from.across_m)) > HALF_LINE_M ||
            time_ms - last_ms < LEAST_LAP_MS)
            continue;
        int32_t *crossing_ms = xrk_list_add(decoder, times_ms, sizeof *crossing_ms);
        if (crossing_ms)
            last_ms = *crossing_ms = time_ms;
    }
}
