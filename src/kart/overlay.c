#include "src/kart/overlay.h"

#include <math.h>
#include <string.h>

#define SAME_LENGTH_SHARE 0.05
#define SAME_PLACE_SHARE 0.02 /* of a lap; further apart, two splits are not the same line */
#define LEAST_ANCHOR_GAP_M 5.0
#define CORNER_DROP_KMH 8.0

/* Straight lines between the anchors, which both rise. */
static double convert(const struct kart_overlay *overlay, bool from_reference, double distance_m)
{
    const struct kart_anchor *to = overlay->anchors + 1;
    while (to + 1 < overlay->anchors + overlay->anchor_count &&
           distance_m > (from_reference ? to->reference_m : to->lap_m))
        to++;
    const struct kart_anchor *from = to - 1;
    const double stretch = (to->lap_m - from->lap_m) / (to->reference_m - from->reference_m);
    return from_reference ? from->lap_m + (distance_m - from->reference_m) * stretch
                          : from->reference_m + (distance_m - from->lap_m) / stretch;
}

double kart_overlay_time_ms(const struct kart_overlay *overlay, double distance_m)
{
    return kart_trace_time_ms(&overlay->lap, convert(overlay, true, distance_m));
}

double kart_overlay_distance_m(const struct kart_overlay *overlay, double time_ms)
{
    return convert(overlay, false, kart_trace_distance_m(&overlay->lap, time_ms));
}

double kart_overlay_gap_s(const struct kart_overlay *overlay, double distance_m)
{
    const double lap_ms = kart_overlay_time_ms(overlay, distance_m);
    const double reference_ms = kart_trace_time_ms(&overlay->reference, distance_m);
    return (lap_ms - reference_ms) / 1000 - overlay->head_start_s;
}

static void add_anchor(struct kart_overlay *overlay, double reference_m, double lap_m)
{
    overlay->anchors[overlay->anchor_count++] = (struct kart_anchor){reference_m, lap_m};
}

/* No two lines are equally long, so the lap is stretched to meet the reference at every split and
 * at the finish. There the gap is the one that the logger timed. */
static void anchor_whole_laps(struct kart_overlay *overlay, const struct xrk_lap *lap,
                              const struct xrk_lap *reference)
{
    const double length_m = overlay->reference.length_m, lap_length_m = overlay->lap.length_m;
    add_anchor(overlay, 0, 0);
    for (size_t i = 0; i < lap->split_count && i < reference->split_count; i++) {
        const struct kart_anchor *last = &overlay->anchors[overlay->anchor_count - 1];
        const double reference_m = kart_trace_distance_m(
            &overlay->reference, reference->start_ms + reference->splits_ms[i]);
        const double lap_m =
            kart_trace_distance_m(&overlay->lap, lap->start_ms + lap->splits_ms[i]);
        if (reference_m > last->reference_m && lap_m > last->lap_m && reference_m < length_m &&
            lap_m < lap_length_m &&
            fabs(reference_m / length_m - lap_m / lap_length_m) < SAME_PLACE_SHARE)
            add_anchor(overlay, reference_m, lap_m);
    }
    add_anchor(overlay, length_m, lap_length_m);
}

/* An out-lap ends at the line, and any other starts there. */
static void anchor_at_line(struct kart_overlay *overlay, bool at_finish)
{
    const double shared_m = fmin(overlay->lap.length_m, overlay->reference.length_m);
    const double reference_m = at_finish ? overlay->reference.length_m - shared_m : 0;
    const double lap_m = at_finish ? overlay->lap.length_m - shared_m : 0;
    add_anchor(overlay, reference_m, lap_m);
    add_anchor(overlay, reference_m + shared_m, lap_m + shared_m);
}

static void judge_stretch(struct kart_overlay *overlay, double from_m, double to_m)
{
    const struct kart_stretch stretch = {
        from_m, to_m, kart_overlay_gap_s(overlay, to_m) - kart_overlay_gap_s(overlay, from_m)};
    if (stretch.lost_s > overlay->worst.lost_s)
        overlay->worst = stretch;
    if (stretch.lost_s < overlay->best.lost_s)
        overlay->best = stretch;
}

static void judge_stretches(struct kart_overlay *overlay)
{
    const struct kart_trace *trace = &overlay->reference;
    const struct kart_point *turn = trace->points; /* the peak or the trough being approached */
    bool rising = true;
    double from_m = 0;
    for (const struct kart_point *point = turn; point < trace->points + trace->count; point++) {
        const double past_kmh = (turn->speed_kmh - point->speed_kmh) * (rising ? 1 : -1);
        if (past_kmh < 0 || isnan(turn->speed_kmh)) {
            turn = point;
        } else if (past_kmh > CORNER_DROP_KMH) {
            if (rising) {
                judge_stretch(overlay, from_m, turn->distance_m);
                from_m = turn->distance_m;
            }
            rising = !rising;
            turn = point;
        }
    }
    judge_stretch(overlay, from_m, trace->length_m);
}

bool kart_overlay_init(struct kart_overlay *overlay, const struct xrk_channel *speed,
                       const struct xrk_lap *lap, const struct xrk_channel *reference_speed,
                       const struct xrk_lap *reference)
{
    *overlay = (struct kart_overlay){0};
    if (!kart_trace_init(&overlay->lap, speed, lap) ||
        !kart_trace_init(&overlay->reference, reference_speed, reference)) {
        kart_overlay_free(overlay);
        return false;
    }
    overlay->same_length =
        fabs(overlay->lap.length_m / overlay->reference.length_m - 1) < SAME_LENGTH_SHARE;
    if (overlay->same_length && lap->kind == XRK_LAP_FULL && reference->kind == XRK_LAP_FULL)
        anchor_whole_laps(overlay, lap, reference);
    else
        anchor_at_line(overlay, lap->kind == XRK_LAP_OUT || reference->kind == XRK_LAP_OUT);
    overlay->head_start_s = kart_overlay_gap_s(overlay, overlay->anchors[0].reference_m);
    judge_stretches(overlay);
    return true;
}

void kart_overlay_anchor_corners(struct kart_overlay *overlay, const struct corner_figures *corners,
                                 const struct corner_figures *reference_corners, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const struct kart_anchor anchor = {
            kart_trace_distance_m(&overlay->reference, reference_corners[i].entered_ms),
            kart_trace_distance_m(&overlay->lap, corners[i].entered_ms)};
        struct kart_anchor *next = overlay->anchors + 1,
                           *end = overlay->anchors + overlay->anchor_count;
        while (next + 1 < end && next->reference_m < anchor.reference_m)
            next++;
        if (!(fmin(anchor.reference_m - next[-1].reference_m, anchor.lap_m - next[-1].lap_m) >
                  LEAST_ANCHOR_GAP_M &&
              fmin(next->reference_m - anchor.reference_m, next->lap_m - anchor.lap_m) >
                  LEAST_ANCHOR_GAP_M))
            continue;
        memmove(next + 1, next, (size_t)(end - next) * sizeof *next);
        *next = anchor;
        overlay->anchor_count++;
    }
}

void kart_overlay_free(struct kart_overlay *overlay)
{
    kart_trace_free(&overlay->lap);
    kart_trace_free(&overlay->reference);
}
