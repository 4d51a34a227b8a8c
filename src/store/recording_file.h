/* MyChron recordings on disk. These share no state, so a worker thread may call them. */
#ifndef STORE_RECORDING_FILE_H
#define STORE_RECORDING_FILE_H

#include "proto/xrk/recording.h"
#include "src/base/buffer.h"
#include "src/base/error.h"

/* A recording that is cut short or damaged gives what it holds, and says so in its `condition`.
 * Its texts are printable UTF-8. After success, call xrk_recording_free(). */
bool recording_load(struct xrk_recording *recording, const char *path, struct error *error);

/* The same for bytes already read; `name` is for the error. */
bool recording_decode(struct xrk_recording *recording, const char *name, const uint8_t *bytes,
                      size_t size, struct error *error);

/* Appends the plain stream of messages, inflated if need be. */
bool recording_read_plain(struct buffer *out, const char *path, struct error *error);

/* What a list shows of a recording. */
struct recording_summary {
    enum xrk_condition condition;
    bool compressed;
    char start[XRK_START_SIZE]; /* "2016-01-23T12:09:04" on the logger's clock, or "" */
    char driver[XRK_TEXT_SIZE], track[XRK_TEXT_SIZE], vehicle[XRK_TEXT_SIZE];
    char device[XRK_TEXT_SIZE];
    uint32_t serial; /* 0 if unknown */
    int32_t duration_ms;
    int laps;             /* with the out-lap and the in-lap */
    int best_lap;         /* its number; 0 if no lap is full */
    int32_t best_ms;      /* 0 likewise */
    double top_speed_kmh; /* NAN if not measured */
};

void recording_summarise(struct recording_summary *summary, const struct xrk_recording *recording);

/* Finds only the condition, which for a .xrz or .hrz is that of its wrapping, whatever is inside.
 * A file with neither wrapping nor recording, such as a debug log, has nothing to fault. False if
 * it could not be examined. `summed_size` is how much of it a right Adler-32 covers. */
bool recording_file_check(enum xrk_condition *condition, size_t *summed_size, const char *path,
                          struct error *error);

#endif
