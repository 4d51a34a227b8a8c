#include "src/blast/compliance.h"

#include "proto/blast/layout.h"

#include <math.h>

/* The mean of a half-cycle over its peak: 0.64 for a sine, and 0.5 for a triangle. */
#define DRAWN_OUT_FILL 0.2

static void visit_samples(const struct blast_event *event, int channel,
                          void (*visit)(void *context, const struct blast_point *point),
                          void *context)
{
    const struct blast_trace *trace = &event->traces[channel];
    if (event->kind == BLAST_HISTOGRAM) {
        /* An interval's peak may hide one that is nearly as large, and of any frequency. */
        for (size_t i = 0; i < trace->count; i++)
            visit(context, &(struct blast_point){channel, trace->values[i], trace->frequency_hz[i],
                                                 NAN, false});
        return;
    }
    const double slowing =
        event->is_rate_guessed ? fmin(1, (double)USUAL_RATE_HZ / event->rate_hz) : 1;
    for (struct half_cycle cycle = {0}; half_cycle_next(&cycle, trace, event->rate_hz);)
        visit(context, &(struct blast_point){
                           channel, cycle.peak, cycle.frequency_hz, slowing * cycle.frequency_hz,
                           cycle.sum < DRAWN_OUT_FILL * cycle.peak * (double)cycle.count});
}

static bool reported_counts(const struct blast_event *event, const struct blast_trace *trace)
{
    return (event->check == BLAST_MISMATCH || trace->count == 0) && !isnan(trace->reported_peak);
}

void blast_each_point(const struct blast_event *event,
                      void (*visit)(void *context, const struct blast_point *point), void *context)
{
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++) {
        const struct blast_trace *trace = &event->traces[channel];
        if (channel_is_air(channel))
            continue;
        if (blast_samples_are_trusted(event))
            visit_samples(event, channel, visit, context);
        if (reported_counts(event, trace))
            visit(context, &(struct blast_point){channel, trace->reported_peak, NAN, NAN, false});
    }
}

static struct allowance allowance_for(enum blast_curve curve, const struct blast_point *point)
{
    return (struct allowance){
        curve_allowance(curve, point->lowest_hz).least_mm_s,
        curve_allowance(curve, point->is_drawn_out ? NAN : point->frequency_hz).most_mm_s};
}

struct allowance blast_point_allowance(const struct blast_point *point,
                                       const struct blast_limits *limits)
{
    return (struct allowance){
        fmin(limits->flat_mm_s, blast_curves_allowance(limits, point->lowest_hz).least_mm_s),
        fmin(limits->flat_mm_s,
             blast_curves_allowance(limits, point->is_drawn_out ? NAN : point->frequency_hz)
                 .most_mm_s)};
}

struct sharing {
    struct blast_digest *digest;
    double lowest_mm_s[BLAST_CURVES];
};

static void take_shares(void *context, const struct blast_point *point)
{
    struct sharing *sharing = context;
    const float mm_s = (float)point->velocity_mm_s;
    const bool may_be_faster = point->is_drawn_out || isnan(point->frequency_hz);
    envelope_add(
        &sharing->digest->certain,
        (struct envelope_peak){may_be_faster ? INFINITY : (float)point->frequency_hz, mm_s}, false);
    envelope_add(&sharing->digest->possible,
                 (struct envelope_peak){(float)fmax(point->lowest_hz, 0), mm_s}, true);
    for (int curve = 0; curve < BLAST_CURVES; curve++) {
        struct limit_share *share = &sharing->digest->shares[curve];
        if (point->velocity_mm_s <= share->certain * sharing->lowest_mm_s[curve])
            continue;
        const struct allowance allowance = allowance_for(curve, point);
        share->certain = fmaxf(share->certain, (float)(point->velocity_mm_s / allowance.most_mm_s));
        share->possible =
            fmaxf(share->possible, (float)(point->velocity_mm_s / allowance.least_mm_s));
    }
}

static unsigned flaws_of(const struct blast_event *event)
{
    const unsigned unsound = channels_in_state(event, CHANNEL_MISSING) | channels_lacking(event) |
                             channels_failing_their_check(event);
    return (event->check == BLAST_MISMATCH || *event->unread ? FLAW_SAMPLES : 0) |
           (unsound & CHANNELS_IN_THE_GROUND ? FLAW_GEOPHONE : 0) |
           (unsound & CHANNELS_IN_THE_AIR ? FLAW_MICROPHONE : 0);
}

void blast_digest_compute(struct blast_digest *digest, const struct blast_event *event,
                          const struct blast_figures *figures)
{
    *digest = (struct blast_digest){
        .check = event->check, .pvs_mm_s = figures->pvs_mm_s[0], .flaws = flaws_of(event)};
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++) {
        const struct blast_trace *trace = &event->traces[channel];
        const double samples_peak = figures->channels[channel].peak;
        digest->peak[channel] = fmax(blast_samples_are_trusted(event) ? samples_peak : NAN,
                                     reported_counts(event, trace) ? trace->reported_peak : NAN);
        digest->over_range |= (unsigned)trace->over_range << channel;
    }
    if (event->check == BLAST_MISMATCH || isnan(digest->pvs_mm_s))
        digest->pvs_mm_s =
            fmax(event->is_export ? digest->pvs_mm_s : NAN, event->reported_pvs_mm_s);

    struct sharing sharing = {.digest = digest};
    for (int curve = 0; curve < BLAST_CURVES; curve++)
        sharing.lowest_mm_s[curve] = curve_allowance(curve, NAN).least_mm_s;
    blast_each_point(event, take_shares, &sharing);
}

static double largest_peak(const struct blast_digest *digest, unsigned channels)
{
    double peak = NAN;
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++)
        if (channels_have(channels, channel))
            peak = fmax(peak, digest->peak[channel]);
    return peak;
}

double blast_digest_ppv(const struct blast_digest *digest)
{
    return largest_peak(digest, CHANNELS_IN_THE_GROUND);
}

double blast_digest_air_pa(const struct blast_digest *digest)
{
    return largest_peak(digest, CHANNELS_IN_THE_AIR);
}

bool blast_ground_is_over_range(const struct blast_digest *digest)
{
    return (digest->over_range & CHANNELS_IN_THE_GROUND) != 0;
}

/* NAN if there is no such curve. */
static double share_of_own_curve(const struct envelope *envelope, const struct blast_limits *limits)
{
    double share = 0 * own_curve_allowance(&limits->own_curve, NAN).least_mm_s;
    for (const struct envelope_peak *peak = envelope->peaks;
         !isnan(share) && peak < envelope->peaks + envelope->count; peak++)
        share =
            fmax(share, peak->mm_s / own_curve_allowance(&limits->own_curve, peak->hz).least_mm_s);
    return share;
}

static void judge_ground(struct blast_verdict *verdict, const struct blast_digest *digest,
                         const struct blast_limits *limits)
{
    const bool is_measured = !isnan(blast_digest_ppv(digest));
    double certain = blast_digest_ppv(digest) / limits->flat_mm_s, possible = certain;
    if (limits->curve != CURVE_NONE) {
        const double scale = limits->is_halved ? 2 : 1;
        certain = fmax(certain, scale * digest->shares[limits->curve].certain);
        possible = fmax(possible, scale * digest->shares[limits->curve].possible);
    }
    certain = fmax(certain, share_of_own_curve(&digest->certain, limits));
    possible = fmax(possible, share_of_own_curve(&digest->possible, limits));
    if (blast_ground_is_over_range(digest))
        verdict->ground = OUTCOME_OVER_RANGE;
    else if (certain > BLAST_ON_THE_LINE)
        verdict->ground = OUTCOME_EXCEEDED;
    else if (is_measured && possible <= BLAST_ON_THE_LINE && !(digest->flaws & ~FLAW_MICROPHONE) &&
             !limits->site_is_unknown)
        verdict->ground = OUTCOME_WITHIN;
    else
        verdict->ground = OUTCOME_UNDECIDED;
    const double share = verdict->ground > OUTCOME_UNDECIDED ? certain : possible;
    verdict->share = is_measured ? share : NAN;
}

/* A microphone's own flaw withholds a pass even where the air has no limit. */
static enum blast_outcome judge_air(const struct blast_digest *digest,
                                    const struct blast_limits *limits)
{
    const double limit_pa = blast_pascals(limits->air_db) * BLAST_ON_THE_LINE;
    const double peak_pa = blast_digest_air_pa(digest);
    if (digest->over_range & CHANNELS_IN_THE_AIR)
        return OUTCOME_OVER_RANGE;
    if (peak_pa > limit_pa)
        return OUTCOME_EXCEEDED;
    if (digest->flaws & FLAW_MICROPHONE)
        return OUTCOME_UNDECIDED;
    if (!(peak_pa <= limit_pa))
        return OUTCOME_NOT_JUDGED;
    return digest->flaws & ~FLAW_GEOPHONE ? OUTCOME_UNDECIDED : OUTCOME_WITHIN;
}

struct blast_verdict blast_judge(const struct blast_digest *digest,
                                 const struct blast_limits *limits)
{
    if (digest->flaws & FLAW_OUTDATED)
        return (struct blast_verdict){OUTCOME_UNDECIDED, OUTCOME_UNDECIDED, OUTCOME_UNDECIDED, NAN,
                                      false};
    struct blast_verdict verdict = {.air = judge_air(digest, limits)};
    judge_ground(&verdict, digest, limits);
    verdict.overall = verdict.ground > verdict.air ? verdict.ground : verdict.air;
    verdict.is_warning =
        verdict.overall == OUTCOME_WITHIN &&
        (limits->warning.share > 0
             ? verdict.share * BLAST_ON_THE_LINE >= limits->warning.share
             : limits->warning.mm_s > 0 &&
                   blast_digest_ppv(digest) * BLAST_ON_THE_LINE >= limits->warning.mm_s);
    return verdict;
}

const char *blast_outcome_name(enum blast_outcome outcome)
{
    static const char *const names[] = {
        [OUTCOME_NOT_JUDGED] = "not judged",   [OUTCOME_WITHIN] = "within limits",
        [OUTCOME_UNDECIDED] = "undecided",     [OUTCOME_OVER_RANGE] = "over range",
        [OUTCOME_EXCEEDED] = "limit exceeded",
    };
    return names[outcome];
}

struct search {
    const struct blast_limits *limits;
    struct blast_point worst;
    double share;
    bool is_certain_breach;
};

static void take_worst(void *context, const struct blast_point *point)
{
    struct search *search = context;
    const struct blast_limits *limits = search->limits;
    const struct allowance allowance = blast_point_allowance(point, limits);
    const bool is_breach = point->velocity_mm_s / allowance.most_mm_s > BLAST_ON_THE_LINE;
    const double share =
        point->velocity_mm_s / (is_breach ? allowance.most_mm_s : allowance.least_mm_s);
    if (is_breach != search->is_certain_breach ? is_breach : share > search->share)
        *search = (struct search){limits, *point, share, is_breach};
}

struct blast_point blast_worst_point(const struct blast_event *event,
                                     const struct blast_limits *limits)
{
    struct search search = {.limits = limits, .worst.velocity_mm_s = NAN};
    blast_each_point(event, take_worst, &search);
    return search.worst;
}

struct envelope_peak blast_deciding_peak(const struct blast_digest *digest,
                                         const struct blast_limits *limits)
{
    const struct envelope *envelope = blast_judge(digest, limits).ground > OUTCOME_UNDECIDED
                                          ? &digest->certain
                                          : &digest->possible;
    struct envelope_peak deciding = {0, (float)blast_digest_ppv(digest)};
    double most = 0;
    for (const struct envelope_peak *peak = envelope->peaks;
         peak < envelope->peaks + envelope->count; peak++) {
        const double share = peak->mm_s / blast_limit_at(limits, peak->hz);
        if (share > most) {
            most = share;
            deciding = *peak;
        }
    }
    return deciding;
}
