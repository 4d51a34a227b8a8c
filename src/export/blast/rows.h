/* A stored event, interval, unit or call as a row of a list: in JSON, in CSV and in words. */
#ifndef EXPORT_BLAST_ROWS_H
#define EXPORT_BLAST_ROWS_H

#include "src/base/json.h"
#include "src/blast/report.h"
#include "src/export/csv.h"
#include "src/store/alerts.h"
#include "src/store/event_filter.h"
#include "src/store/seismographs.h"

json_t *stored_event_json(const struct store *store, const struct stored_event *event,
                          const struct blast_limits *limits);
json_t *stored_interval_json(const struct stored_interval *interval);
json_t *stored_unit_json(const struct stored_unit *unit);
json_t *stored_alert_json(const struct alert *alert);
json_t *stored_call_json(const struct stored_call *call);

/* Set `out` and `as_csv`. The CSV has a column for each key of the first row. */
struct list_writer {
    struct buffer *out;
    bool as_csv;
    size_t count;
};

/* Releases the row. */
void list_writer_put(struct list_writer *writer, json_t *row);
void list_writer_finish(struct list_writer *writer);

enum {
    EVENT_REMARK_SIZE = 128
};

/* The verdict in a word or two, with the marks that qualify it: "EXCEEDED, unverified". Returns
 * `out`. */
char *stored_event_remark(char out[static EVENT_REMARK_SIZE], const struct stored_event *event,
                          struct blast_verdict verdict);

/* "2:11:18", or "unknown". Returns `out`. */
char *stored_interval_length(char out[static BLAST_TEXT_SIZE], int64_t start_s, int64_t stop_s);

/* How a call went, after its alerts: "ok, erased", or what was wrong. Returns `out`. */
char *stored_call_remark(char *out, size_t size, const struct stored_call *call);

/* The same, after what it brought: "2 events, 1 log entry; ok, erased". Returns `out`. */
char *stored_call_summary(char out[static ERROR_SIZE], const struct stored_call *call);

#endif
