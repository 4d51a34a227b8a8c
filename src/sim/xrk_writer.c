#include "src/sim/xrk_writer.h"

#include "proto/wire.h"

#include <libdeflate.h>
#include <math.h>

#define WEEK_MS INT64_C(604800000)

/* A payload under construction; what is not put in it stays zero. */
struct payload {
    uint8_t bytes[128];
};

static void put_at(struct payload *payload, size_t offset, int64_t value, size_t size)
{
    struct wire_writer field = wire_writer(payload->bytes + offset, size);
    wire_put_le(&field, (uint64_t)value, size);
}

static void put_text_at(struct payload *payload, size_t offset, const char *text, size_t size)
{
    memcpy(payload->bytes + offset, text, strnlen(text, size));
}

void xrk_write_le(struct buffer *out, uint64_t value, size_t size)
{
    struct payload field;
    put_at(&field, 0, (int64_t)value, size);
    buffer_append(out, field.bytes, size);
}

void xrk_write_versioned(struct buffer *out, const char *tag, uint8_t version, const void *payload,
                         size_t size)
{
    uint16_t sum = 0;
    for (struct wire_reader rest = wire_reader(payload, size); rest.left > 0;)
        sum += wire_u8(&rest);
    buffer_append(out, "<h", 2);
    buffer_append(out, tag, 4); /* a tag of three letters is padded by its NUL */
    xrk_write_le(out, size, 4);
    buffer_append(out, (const uint8_t[]){version, '>'}, 2);
    buffer_append(out, payload, size);
    buffer_append(out, "<", 1);
    buffer_append(out, tag, 4);
    xrk_write_le(out, sum, 2);
    buffer_append(out, ">", 1);
}

void xrk_write_header(struct buffer *out, const char *tag, const void *payload, size_t size)
{
    xrk_write_versioned(out, tag, 1, payload, size);
}

void xrk_write_text(struct buffer *out, const char *tag, const char *text)
{
    xrk_write_header(out, tag, text, strlen(text) + 1);
}

void xrk_write_channels(struct buffer *out, const struct xrk_written_channel *channels,
                        size_t count)
{
    struct buffer nested = {0};
    for (const struct xrk_written_channel *channel = channels; count-- > 0; channel++) {
        struct payload payload = {0};
        put_at(&payload, 0, channel->index, 2);
        put_at(&payload, 4, channel->expansion_input > 0, 2);
        put_at(&payload, 6, channel->expansion_input, 2);
        put_at(&payload, 12, channel->unit, 1);
        put_at(&payload, 16, 1, 1); /* an analog input */
        put_at(&payload, 20, channel->decoder, 1);
        put_text_at(&payload, 24, channel->name, 8);
        put_text_at(&payload, 32, channel->name, 24);
        put_at(&payload, 64, channel->period_us, 4);
        put_at(&payload, 72, channel->size, 1);
        xrk_write_header(&nested, "CHS", payload.bytes, 112);
    }
    xrk_write_header(out, "CNF", nested.bytes, nested.size);
    buffer_free(&nested);
}

void xrk_write_identity(struct buffer *out, const char *tag, uint32_t product, uint32_t serial)
{
    struct payload payload = {"idn\1"};
    put_at(&payload, 4, 56, 2);
    put_at(&payload, 8, product, 4);
    put_at(&payload, 12, serial, 4);
    xrk_write_header(out, tag, payload.bytes, 64);
}

void xrk_write_track(struct buffer *out, const char *name, double latitude_deg,
                     double longitude_deg)
{
    struct payload payload = {0};
    put_text_at(&payload, 0, name, 32);
    put_at(&payload, 36, llround(latitude_deg * 1e7), 4);
    put_at(&payload, 40, llround(longitude_deg * 1e7), 4);
    xrk_write_header(out, "TRK ", payload.bytes, 96);
}

void xrk_write_lap(struct buffer *out, struct xrk_written_lap lap)
{
    struct payload payload = {0};
    put_at(&payload, 1, lap.segment, 1);
    put_at(&payload, 2, lap.number, 2);
    put_at(&payload, 4, lap.duration_ms, 4);
    put_at(&payload, 25, lap.kind, 1);
    put_at(&payload, 28, lap.end_ms, 4);
    xrk_write_header(out, "LAP", payload.bytes, 32);
}

void xrk_write_fix(struct buffer *out, struct xrk_written_fix fix)
{
    const double radius_m = 6378137, e2 = 6.69437999014e-3; /* WGS-84 */
    const double lat = fix.latitude_deg * M_PI / 180, lon = fix.longitude_deg * M_PI / 180;
    const double normal_m = radius_m / sqrt(1 - e2 * sin(lat) * sin(lat));
    const double position[] = {(normal_m + fix.height_m) * cos(lat) * cos(lon),
                               (normal_m + fix.height_m) * cos(lat) * sin(lon),
                               (normal_m * (1 - e2) + fix.height_m) * sin(lat)};
    const double velocity[] = {-sin(lon) * fix.east_mps - sin(lat) * cos(lon) * fix.north_mps,
                               cos(lon) * fix.east_mps - sin(lat) * sin(lon) * fix.north_mps,
                               cos(lat) * fix.north_mps};
    struct payload payload = {0};
    put_at(&payload, 0, fix.time_ms, 4);
    put_at(&payload, 4, fix.gps_ms % WEEK_MS, 4);
    put_at(&payload, 12, fix.gps_ms / WEEK_MS, 2);
    put_at(&payload, 14, 3, 1); /* a fix in three dimensions */
    for (size_t axis = 0; axis < 3; axis++) {
        put_at(&payload, 16 + 4 * axis, llround(position[axis] * 100), 4);
        put_at(&payload, 32 + 4 * axis, llround(velocity[axis] * 100), 4);
    }
    put_at(&payload, 28, 120, 4); /* accurate to so many centimetres */
    put_at(&payload, 51, 14, 1);  /* satellites */
    xrk_write_header(out, "GPS", payload.bytes, 56);
}

static void open_data(struct buffer *out, const char *opening, int32_t time_ms, uint16_t index)
{
    buffer_append(out, opening, 2);
    xrk_write_le(out, (uint32_t)time_ms, 4);
    xrk_write_le(out, index, 2);
}

void xrk_write_sample(struct buffer *out, int32_t time_ms, uint16_t index, uint64_t bits,
                      size_t size)
{
    open_data(out, "(S", time_ms, index);
    xrk_write_le(out, bits, size);
    buffer_append(out, ")", 1);
}

void xrk_write_burst(struct buffer *out, int32_t time_ms, uint16_t index, const uint16_t *samples,
                     size_t count)
{
    open_data(out, "(M", time_ms, index);
    xrk_write_le(out, count, 2);
    for (size_t i = 0; i < count; i++)
        xrk_write_le(out, samples[i], 2);
    buffer_append(out, ")", 1);
}

uint16_t xrk_float16_bits(double value)
{
    int exponent;
    const double fraction = frexp(value, &exponent);
    /* The leading bit of the fraction adds one to the exponent. */
    return (uint16_t)((exponent + 13) * 1024 + lround(fraction * 2048));
}

void xrk_write_compressed(struct buffer *out, const struct buffer *plain)
{
    struct libdeflate_compressor *compressor = allocated(libdeflate_alloc_compressor(1));
    const size_t bound = libdeflate_zlib_compress_bound(compressor, plain->size);
    uint8_t *bytes = xcalloc(bound, 1);
    buffer_append(out, bytes,
                  libdeflate_zlib_compress(compressor, plain->bytes, plain->size, bytes, bound));
    free(bytes);
    libdeflate_free_compressor(compressor);
}
