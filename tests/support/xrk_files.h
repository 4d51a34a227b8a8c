/* Small made-up AiM recordings, and checks on what they decode to. */
#ifndef TESTS_XRK_FILES_H
#define TESTS_XRK_FILES_H

#include "src/kart/run.h"
#include "src/sim/xrk_writer.h"
#include "src/store/recording_file.h"
#include "tests/support/support.h"

/* A file that defines channel 1, "RPM": 16 bits every 20 ms. */
struct buffer rpm_file(void);

/* Samples of that channel every 100 ms, up to but without `to_ms`. */
void append_rpm(struct buffer *file, int32_t from_ms, int32_t to_ms);

void append_hex(struct buffer *file, const char *hex);
void append_hex_header(struct buffer *file, const char *tag, const char *hex);

/* Five made-up laps. */
struct buffer outing_file(uint64_t seed, bool compressed);

/* Expects success, and frees the file. */
struct xrk_recording decode_and_free(struct buffer *file);

/* Fails if there is none. */
const struct xrk_channel *channel_named(const struct xrk_recording *recording, const char *name);

/* Compares all the samples with a text such as "0=5 20=nan". */
void assert_samples(const struct xrk_recording *recording, const char *name, const char *expected);

/* With "", expects no warning at all. */
void assert_warning(const struct xrk_recording *recording, const char *part);

void assert_near(double value, double expected, double tolerance);

/* Fails if no lap counts. */
const struct xrk_lap *best_lap(const struct xrk_recording *recording);

/* Takes the recording, and analyses it on a track that is learnt from itself. */
void run_from(struct kart_run *run, struct xrk_recording recording);
/* One of the real recordings; the test is skipped without it. */
struct xrk_recording real_recording(const char *name);

#endif
