/* --record: what went over the links and when, as text. After the heading, each line is
 * "SECONDS DEVICE HEX". The device has ">" before it for what was sent to it, and "/udp" after it
 * for a datagram, so that a reader which knows neither passes over them as another device's. */
#ifndef LINK_CAPTURE_H
#define LINK_CAPTURE_H

#include <stdint.h>

#include "src/base/buffer.h"
#include "src/base/error.h"

#define CAPTURE_HEADING "pitwall-recording 1"

enum capture_way {
    CAPTURE_RECEIVED,
    CAPTURE_SENT,
    CAPTURE_DATAGRAM,
    CAPTURE_WAYS
};

enum {
    CAPTURE_LABEL_SIZE = 32
};

struct capture_piece {
    enum capture_way way;
    const uint8_t *bytes;
    size_t size;
    int64_t at_us;
};

/* The middle word of a line. Returns `out`. */
char *capture_label(char out[static CAPTURE_LABEL_SIZE], const char *device, enum capture_way way);

struct capture;

/* Refuses a file that exists. NULL on failure. */
struct capture *capture_open(const char *path, bool blanks_names, struct error *error);
/* Whether the drivers are to take people's names and notes out of what they add. */
bool capture_blanks_names(const struct capture *capture);
/* Adds the piece's lines to those that are waiting to be written. */
void capture_format(const struct capture *capture, const char *device,
                    const struct capture_piece *piece, struct buffer *lines);
/* Empties `lines`. False the first time that it fails; the capture ends there. */
bool capture_write(struct capture *capture, struct buffer *lines, struct error *error);
/* False if the capture is not whole. */
bool capture_close(struct capture *capture, struct error *error);

#endif
