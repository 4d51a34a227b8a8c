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

/* A time on a unit's clock, or null. */
json_t *json_unit_time(int64_t time_s);

/* Laid out as Blastware's ASCII export, in the display's units. */
void event_write_ascii(struct buffer *out, const struct blast_report *report);

/* A page for each bank: A4, or with imperial units US Letter. */
bool event_write_pdf(struct buffer *out, const struct blast_report *report, struct error *error);

enum event_format {
    EVENT_PDF,
    EVENT_CSV,
    EVENT_JSON,
    EVENT_ASCII
};

/* Refuses a table of samples for an event that has none. */
bool event_write(struct buffer *out, const struct blast_report *report, enum event_format format,
                 struct error *error);

#endif
