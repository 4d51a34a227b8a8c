/* MyChron recordings on disk. These share no state, so a worker thread may call them. */
#ifndef STORE_RECORDING_FILE_H
#define STORE_RECORDING_FILE_H

#include "proto/xrk/recording.h"
#include "src/base/buffer.h"
#include "src/base/error.h"

/* A quick look at the first bytes: a logger's file, or Race Studio's CSV. */
bool recording_recognise(const uint8_t *bytes, size_t size);
/* A recording that is cut short or damaged gives what it holds, and says so in its `condition`.
 * Its texts are printable UTF-8, and laps that the logger missed are timed by GPS. `name` is for
 * the error. After success, call xrk_recording_free(). */
bool recording_decode(struct xrk_recording *recording, const char *name, const uint8_t *bytes,
                      size_t size, struct error *error);

/* Appends the plain stream of messages, inflated if need be. */
bool recording_read_plain(struct buffer *out, const char *path, struct error *error);

/* Finds only the condition, which for a .xrz or .hrz is that of its wrapping, whatever is inside.
 * A file with neither wrapping nor recording, such as a debug log, has nothing to fault. False if
 * it could not be examined. `summed_size` is how much of it a right Adler-32 covers. */
bool recording_file_check(enum xrk_condition *condition, size_t *summed_size, const char *path,
                          struct error *error);

#endif
