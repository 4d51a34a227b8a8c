/* An AiM recording, decoded. Times are milliseconds from its first lap, sample or fix. Texts are
 * the file's own bytes; src/store/recording_file.h gives recordings whose texts are safe to show.
 */
#ifndef PROTO_XRK_RECORDING_H
#define PROTO_XRK_RECORDING_H

#include "proto/xrk/channel.h"
#include "proto/xrk/container.h"
#include "proto/xrk/pool.h"

enum {
    XRK_TEXT_SIZE = 256,
    XRK_START_SIZE = sizeof "2016-01-23T12:09:04",
    XRK_SPLIT_LIMIT = 15,
    XRK_CHANNEL_LIMIT = 2048,
    XRK_ODOMETER_LIMIT = 8,
    XRK_MODULE_LIMIT = 16
};

enum xrk_text {
    XRK_DRIVER,
    XRK_TRACK,
    XRK_VEHICLE,
    XRK_CHAMPIONSHIP,
    XRK_RUN_TYPE,
    XRK_COMMENT,
    XRK_DEVICE,
    XRK_ECU,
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
    unsigned split_count;
    int32_t splits_ms[XRK_SPLIT_LIMIT]; /* since the lap began; 0 for one that was missed */
};

struct xrk_identity {
    uint32_t product, serial, model; /* 0 if unknown */
};

struct xrk_odometer {
    char name[XRK_NAME_SIZE];
    uint32_t time_s, distance_m;
};

/* What was passed over or put right, so that nothing is lost in silence. */
struct xrk_repairs {
    size_t log_lines;                 /* of the logger's debug log, in among the compressed bytes */
    size_t skipped_bytes;             /* that are no known message */
    size_t fragments, fragment_bytes; /* of those: short pieces that the logger wrote over */
    char unknown_kind; /* the letter of the first data message of a kind not known; or 0 */
    bool ends_mid_message;
    size_t repeated_samples; /* no later than the one before; bursts overlap in sound files too */
    size_t stray_samples;    /* with a time far from all the others */
    size_t unplaced_samples; /* from an expansion module, and of no defined channel */
    size_t shifted_fixes;    /* whose time was out by a multiple of 65536 ms */
    size_t unread_laps;      /* records in a layout not known, or with impossible times */
    size_t unread_channels;  /* whose samples are of a type not known */
    char unread_channel[XRK_NAME_SIZE]; /* the first of those */
    size_t gps_crossings;               /* of the line, which the logger missed */
    bool line_is_guessed;               /* for those */
    size_t poor_fixes;
    size_t unread_cells; /* of a CSV */
};

struct xrk_recording {
    bool compressed;
    enum xrk_condition condition;
    char texts[XRK_TEXT_COUNT][XRK_TEXT_SIZE];
    char start[XRK_START_SIZE]; /* on the logger's clock, as in the size above; "" if unknown */
    struct xrk_identity logger, modules[XRK_MODULE_LIMIT];
    size_t module_count;
    struct xrk_odometer odometers[XRK_ODOMETER_LIMIT];
    size_t odometer_count;
    int32_t origin_ms; /* time zero, counted from when the logger was switched on */
    int64_t utc_ms;    /* time zero since 1970, by GPS; 0 if unknown */
    int32_t duration_ms;
    struct xrk_lap *laps;
    size_t lap_count;
    struct xrk_channel *channels; /* those that have samples */
    size_t channel_count;
    bool *is_poor_fix;                            /* for each sample of the GPS channels */
    double line_latitude_deg, line_longitude_deg; /* of start and finish; both 0 if unknown */

    struct xrk_repairs repairs;
    struct xrk_pool pool;
};

void xrk_recording_free(struct xrk_recording *recording);

#endif
