/* One event written out, in each of the forms that people and programs take it in. */
#ifndef EXPORT_BLAST_EVENT_H
#define EXPORT_BLAST_EVENT_H

#include "src/base/buffer.h"
#include "src/base/json.h"
#include "src/blast/report.h"

/* The report for a terminal. */
void event_write_text(struct buffer *out, const struct blast_report *report);

json_t *event_json(const struct blast_report *report, bool with_samples);

/* Adds "twin_of" and "contradicted". */
void json_put_marks(json_t *object, struct event_marks marks);

/* Adds "site", "warning", "distance_m" and "charge_kg". */
void json_put_site(json_t *object, const struct blast_limits *limits, struct blast_verdict verdict,
                   struct firing firing);
/* A time on a unit's clock, or null. */
json_t *json_unit_time(int64_t time_s);

/* Laid out as Blastware's ASCII export, in the display's units. */
void event_write_ascii(struct buffer *out, const struct blast_report *report);

/* A row for each sample or interval, in the display's units. */
void event_write_csv(struct buffer *out, const struct blast_report *report);

#endif
