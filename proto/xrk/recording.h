/* An AiM recording, decoded. Times are milliseconds from its first lap, sample or fix. Texts are
 * the file's own bytes; src/store/recording_file.h gives recordings whose texts are safe to show.
 */
#ifndef PROTO_XRK_RECORDING_H
#define PROTO_XRK_RECORDING_H

#include "proto/xrk/channel.h"
#include "proto/xrk/container.h"

enum {
    XRK_TEXT_SIZE = 256,
    XRK_START_SIZE = sizeof "2016-01-23T12:09:04",
    XRK_SPLIT_LIMIT = 15
};

enum xrk_text {
    XRK_DRIVER,
    XRK_TRACK,
    XRK_VEHICLE,
    XRK_CHAMPIONSHIP,
    XRK_RUN_TYPE,
    XRK_COMMENT,
    XRK_DEVICE,
    XRK_TEXT_COUNT
};

enum xrk_lap_kind {
    XRK_LAP_FULL,
    XRK_LAP_OUT,
    XRK_LAP_IN
};

struct xrk_lap {
    int number;
    enum xrk_lap_kind kind;
    bool inferred; /* the logger wrote no record of it */
    int32_t start_ms, duration_ms;
    size_t split_count;
    int32_t splits_ms[XRK_SPLIT_LIMIT]; /* since the lap began; 0 for one that was missed */
};

struct xrk_recording {
    bool compressed;
    enum xrk_condition condition;
    char texts[XRK_TEXT_COUNT][XRK_TEXT_SIZE];
    char start[XRK_START_SIZE]; /* on the logger's clock, as in the size above; "" if unknown */
    uint32_t product, serial;   /* 0 if unknown */
    int32_t duration_ms;
    struct xrk_lap *laps;
    size_t lap_count;
    struct xrk_channel *channels; /* those that have samples */
    size_t channel_count;
};

/* Takes the bytes of a .xrk, .xrz or .hrz. Free the recording only after XRK_OK. */
enum xrk_result xrk_decode(struct xrk_recording *recording, const uint8_t *bytes, size_t size);
void xrk_recording_free(struct xrk_recording *recording);

#endif
