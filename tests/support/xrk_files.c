#include "tests/support/xrk_files.h"

#include "src/kart/report.h"
#include "src/sim/kart_outing.h"
#include "src/store/tracks.h"

#include <math.h>
#include <stdlib.h>

struct buffer rpm_file(void)
{
    struct buffer file = {0};
    xrk_write_channels(&file,
                       &(struct xrk_written_channel){"RPM", 1, XRK_UNIT_RPM, XRK_DECODER_I16, 2,
                                                     .period_us = 20000},
                       1);
    return file;
}

void append_rpm(struct buffer *file, int32_t from_ms, int32_t to_ms)
{
    for (int32_t time_ms = from_ms; time_ms < to_ms; time_ms += 100)
        xrk_write_sample(file, time_ms, 1, 9000, 2);
}

void append_hex(struct buffer *file, const char *hex)
{
    uint8_t bytes[256];
    buffer_append(file, bytes, from_hex(bytes, sizeof bytes, hex));
}

void append_hex_header(struct buffer *file, const char *tag, const char *hex)
{
    uint8_t bytes[256];
    xrk_write_header(file, tag, bytes, from_hex(bytes, sizeof bytes, hex));
}

struct buffer outing_file(uint64_t seed, bool compressed)
{
    struct buffer file = {0};
    kart_outing_write(&file, &(struct kart_outing){.seed = seed,
                                                   .laps = 5,
                                                   .start = 1780000000,
                                                   .driver = "Driver 1",
                                                   .track = "Club circuit",
                                                   .compressed = compressed});
    return file;
}

struct xrk_recording decode_and_free(struct buffer *file)
{
    struct xrk_recording recording;
    struct error error;
    if (!recording_decode(&recording, "file", file->bytes, file->size, &error))
        fail_msg("%s", error.text);
    buffer_free(file);
    return recording;
}

const struct xrk_channel *channel_named(const struct xrk_recording *recording, const char *name)
{
    const struct xrk_channel *channel = kart_channel_named(recording, name);
    if (!channel)
        fail_msg("no channel is named \"%s\"", name);
    return channel;
}

void assert_samples(const struct xrk_recording *recording, const char *name, const char *expected)
{
    const struct xrk_channel *channel = channel_named(recording, name);
    struct buffer text = {0};
    for (size_t i = 0; i < channel->count; i++)
        buffer_printf(&text, "%s%d=%.*g", i > 0 ? " " : "", channel->times_ms[i],
                      channel->is_wide ? 10 : 6, xrk_value(channel, i));
    assert_string_equal(buffer_text(&text), expected);
    buffer_free(&text);
}

void assert_warning(const struct xrk_recording *recording, const char *part)
{
    struct kart_lines warnings = {0};
    struct buffer text = {0};
    kart_add_warnings(&warnings, recording);
    for (size_t i = 0; i < warnings.count; i++)
        buffer_printf(&text, "%s\n", warnings.items[i].text);
    if (*part)
        assert_contains(buffer_text(&text), part);
    else
        assert_string_equal(buffer_text(&text), "");
    buffer_free(&text);
}

void assert_near(double value, double expected, double tolerance)
{
    if (!(fabs(value - expected) <= tolerance))
        fail_msg("%.12g is not within %g of %.12g", value, tolerance, expected);
}

const struct xrk_lap *best_lap(const struct xrk_recording *recording)
{
    struct kart_laps laps;
    kart_laps_init(&laps, recording, NULL);
    const struct xrk_lap *best = laps.best ? laps.best->lap : NULL;
    kart_laps_free(&laps);
    assert_non_null(best);
    return best;
}

void run_from(struct kart_run *run, struct xrk_recording recording)
{
    *run = (struct kart_run){.recording = recording};
    kart_run_find_laps(run);
    tracks_assign(NULL, run);
}

struct xrk_recording real_recording(const char *name)
{
    struct file_contents file = capture_read(name);
    struct xrk_recording recording;
    assert_true(recording_decode(&recording, name, file.bytes, file.size, NULL));
    free(file.bytes);
    return recording;
}
