/* What a MiniMate says of a record without sending its image: an event's summary (command 0C),
 * and a monitor-log entry (0A). Text is the unit's own bytes; clean it before showing it. */
#ifndef PROTO_MINIMATE_RECORD_H
#define PROTO_MINIMATE_RECORD_H

#include "proto/minimate/timestamp.h"

enum {
    MINIMATE_SUMMARY_SIZE = 0xD2,
    MINIMATE_SERIAL_SIZE = 16,
    MINIMATE_NOTE_SIZE = 64,
    MINIMATE_GEOPHONES = 3
};

/* "Tran", "Vert", "Long" and "MicL". */
extern const char *const minimate_channel_names[MINIMATE_GEOPHONES + 1];

enum minimate_kind {
    MINIMATE_EVENT, /* only its image can tell which of the next two it is */
    MINIMATE_WAVEFORM,
    MINIMATE_HISTOGRAM,
    MINIMATE_LOG,
};

/* "event", "waveform", "histogram" or "log". */
const char *minimate_kind_name(enum minimate_kind kind);

/* A figure is NAN if it is missing, or at odds with the others. */
struct minimate_summary {
    struct minimate_time time;
    float peak_in_s[MINIMATE_GEOPHONES];
    float vector_sum_in_s;
    float microphone_psi;
    char project[MINIMATE_NOTE_SIZE];
};

struct minimate_summary minimate_summary_read(const uint8_t *body, size_t size);
void minimate_summary_write(uint8_t body[static MINIMATE_SUMMARY_SIZE],
                            const struct minimate_summary *summary);

/* One stretch of monitoring. */
struct minimate_log_entry {
    struct minimate_time start, stop;
    float trigger_in_s; /* NAN if it is not given */
};

struct minimate_log_entry minimate_log_entry_read(const uint8_t *body, size_t size);

#endif
