/* What was measured at a site over a period, and when its units were known to be monitoring. */
#ifndef EXPORT_BLAST_SITE_SUMMARY_H
#define EXPORT_BLAST_SITE_SUMMARY_H

#include "src/export/blast/listing.h"
#include "src/export/text_table.h"

struct site_event {
    int64_t id, time_s;
    char serial[BLAST_SERIAL_SIZE];
    double ppv_mm_s, air_db; /* NAN if unknown */
    struct blast_verdict verdict;
    struct envelope_peak deciding;
    bool false_trigger;
};

/* A unit's stay is cut into these, by its monitor log. */
struct site_stretch {
    char serial[BLAST_SERIAL_SIZE];
    struct period period;
    bool was_monitoring; /* or else nothing shows that it was */
};

struct site_summary {
    struct blast_choices choices; /* with the site's limits */
    struct period period;         /* closed at both ends */
    struct site_event *events;    /* oldest first */
    size_t count, capacity;
    struct site_stretch *stretches; /* by stay, then by time */
    size_t stretch_count, stretch_capacity;

    size_t outcomes[OUTCOME_EXCEEDED + 1], warnings,
        false_triggers;         /* the first two without those */
    size_t undated;             /* events of its units, which may be from here */
    int64_t monitored_s;        /* by at least one unit */
    enum blast_outcome outcome; /* not judged, if nothing was measured */
    char headline[REPORT_LINE_SIZE], reasons[REPORT_PARAGRAPH_SIZE];
};

/* The listing's filter names the site and the period. Free the summary either way. */
bool site_summary_make(struct site_summary *summary, const struct listing *listing,
                       struct error *error);
void site_summary_free(struct site_summary *summary);

/* The events that did not simply pass; and the stretches. */
struct text_table site_summary_events(const struct site_summary *summary);
struct text_table site_summary_stretches(const struct site_summary *summary);
json_t *site_summary_json(const struct site_summary *summary);

#endif
