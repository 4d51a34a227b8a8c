/* Sites in words and in JSON: their limits, their units, and the estimate of a charge. */
#ifndef EXPORT_BLAST_SITES_H
#define EXPORT_BLAST_SITES_H

#include <jansson.h>

#include "src/blast/attenuation.h"
#include "src/export/blast/listing.h"
#include "src/export/text_table.h"

/* All that the limits ask, with their figures. Returns `out`. */
char *limits_text(char out[static REPORT_PARAGRAPH_SIZE], const struct blast_limits *limits,
                  enum blast_units units);
/* "BE11529 since 2026-04-01, ...". Returns `out`. */
char *site_units_text(char out[static REPORT_PARAGRAPH_SIZE], const struct sites *sites,
                      const struct site *site);
json_t *site_json(const struct sites *sites, const struct site *site);

struct site_plan {
    struct fit_point *points; /* for free(), even after a failure */
    size_t count, capacity;
    struct attenuation fit;
    struct charge_estimate estimate; /* zero unless it was asked for */
    double distance_m, limit_mm_s;
};

/* From the site's events that have a distance and a charge, without the false triggers. */
bool site_plan_fit(struct site_plan *plan, struct store *store, const struct sites *sites,
                   const struct site *site, struct error *error);
/* Both are as typed. An empty limit is the lowest that the site allows at any frequency. */
bool site_plan_estimate(struct site_plan *plan, const struct site *site, const char *distance,
                        const char *limit, struct error *error);
/* Returns `out`. */
char *site_plan_text(char out[static REPORT_PARAGRAPH_SIZE], const struct site_plan *plan,
                     enum blast_units units);
json_t *site_plan_json(const struct site_plan *plan);

#endif
