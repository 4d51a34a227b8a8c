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
    const struct golf_club *club; /* NULL if absent or unknown */
    bool has_hand;
    enum golf_hand hand;
    double to_target_m; /* NAN if absent */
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

void gspro_write_shot(struct buffer *out, const struct golf_shot *shot, int number,
                      const struct gspro_options *options);
void gspro_write_heartbeat(struct buffer *out, bool ready);

/* Takes the next byte; true when it ends a well-formed reply. */
bool gspro_read(struct gspro_reader *reader, uint8_t byte, struct gspro_reply *reply);
void gspro_reader_reset(struct gspro_reader *reader);

#endif
