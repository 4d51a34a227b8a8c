/* One event in the form that the user chose. */
#ifndef EXPORT_BLAST_EVENT_FORMAT_H
#define EXPORT_BLAST_EVENT_FORMAT_H

#include "src/export/blast/event.h"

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
