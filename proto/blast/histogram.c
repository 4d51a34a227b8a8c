#include "proto/blast/histogram.h"

#include "proto/blast/layout.h"

#include <math.h>
#include <stdlib.h>

bool image_is_histogram(struct wire_reader image)
{
    wire_skip(&image, IMAGE_BODY_AT);
    return image.left >= INTERVAL_SIZE && wire_be(&image, INTERVAL_MARK_SIZE) == INTERVAL_MARK;
}

static bool read_interval(struct blast_trace *traces, struct wire_reader record, int rate_hz)
{
    bool ok = true;
    wire_skip(&record, INTERVAL_PEAKS_AT - RECORD_LENGTH_SIZE);
    for (struct blast_trace *trace = traces; ok && trace < traces + BLAST_CHANNELS; trace++) {
        const uint16_t peak = wire_u16be(&record);
        const uint16_t half_period = wire_u16be(&record);
        trace->frequency_hz[trace->count] = half_period ? (float)rate_hz / 2 / half_period : NAN;
        ok = blast_trace_add(trace, peak);
    }
    return ok;
}

const char *histogram_decode(struct blast_trace traces[static BLAST_CHANNELS],
                             struct wire_reader image, int rate_hz, struct leftovers *leftovers)
{
    struct wire_reader records = wire_at(image, IMAGE_BODY_AT);
    bool ok = true;
    for (int channel = 0; ok && channel < BLAST_CHANNELS; channel++) {
        traces[channel].frequency_hz = calloc(records.left / INTERVAL_SIZE + 1, sizeof(float));
        ok = traces[channel].frequency_hz != NULL;
    }
    for (struct wire_reader record; ok && chain_next(&records, &record);) {
        const enum record_kind kind = record_kind(record);
        if (kind == RECORD_INTERVAL) {
            leftovers_note_samples(leftovers);
            ok = read_interval(traces, record, rate_hz);
        } else {
            /* An interval that was wiped looks like padding. */
            const bool has_interval_size = record.left == INTERVAL_SIZE - RECORD_LENGTH_SIZE;
            leftovers_add(leftovers, has_interval_size ? RECORD_LIKE_SAMPLES : kind);
        }
    }
    /* Intervals have only their lengths to be found by, so more may lie beyond a wrong one. */
    if (records.overrun)
        leftovers_add(leftovers, RECORD_LIKE_SAMPLES);
    for (int channel = 0; !ok && channel < BLAST_CHANNELS; channel++)
        blast_trace_clear(&traces[channel]);
    return ok ? NULL : "There are too many intervals to hold in memory.";
}
