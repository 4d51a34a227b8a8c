/* What somebody must be told about an event or a seismograph, and whether they have been. */
#ifndef STORE_ALERTS_H
#define STORE_ALERTS_H

#include <stdint.h>

#include "proto/blast/event.h"
#include "src/store/store.h"

/* These values are stored. */
enum alert_kind {
    ALERT_EXCEEDED,
    ALERT_OVER_RANGE,
    ALERT_UNDECIDED,
    ALERT_WARNING, /* up to here they are an event's; the rest are states of a unit */
    ALERT_SILENT,
    ALERT_NOT_MONITORING,
    ALERT_BATTERY,
    ALERT_MEMORY,
    ALERT_UNREAD,
    ALERT_KINDS
};

enum {
    ALERT_BRIEF_SIZE = 64,
    ALERT_SENTENCE_SIZE = 400,
    ALERT_DETAILS_SIZE = 8192
};

struct alert {
    int64_t id; /* 0 if there is none */
    char serial[BLAST_SERIAL_SIZE];
    enum alert_kind kind;
    int64_t event_id, call_id;       /* or 0 */
    int64_t raised_us, delivered_us; /* wall clock; the second is 0 until then */
    bool is_pending;                 /* there was a command to tell, and it has not yet succeeded */
    char brief[ALERT_BRIEF_SIZE];    /* such as "battery low (5.80 V)" */
    char sentence[ALERT_SENTENCE_SIZE];
    char details[ALERT_DETAILS_SIZE]; /* a JSON object */
};

/* "exceeded", "over-range" and so on. */
const char *alert_kind_name(enum alert_kind kind);

/* Sets the id; or leaves it 0, if that event has had its alert or that state has held since its
 * last. */
bool alerts_add(struct store *store, struct alert *alert, struct error *error);
bool alerts_state_holds(struct store *store, const char *serial, enum alert_kind kind);
bool alerts_end_state(struct store *store, const char *serial, enum alert_kind kind,
                      struct error *error);

/* The first after that id. */
bool alerts_next(struct store *store, int64_t after_id, bool only_pending, struct alert *alert,
                 struct error *error);
bool alerts_note_delivered(struct store *store, int64_t id, struct error *error);

#endif
