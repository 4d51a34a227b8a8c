#include "src/sim/kart_outing.h"

#include "src/base/clock.h"
#include "src/base/random.h"
#include "src/sim/xrk_writer.h"

#include <math.h>

enum {
    TRACK_POINTS = 720,
    SECTORS = 3,
    MOODS_PER_LAP = 12, /* the driver's pace changes so often */
    STEP_MS = 20,
    FIX_MS = 100,
    BURST_SAMPLES = 10,
    SWITCHED_ON_MS = 30000, /* the logger's clock when recording begins */
    MYCHRON_6 = 437,
    GPS_EPOCH_S = 315964800 - 18
};

#define LATITUDE_DEG 45.3
#define LONGITUDE_DEG 10.4
#define METRES_PER_DEGREE 111150.0
#define TOP_SPEED_MPS 32.0
#define GRIP_MPS2 17.0
#define BRAKING_MPS2 10.0
#define PULL_MPS2 7.0 /* from rest */
#define RPM_PER_MPS 445.0
#define PIT_ENTRY 0.93 /* of a lap */

enum channel {
    RPM,
    EXHAUST,
    WATER,
    BATTERY
};

static const struct xrk_written_channel channels[] = {
    {"RPM", RPM, XRK_UNIT_RPM, XRK_DECODER_I16, 2, .period_us = STEP_MS * 1000},
    {"Exhaust Temp", EXHAUST, XRK_UNIT_CELSIUS, XRK_DECODER_FLOAT16, 2, .period_us = FIX_MS * 1000},
    {"Water Temp", WATER, XRK_UNIT_CELSIUS, XRK_DECODER_FLOAT16, 2, .period_us = FIX_MS * 1000},
    {"Internal Battery", BATTERY, XRK_UNIT_VOLTS, XRK_DECODER_FLOAT16, 2, .period_us = 1000000},
};

struct place {
    double east_m, north_m;
};

struct kart {
    struct buffer *out;
    const struct kart_outing *outing;
    struct random random;
    double limits_mps[TRACK_POINTS];
    int32_t time_ms, lap_began_ms;
    int lap;
    double progress; /* round the lap, from 0 to 1 */
    double speed_mps, pace, form;
    double exhaust_c, water_c;
    uint16_t burst[BURST_SAMPLES];
    size_t burst_count;
};

static struct place place_at(double progress)
{
    const double angle = 2 * M_PI * progress + 0.5;
    const double radius_m =
        92 * (1 + 0.30 * sin(2 * angle) + 0.24 * sin(3 * angle + 1) + 0.14 * sin(5 * angle));
    return (struct place){1.45 * radius_m * cos(angle), radius_m * sin(angle)};
}

/* The direction of travel, as long as the metres in one unit of progress. */
static struct place tangent_at(double progress)
{
    const double step = 1e-5;
    const struct place from = place_at(progress - step), to = place_at(progress + step);
    return (struct place){(to.east_m - from.east_m) / (2 * step),
                          (to.north_m - from.north_m) / (2 * step)};
}

static double length_of(struct place vector)
{
    return hypot(vector.east_m, vector.north_m);
}

/* What the tyres allow in each bend, and what leaves room to brake for the next. */
static void find_limits(double limits_mps[static TRACK_POINTS])
{
    double next_mps = TOP_SPEED_MPS;
    for (int i = 2 * TRACK_POINTS - 1; i >= 0; i--) {
        const struct place here = tangent_at((double)i / TRACK_POINTS);
        const struct place next = tangent_at((i + 1.0) / TRACK_POINTS);
        const double step_m = length_of(here) / TRACK_POINTS;
        const double turn_rad = fabs(here.east_m * next.north_m - here.north_m * next.east_m) /
                                (length_of(here) * length_of(next));
        next_mps = fmin(sqrt(GRIP_MPS2 * step_m / (turn_rad + 1e-9)),
                        sqrt(next_mps * next_mps + 2 * BRAKING_MPS2 * step_m));
        limits_mps[i % TRACK_POINTS] = next_mps;
    }
}

static double latitude_of(struct place place)
{
    return LATITUDE_DEG + place.north_m / METRES_PER_DEGREE;
}

static double longitude_of(struct place place)
{
    return LONGITUDE_DEG + place.east_m / (METRES_PER_DEGREE * cos(LATITUDE_DEG * M_PI / 180));
}

static void write_opening(struct buffer *out, const struct kart_outing *outing)
{
    char text[TIME_TEXT_SIZE];
    xrk_write_channels(out, channels, COUNT_OF(channels));
    xrk_write_text(out, "RCR", outing->driver ? outing->driver : "");
    xrk_write_text(out, "NDV", outing->device ? outing->device : "");
    xrk_write_identity(out, "SRC", MYCHRON_6, outing->serial);
    xrk_write_track(out, outing->track ? outing->track : "", latitude_of(place_at(0)),
                    longitude_of(place_at(0)));
    xrk_write_text(out, "TMD", format_date(text, "%m/%d/%Y", outing->start * US_PER_S));
    xrk_write_text(out, "TMT", format_date(text, "%H:%M:%S", outing->start * US_PER_S));
}

static void flush_burst(struct kart *kart)
{
    xrk_write_burst(kart->out, kart->time_ms - (int32_t)(kart->burst_count - 1) * STEP_MS, RPM,
                    kart->burst, kart->burst_count);
    kart->burst_count = 0;
}

static void write_samples(struct kart *kart)
{
    const int32_t elapsed_ms = kart->time_ms - SWITCHED_ON_MS;
    const double rpm = fmax(2400, kart->speed_mps * RPM_PER_MPS);
    kart->burst[kart->burst_count++] = (uint16_t)(rpm + random_between(&kart->random, -40, 40));
    if (kart->burst_count == BURST_SAMPLES)
        flush_burst(kart);
    if (elapsed_ms % 1000 == 0)
        xrk_write_sample(kart->out, kart->time_ms, BATTERY,
                         xrk_float16_bits(3500 + 500 * exp(-elapsed_ms / 1e7)), 2);
    if (elapsed_ms % FIX_MS != 0)
        return;
    kart->exhaust_c += (300 + rpm / 42 - kart->exhaust_c) * 0.04;
    kart->water_c += (43 + rpm / 900 - kart->water_c) * 0.0015;
    xrk_write_sample(kart->out, kart->time_ms, EXHAUST, xrk_float16_bits(kart->exhaust_c), 2);
    xrk_write_sample(kart->out, kart->time_ms, WATER, xrk_float16_bits(kart->water_c), 2);
    const struct place place = place_at(kart->progress), tangent = tangent_at(kart->progress);
    const double scale = kart->speed_mps / length_of(tangent);
    xrk_write_fix(kart->out,
                  (struct xrk_written_fix){
                      .time_ms = kart->time_ms,
                      .gps_ms = ((int64_t)kart->outing->start - GPS_EPOCH_S) * 1000 + elapsed_ms,
                      .latitude_deg = latitude_of(place),
                      .longitude_deg = longitude_of(place),
                      .height_m = 95 + place.north_m / 80,
                      .east_mps = tangent.east_m * scale,
                      .north_mps = tangent.north_m * scale});
}

/* A split carries the number of the lap before. */
static void write_crossing(struct kart *kart, int sector, int32_t time_ms, uint8_t kind)
{
    const bool ends_lap = sector == SECTORS;
    xrk_write_lap(kart->out, (struct xrk_written_lap){
                                 .segment = ends_lap ? 0 : (uint8_t)sector,
                                 .number = (uint16_t)(ends_lap ? kart->lap : kart->lap - 1),
                                 .duration_ms = (uint32_t)(time_ms - kart->lap_began_ms),
                                 .end_ms = (uint32_t)time_ms,
                                 .kind = kind});
    if (ends_lap) {
        kart->lap++;
        kart->lap_began_ms = time_ms;
        kart->progress -= 1;
    }
}

/* The tyres take a few laps to come in, and now and then the driver makes a mistake. */
static double next_pace(struct kart *kart)
{
    const double cold = 0.2 * pow(0.3, kart->lap - 1);
    const double mistake = random_chance(&kart->random, 0.06) ? 0.08 : 0;
    return kart->form - cold - mistake + random_normal(&kart->random, 0, 0.012);
}

static bool is_in_the_pits(const struct kart *kart)
{
    return kart->lap >= kart->outing->laps && kart->progress > PIT_ENTRY;
}

static void drive(struct kart *kart)
{
    const double step_s = STEP_MS / 1000.0, before = kart->progress;
    const double in_lap_mps = kart->lap >= kart->outing->laps ? 30 - 20 * before : INFINITY;
    const double wanted_mps =
        is_in_the_pits(kart)
            ? 0
            : fmin(in_lap_mps, kart->pace * kart->limits_mps[(int)(before * TRACK_POINTS)]);
    const double pull_mps2 = PULL_MPS2 * (1 - pow(kart->speed_mps / TOP_SPEED_MPS, 2));
    kart->speed_mps = fmax(fmin(wanted_mps, kart->speed_mps + pull_mps2 * step_s),
                           kart->speed_mps - 1.5 * BRAKING_MPS2 * step_s);
    kart->progress += kart->speed_mps * step_s / length_of(tangent_at(before));
    kart->time_ms += STEP_MS;
    if ((int)(kart->progress * MOODS_PER_LAP) > (int)(before * MOODS_PER_LAP))
        kart->pace = next_pace(kart);
    const int sector = (int)(kart->progress * SECTORS);
    if (sector > (int)(before * SECTORS)) {
        const double late = (kart->progress - (double)sector / SECTORS) / (kart->progress - before);
        write_crossing(kart, sector, kart->time_ms - (int32_t)lround(late * STEP_MS),
                       kart->lap == 1 && sector == SECTORS ? XRK_KIND_OUT : XRK_KIND_FULL);
    }
}

void kart_outing_write(struct buffer *out, const struct kart_outing *outing)
{
    struct buffer plain = {0};
    struct kart kart = {.out = outing->compressed ? &plain : out,
                        .outing = outing,
                        .random = {outing->seed},
                        .time_ms = SWITCHED_ON_MS,
                        .lap_began_ms = SWITCHED_ON_MS,
                        .lap = 1,
                        .progress = 0.04, /* the pit exit */
                        .exhaust_c = 120,
                        .water_c = 30};
    kart.form = random_between(&kart.random, 0.96, 1);
    kart.pace = next_pace(&kart);
    find_limits(kart.limits_mps);
    write_opening(kart.out, outing);
    write_samples(&kart);
    while (!is_in_the_pits(&kart) || kart.speed_mps > 0 || kart.burst_count > 0) {
        drive(&kart);
        write_samples(&kart);
    }
    write_crossing(&kart, SECTORS, kart.time_ms + STEP_MS, XRK_KIND_IN);
    if (outing->compressed)
        xrk_write_compressed(out, &plain);
    buffer_free(&plain);
}
