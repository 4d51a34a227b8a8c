/* Appends the messages of an AiM recording, as a logger writes them. Times are the logger's. */
#ifndef SIM_XRK_WRITER_H
#define SIM_XRK_WRITER_H

#include "src/base/buffer.h"

/* The file's own codes. */
enum {
    XRK_DECODER_I16 = 4,
    XRK_DECODER_FLOAT16 = 20,
    XRK_UNIT_RPM = 15,
    XRK_UNIT_CELSIUS = 17,
    XRK_UNIT_VOLTS = 0x95,
    XRK_KIND_OUT = 1,
    XRK_KIND_FULL = 2,
    XRK_KIND_IN = 3
};

struct xrk_written_channel {
    const char *name;
    uint16_t index;
    uint8_t unit, decoder, size;
    uint32_t period_us;
    uint16_t expansion_input; /* from 1; 0 if it is the logger's own */
};

struct xrk_written_lap {
    uint8_t segment;
    uint16_t number;
    uint32_t duration_ms, end_ms;
    uint8_t kind;
};

struct xrk_written_fix {
    int32_t time_ms;
    int64_t gps_ms; /* since the GPS epoch */
    double latitude_deg, longitude_deg, height_m;
    double east_mps, north_mps;
};

void xrk_write_le(struct buffer *out, uint64_t value, size_t size);
void xrk_write_versioned(struct buffer *out, const char *tag, uint8_t version, const void *payload,
                         size_t size);
void xrk_write_header(struct buffer *out, const char *tag, const void *payload, size_t size);
void xrk_write_text(struct buffer *out, const char *tag, const char *text);

/* A CNF that defines the channels. */
void xrk_write_channels(struct buffer *out, const struct xrk_written_channel *channels,
                        size_t count);

void xrk_write_identity(struct buffer *out, const char *tag, uint32_t product, uint32_t serial);
void xrk_write_track(struct buffer *out, const char *name, double latitude_deg,
                     double longitude_deg);
void xrk_write_lap(struct buffer *out, struct xrk_written_lap lap);
void xrk_write_fix(struct buffer *out, struct xrk_written_fix fix);

/* `bits` is the sample as it is stored, in `size` bytes. */
void xrk_write_sample(struct buffer *out, int32_t time_ms, uint16_t index, uint64_t bits,
                      size_t size);
void xrk_write_burst(struct buffer *out, int32_t time_ms, uint16_t index, const uint16_t *samples,
                     size_t count);

/* The nearest binary16 to a value from 0.001 to 65000. */
uint16_t xrk_float16_bits(double value);

/* Appends the plain stream as a .xrz. */
void xrk_write_compressed(struct buffer *out, const struct buffer *plain);

#endif
