/* The logger's list of recordings: CSV whose columns are found by name. */
#ifndef PROTO_MYCHRON_LIST_H
#define PROTO_MYCHRON_LIST_H

#include "proto/mychron/message.h"

enum {
    MYCHRON_LIST_LIMIT_BYTES = 8000000, /* some 60,000 rows */
    MYCHRON_FIELD_SIZE = 128
};

/* Texts are the logger's own bytes, in no known encoding. */
struct mychron_row {
    char name[MYCHRON_FIELD_SIZE];
    uint32_t size;
    char start[MYCHRON_TIME_SIZE]; /* on the logger's clock; "" if it makes no sense */
    int laps;                      /* with the out-lap; -1 if not given */
    int best_lap;                  /* 0 if not given, like the next two */
    int32_t best_ms, duration_ms;
    double top_speed_kmh; /* NAN if not given */
    char driver[MYCHRON_FIELD_SIZE], track[MYCHRON_FIELD_SIZE];
    char vehicle[MYCHRON_FIELD_SIZE], logger[MYCHRON_FIELD_SIZE];
};

enum mychron_row_kind {
    MYCHRON_ROW_NONE, /* the list is over */
    MYCHRON_ROW_GOOD,
    MYCHRON_ROW_UNSAFE_NAME,
    MYCHRON_ROW_NO_SIZE,
    MYCHRON_ROW_CUT_SHORT /* and so is the list */
};

enum mychron_column {
    MYCHRON_COLUMN_NAME,
    MYCHRON_COLUMN_SIZE,
    MYCHRON_COLUMN_DATE,
    MYCHRON_COLUMN_HOUR,
    MYCHRON_COLUMN_LAPS,
    MYCHRON_COLUMN_BEST_LAP,
    MYCHRON_COLUMN_BEST,
    MYCHRON_COLUMN_DRIVER,
    MYCHRON_COLUMN_TRACK,
    MYCHRON_COLUMN_VEHICLE,
    MYCHRON_COLUMN_TRACK_TYPE,
    MYCHRON_COLUMN_TOP_SPEED,
    MYCHRON_COLUMN_LOGGER,
    MYCHRON_COLUMN_DURATION,
    MYCHRON_COLUMN_COUNT
};

struct mychron_list {
    struct wire_reader text;
    uint8_t separator;
    size_t places[MYCHRON_COLUMN_COUNT];
    size_t width; /* the heading's fields; 0 if there is none */
};

enum mychron_list_shape {
    MYCHRON_LIST_BLANK,
    MYCHRON_LIST_HEADING, /* and nothing else, so the logger is empty */
    MYCHRON_LIST_ROWS,
    MYCHRON_LIST_BROKEN /* it ends inside a line, or does not begin as a list does */
};

/* Looks only at the first line and the last. */
enum mychron_list_shape mychron_list_shape(const uint8_t *bytes, size_t size);

/* Whether two lists have the same names and starts. The figures of a live recording may differ. */
bool mychron_lists_agree(struct wire_reader one, struct wire_reader other);

/* Takes the whole list: a line can straddle two chunks. */
void mychron_list_open(struct mychron_list *list, const uint8_t *bytes, size_t size);

/* Of a row that is not good, only the name is of use, and only for a message. */
enum mychron_row_kind mychron_list_next(struct mychron_list *list, struct mychron_row *row);

/* The list's way of writing a speed: the upper half of a double, as a signed number. */
int32_t mychron_pack_speed(double speed_kmh);

#endif
