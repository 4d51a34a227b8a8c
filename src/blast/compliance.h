/* Whether an event kept within the limits. Every half-cycle of every geophone is judged, as a
 * small slow one can break a curve that the largest meets. */
#ifndef BLAST_COMPLIANCE_H
#define BLAST_COMPLIANCE_H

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

/* All that a verdict needs, so that a list can be judged anew without reading any samples. */
struct blast_digest {
    double peak[BLAST_CHANNELS]; /* the unit's own where the samples are in doubt */
    /* What the peak may have been, where the record gives cause to doubt it; otherwise 0. That can
     * prevent a pass, but proves no breach. */
    float feared[BLAST_CHANNELS];
    double pvs_mm_s;
    unsigned over_range; /* a bit for each channel */
    enum blast_check check;
    struct limit_share shares[BLAST_CURVES];
};

void blast_digest_compute(struct blast_digest *digest, const struct blast_event *event,
                          const struct blast_figures *figures);

/* The largest of the three geophones' peaks. */
double blast_digest_ppv(const struct blast_digest *digest);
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
    double share; /* of the ground's limit: at least after a breach, else at most; or NAN */
};

struct blast_verdict blast_judge(const struct blast_digest *digest,
                                 const struct blast_limits *limits);

/* "within limits", "undecided", "over range"... */
const char *blast_outcome_name(enum blast_outcome outcome);

/* The point that decides the verdict; its velocity is NAN if there is none. */
struct blast_point blast_worst_point(const struct blast_event *event,
                                     const struct blast_limits *limits);

#endif
