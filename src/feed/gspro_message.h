/* The messages of GSPro Open Connect v1: JSON objects with nothing between them. No I/O. */
#ifndef FEED_GSPRO_MESSAGE_H
#define FEED_GSPRO_MESSAGE_H

#include "src/base/buffer.h"
#include "src/golf/shot.h"

enum {
    GSPRO_PLAYER_INFORMATION = 201,
    GSPRO_FIRST_FAILURE = 500,
    GSPRO_TEXT_SIZE = 120,
    GSPRO_REPLY_LIMIT = 16384
};

struct gspro_options {
    double axis_scale;
    bool mirror_left_handed;
    bool send_estimates;
};

struct gspro_reply {
    int code;
    char message[GSPRO_TEXT_SIZE];
    bool has_club; /* that is known */
    bool has_hand;
    struct golf_club club;
    enum golf_hand hand;
    double to_target_m; /* NAN if it is not set */
};

/* Zeroed, it is between replies. Free `pending` when done. */
struct gspro_reader {
    struct buffer pending;
    int depth;
    enum {
        GSPRO_IN_OBJECT,
        GSPRO_IN_STRING,
        GSPRO_IN_ESCAPE
    } place;
};

/* Why GSPro should not have the shot, such as "it is only an estimate"; NULL if it should. */
const char *gspro_objection(const struct golf_shot *shot, const struct gspro_options *options);
/* The spin that stands in for one that was not measured; NAN if none does. */
double gspro_assumed_spin_rpm(const struct golf_shot *shot);
void gspro_write_shot(struct buffer *out, const struct golf_shot *shot, int number,
                      const struct gspro_options *options);
/* Some versions are said to heed the readiness only in a heartbeat, and others only outside one. */
void gspro_write_readiness(struct buffer *out, bool ready, bool as_heartbeat);

/* Takes the next byte; true when it ends a well-formed reply. */
bool gspro_read(struct gspro_reader *reader, uint8_t byte, struct gspro_reply *reply);
void gspro_reader_reset(struct gspro_reader *reader);

#endif
