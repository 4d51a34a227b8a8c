/* The known fields of a MiniMate's setup block (command 1A), read in place and changed in place. */
#ifndef PROTO_MINIMATE_SETUP_H
#define PROTO_MINIMATE_SETUP_H

#include "proto/minimate/record.h"

enum {
    MINIMATE_SETUP_SIZE = 0x82A,
    MINIMATE_NOTES = 4
};

enum minimate_mode {
    MINIMATE_MODE_UNKNOWN,
    MINIMATE_SINGLE_SHOT,
    MINIMATE_CONTINUOUS,
    MINIMATE_HISTOGRAM_ONLY,
    MINIMATE_HISTOGRAM_COMBO,
};

const char *minimate_mode_name(enum minimate_mode mode);

/* "Project:", "Client:", "User Name:" and "Seis Loc:". */
extern const char *const minimate_note_labels[MINIMATE_NOTES];

/* What is not found is 0, NAN or empty. Text is the unit's own bytes. */
struct minimate_setup {
    enum minimate_mode mode;
    int sample_rate_hz;
    int histogram_interval_s;
    float pretrigger_s; /* positive */
    float record_time_s;
    struct {
        float trigger_in_s, alarm_in_s;
        float range_in_s; /* 10 or 1.25 */
    } geophones[MINIMATE_GEOPHONES];
    char notes[MINIMATE_NOTES][MINIMATE_NOTE_SIZE];
};

/* Also finds the copy of the setup inside an event's image. */
struct minimate_setup minimate_setup_read(const uint8_t *block, size_t size);

/* The notes come first, in the order of their labels. Levels apply to all three geophones. */
enum minimate_field {
    MINIMATE_PROJECT,
    MINIMATE_CLIENT,
    MINIMATE_USER,
    MINIMATE_LOCATION,
    MINIMATE_TRIGGER_LEVEL, /* in/s */
    MINIMATE_ALARM_LEVEL,   /* in/s */
    MINIMATE_SAMPLE_RATE,
    MINIMATE_RECORD_TIME, /* s */
    MINIMATE_FIELDS
};

/* These return NULL, or why the block was left as it was. */
__attribute__((nonnull)) const char *
minimate_setup_put_note(uint8_t *block, size_t size, enum minimate_field field, const char *text);
__attribute__((nonnull)) const char *
minimate_setup_put_number(uint8_t *block, size_t size, enum minimate_field field, double value);

/* "project", "client", "user", "location", "trigger", "alarm", "sample-rate", "record-time". */
extern const char *const minimate_field_names[MINIMATE_FIELDS];

#endif
