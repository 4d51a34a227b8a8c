/* Printing and exporting one seismograph event, from a file or from the store. */
#ifndef CLI_SHOW_EVENT_H
#define CLI_SHOW_EVENT_H

#include "src/blast/report.h"
#include "src/cli/output.h"

enum {
    EVENT_FORMATS = 1U << EXPORT_CSV | 1U << EXPORT_JSON | 1U << EXPORT_ASCII | 1U << EXPORT_PDF
};

/* These say why they fail, and free the study. An event that is not stored has no marks. */
enum exit_status event_print(const struct app *app, struct blast_study *study,
                             const struct event_marks *marks, bool as_json);
enum exit_status event_export(const struct app *app, struct blast_study *study,
                              const struct event_marks *marks, enum export_format format,
                              struct buffer *out);

#endif
