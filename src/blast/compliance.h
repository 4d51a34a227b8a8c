/* Whether an event kept within the limits. Every half-cycle of every geophone is judged, as a
 * small slow one can break a curve that the largest meets. */
#ifndef BLAST_COMPLIANCE_H
#define BLAST_COMPLIANCE_H

#include "src/blast/envelope.h"
#include "src/blast/figures.h"
#include "src/blast/limits.h"

/* A peak that is on the line passes, though it came here by way of a float. */
#define BLAST_ON_THE_LINE 1.000001

/* A peak on the compliance chart. */
struct blast_point {
    enum blast_channel channel;
    double velocity_mm_s;
    double frequency_hz; /* NAN if it has no usable one */
    double lowest_hz;    /* to pass, it must pass here too; NAN for any frequency */
    bool is_drawn_out;   /* by an offset, so that the true frequency may be any higher one */
};

/* Visits the half-cycles or the intervals. Where those are in doubt or missing, it visits the
 * unit's own peaks, which have no frequency. */
void blast_each_point(const struct blast_event *event,
                      void (*visit)(void *context, const struct blast_point *point), void *context);

/* By curve and flat limit together: a point passes up to the least, and fails above the most. */
struct allowance blast_point_allowance(const struct blast_point *point,
                                       const struct blast_limits *limits);

/* How much of a limit was used; 1 is on the line. */
struct limit_share {
    float certain, possible;
};

/* What withholds a pass, however small the peaks. These values are stored. */
enum blast_flaw {
    FLAW_SAMPLES = 1 << 0,  /* some were passed over, or disagree with the unit's own peaks */
    FLAW_GEOPHONE = 1 << 1, /* a direction is missing or switched off, or failed its check */
    FLAW_MICROPHONE =
        1 << 2, /* it was measured and its samples are missing, or it failed its test */
    /* The rest are not the file's, but known only to the store. */
    FLAW_CONTRADICTED = 1 << 3,
    FLAW_OUTDATED = 1 << 4 /* the digest is of another edition, and proves no breach either */
};

/* All that a verdict needs, so that a list can be judged anew without reading any samples. */
struct blast_digest {
    double peak[BLAST_ALL_CHANNELS]; /* the unit's own where the samples are in doubt */
    double pvs_mm_s;                 /* of the first geophone */
    unsigned flaws;
    unsigned over_range; /* a bit for each channel */
    enum blast_check check;
    struct limit_share shares[BLAST_CURVES];
    /* Each peak at the highest frequency that it may have, up to infinity; and at the lowest. */
    struct envelope certain, possible;
};

void blast_digest_compute(struct blast_digest *digest, const struct blast_event *event,
                          const struct blast_figures *figures);

/* The largest peak in the ground, and in the air. */
double blast_digest_ppv(const struct blast_digest *digest);
double blast_digest_air_pa(const struct blast_digest *digest);
bool blast_ground_is_over_range(const struct blast_digest *digest);

/* From best to worst. */
enum blast_outcome {
    OUTCOME_NOT_JUDGED, /* there is no limit, or no microphone */
    OUTCOME_WITHIN,
    OUTCOME_UNDECIDED,
    OUTCOME_OVER_RANGE,
    OUTCOME_EXCEEDED
};

struct blast_verdict {
    enum blast_outcome overall, ground, air;
    double share;    /* of the ground's limit: at least after a breach, else at most; or NAN */
    bool is_warning; /* it passes, but has reached the warning level */
};

struct blast_verdict blast_judge(const struct blast_digest *digest,
                                 const struct blast_limits *limits);

/* "within limits", "undecided", "over range"... */
const char *blast_outcome_name(enum blast_outcome outcome);

/* The point that decides the verdict; its velocity is NAN if there is none. */
struct blast_point blast_worst_point(const struct blast_event *event,
                                     const struct blast_limits *limits);

/* The same from a digest, for a chart of many events. Its frequency may be 0 or infinite. */
struct envelope_peak blast_deciding_peak(const struct blast_digest *digest,
                                         const struct blast_limits *limits);

#endif
