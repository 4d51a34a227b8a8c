/* A recording in the forms that other programs read. A worker thread may call these. */
#ifndef EXPORT_KART_RECORDING_H
#define EXPORT_KART_RECORDING_H

#include "proto/xrk/recording.h"
#include "src/base/buffer.h"
#include "src/base/error.h"
#include "src/store/runs.h"

enum {
    RECORDING_USUAL_RATE_HZ = 20,
    RECORDING_RATE_LIMIT_HZ = 1000
};

enum recording_format {
    RECORDING_XRK,      /* inflated, for Race Studio */
    RECORDING_LAPS,     /* CSV, a row a lap */
    RECORDING_CHANNELS, /* CSV, every channel on one time base */
    RECORDING_GPX,
    RECORDING_AIM_CSV, /* the channels as Race Studio writes them */
    RECORDING_FORMAT_COUNT
};

/* "xrk", "laps", "channels", "gpx" and "aim"; ends with NULL. */
extern const char *const recording_format_names[];

struct recording_export {
    enum recording_format format;
    int rate_hz; /* of the channels' rows; 0 for the usual */
    int lap;     /* the only lap for the channels and GPX; 0 for all */
};

/* Appends the export of the recording, which was loaded from `path`. */
bool recording_export(struct buffer *out, const struct kart_run *run, const char *path,
                      const struct recording_export *export, struct error *error);

/* The same, loading it first. `store` may be NULL. */
bool recording_export_file(struct buffer *out, struct store *store, const char *path,
                           const struct recording_export *export, struct error *error);

#endif
