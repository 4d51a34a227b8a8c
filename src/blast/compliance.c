#include "src/blast/compliance.h"

#include <math.h>

/* A peak that is on the line passes, though it came here by way of a float. */
#define ON_THE_LINE 1.000001
/* The mean of a half-cycle over its peak: 0.64 for a sine, and 0.5 for a triangle. */
#define DRAWN_OUT_FILL 0.2

static void visit_samples(const struct blast_event *event, int channel,
                          void (*visit)(void *context, const struct blast_point *point),
                          void *context)
{
    const struct blast_trace *trace = &event->traces[channel];
    if (event->kind == BLAST_HISTOGRAM) {
        for (size_t i = 0; i < trace->count; i++)
            visit(context,
                  &(struct blast_point){channel, trace->values[i], trace->frequency_hz[i], false});
        return;
    }
    for (struct half_cycle cycle = {0}; half_cycle_next(&cycle, trace, event->rate_hz);)
        visit(context,
              &(struct blast_point){channel, cycle.peak, cycle.frequency_hz,
                                    cycle.sum < DRAWN_OUT_FILL * cycle.peak * (double)cycle.count});
}

/* An export's samples are Blastware's own, so they count even if some are missing. */
static bool samples_count(const struct blast_event *event, const struct blast_trace *trace)
{
    return event->check != BLAST_MISMATCH || event->is_export || isnan(trace->reported_peak);
}

static bool reported_counts(const struct blast_event *event, const struct blast_trace *trace)
{
    return (event->check == BLAST_MISMATCH || trace->count == 0) && !isnan(trace->reported_peak);
}

void blast_each_point(const struct blast_event *event,
                      void (*visit)(void *context, const struct blast_point *point), void *context)
{
    for (int channel = 0; channel < BLAST_GEOPHONES; channel++) {
        const struct blast_trace *trace = &event->traces[channel];
        if (samples_count(event, trace))
            visit_samples(event, channel, visit, context);
        if (reported_counts(event, trace))
            visit(context, &(struct blast_point){channel, trace->reported_peak, NAN, false});
    }
}

static struct allowance allowance_for(enum blast_curve curve, const struct blast_point *point)
{
    if (curve == CURVE_NONE)
        return (struct allowance){NAN, NAN};
    struct allowance allowance = curve_allowance(curve, point->frequency_hz);
    if (point->is_drawn_out)
        allowance.most_mm_s = curve_allowance(curve, NAN).most_mm_s;
    return allowance;
}

struct sharing {
    struct limit_share *shares;
    double lowest_mm_s[BLAST_CURVES];
};

static void take_shares(void *context, const struct blast_point *point)
{
    struct sharing *sharing = context;
    for (int curve = 0; curve < BLAST_CURVES; curve++) {
        struct limit_share *share = &sharing->shares[curve];
        if (point->velocity_mm_s <= share->certain * sharing->lowest_mm_s[curve])
            continue;
        const struct allowance allowance = allowance_for(curve, point);
        share->certain = fmaxf(share->certain, (float)(point->velocity_mm_s / allowance.most_mm_s));
        share->possible =
            fmaxf(share->possible, (float)(point->velocity_mm_s / allowance.least_mm_s));
    }
}

void blast_digest_compute(struct blast_digest *digest, const struct blast_event *event,
                          const struct blast_figures *figures)
{
    *digest = (struct blast_digest){.check = event->check, .pvs_mm_s = figures->pvs_mm_s};
    for (int channel = 0; channel < BLAST_CHANNELS; channel++) {
        const struct blast_trace *trace = &event->traces[channel];
        const bool is_trusted = event->check != BLAST_MISMATCH || event->is_export;
        digest->peak[channel] = fmax(is_trusted ? figures->channels[channel].peak : NAN,
                                     reported_counts(event, trace) ? trace->reported_peak : NAN);
        digest->over_range |= (unsigned)trace->over_range << channel;
    }
    if (event->check == BLAST_MISMATCH || isnan(digest->pvs_mm_s))
        digest->pvs_mm_s =
            fmax(event->is_export ? digest->pvs_mm_s : NAN, event->reported_pvs_mm_s);

    struct sharing sharing = {.shares = digest->shares};
    for (int curve = 0; curve < BLAST_CURVES; curve++)
        sharing.lowest_mm_s[curve] = curve_allowance(curve, NAN).least_mm_s;
    blast_each_point(event, take_shares, &sharing);
}

double blast_digest_ppv(const struct blast_digest *digest)
{
    return fmax(digest->peak[BLAST_TRAN], fmax(digest->peak[BLAST_VERT], digest->peak[BLAST_LONG]));
}

bool blast_ground_is_over_range(const struct blast_digest *digest)
{
    return (digest->over_range & ~(1U << BLAST_MIC)) != 0;
}

static void judge_ground(struct blast_verdict *verdict, const struct blast_digest *digest,
                         const struct blast_limits *limits)
{
    const bool is_measured =
        !isnan(digest->peak[BLAST_TRAN] + digest->peak[BLAST_VERT] + digest->peak[BLAST_LONG]);
    double certain = blast_digest_ppv(digest) / limits->flat_mm_s, possible = certain;
    if (limits->curve != CURVE_NONE) {
        certain = fmax(certain, digest->shares[limits->curve].certain);
        possible = fmax(possible, digest->shares[limits->curve].possible);
    }
    verdict->share = is_measured ? possible : NAN;
    if (blast_ground_is_over_range(digest))
        verdict->ground = OUTCOME_OVER_RANGE;
    else if (certain > ON_THE_LINE)
        verdict->ground = OUTCOME_EXCEEDED;
    else
        verdict->ground = verdict->share <= ON_THE_LINE ? OUTCOME_WITHIN : OUTCOME_UNDECIDED;
}

static enum blast_outcome judge_air(const struct blast_digest *digest,
                                    const struct blast_limits *limits)
{
    const double share = digest->peak[BLAST_MIC] / blast_pascals(limits->air_db);
    if (digest->over_range & 1U << BLAST_MIC)
        return OUTCOME_OVER_RANGE;
    if (isnan(share))
        return OUTCOME_NOT_JUDGED;
    return share > ON_THE_LINE ? OUTCOME_EXCEEDED : OUTCOME_WITHIN;
}

struct blast_verdict blast_judge(const struct blast_digest *digest,
                                 const struct blast_limits *limits)
{
    struct blast_verdict verdict = {.air = judge_air(digest, limits)};
    judge_ground(&verdict, digest, limits);
    verdict.overall = verdict.ground > verdict.air ? verdict.ground : verdict.air;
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
    const double share = point->velocity_mm_s / blast_limit_at(limits, point->frequency_hz);
    const double most_mm_s = fmin(limits->flat_mm_s, allowance_for(limits->curve, point).most_mm_s);
    const bool is_breach = point->velocity_mm_s / most_mm_s > ON_THE_LINE;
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
