/* A time on a MiniMate's own clock, which knows no zone. */
#ifndef PROTO_MINIMATE_TIMESTAMP_H
#define PROTO_MINIMATE_TIMESTAMP_H

#include "proto/wire.h"

enum {
    MINIMATE_TIME_SIZE = 8,
    MINIMATE_TIME_TEXT_SIZE = 32,
    MINIMATE_RESET_YEAR = 1995 /* where a unit that has lost its clock starts again */
};

struct minimate_time {
    uint16_t year; /* 0 if the time is unknown */
    uint8_t month, day, hour, minute, second;
};

/* Takes eight bytes. What is not a date reads as unknown. */
struct minimate_time minimate_time_read(struct wire_reader *reader);
void minimate_time_write(struct wire_writer *writer, struct minimate_time time);

/* Seconds from 1970-01-01 00:00 on the same clock. An unknown time is 0, and the reverse. */
int64_t minimate_time_seconds(struct minimate_time time);
struct minimate_time minimate_time_at(int64_t seconds);

/* "2026-04-03T15:20:17", with `separator` for the T, or "unknown". Returns `out`. */
char *minimate_time_format(char out[static MINIMATE_TIME_TEXT_SIZE], struct minimate_time time,
                           char separator);

#endif
