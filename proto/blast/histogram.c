#include "proto/blast/histogram.h"

#include "proto/blast/layout.h"

#include <math.h>
#include <stdlib.h>

static bool at_interval(struct wire_reader reader)
{
    return reader.left >= INTERVAL_SIZE && wire_be(&reader, INTERVAL_MARK_SIZE) == INTERVAL_MARK;
}

bool image_is_histogram(struct wire_reader image)
{
    return at_interval(wire_at(image, IMAGE_BODY_AT));
}

static bool read_channel(struct blast_trace *trace, struct wire_reader blocks, int channel,
                         int rate_hz)
{
    trace->frequency_hz = calloc(blocks.left / INTERVAL_SIZE + 1, sizeof *trace->frequency_hz);
    bool ok = trace->frequency_hz != NULL;
    while (ok && at_interval(blocks)) {
        struct wire_reader pair =
            wire_at(wire_slice(&blocks, INTERVAL_SIZE), INTERVAL_PEAKS_AT + 4 * (size_t)channel);
        const uint16_t peak = wire_u16be(&pair);
        const uint16_t half_period = wire_u16be(&pair);
        trace->frequency_hz[trace->count] = half_period ? (float)rate_hz / 2 / half_period : NAN;
        ok = blast_trace_add(trace, peak);
    }
    return ok;
}

const char *histogram_decode(struct blast_trace traces[static BLAST_CHANNELS],
                             struct wire_reader image, int rate_hz)
{
    bool ok = true;
    for (int channel = 0; ok && channel < BLAST_CHANNELS; channel++)
        ok = read_channel(&traces[channel], wire_at(image, IMAGE_BODY_AT), channel, rate_hz);
    for (int channel = 0; !ok && channel < BLAST_CHANNELS; channel++)
        blast_trace_clear(&traces[channel]);
    return ok ? NULL : "There are too many intervals to hold in memory.";
}
