#include "src/blast/spectrum.h"

#include <kiss_fftr.h>
#include <math.h>
#include <stdlib.h>

enum {
    SHORTEST_TRANSFORM = 4096
};

/* A blast starts and ends at rest, so it needs no window: one would only mute its onset. */
static void remove_mean(float *out, const struct blast_trace *trace)
{
    double sum = 0;
    for (size_t i = 0; i < trace->count; i++)
        sum += trace->values[i];
    for (size_t i = 0; i < trace->count; i++)
        out[i] = trace->values[i] - (float)(sum / (double)trace->count);
}

static void take_amplitudes(struct spectrum *spectrum, const kiss_fft_cpx *bins, size_t samples)
{
    float largest = 0;
    for (size_t i = 0; i < spectrum->count; i++) {
        const double frequency_hz = (double)i * spectrum->step_hz;
        spectrum->amplitudes[i] = 2 * hypotf(bins[i].r, bins[i].i) / (float)samples;
        if (frequency_hz >= SPECTRUM_LOWEST_HZ && spectrum->amplitudes[i] > largest) {
            largest = spectrum->amplitudes[i];
            spectrum->dominant_hz = frequency_hz;
        }
    }
}

void spectrum_compute(struct spectrum *spectrum, const struct blast_trace *trace, int rate_hz)
{
    *spectrum = (struct spectrum){.dominant_hz = NAN};
    if (trace->count == 0)
        return;
    size_t length = SHORTEST_TRANSFORM;
    while (length < trace->count)
        length *= 2;
    spectrum->step_hz = rate_hz / (double)length;
    const size_t count = (size_t)(fmin(SPECTRUM_HIGHEST_HZ, rate_hz / 2.0) / spectrum->step_hz) + 1;

    kiss_fftr_cfg plan = kiss_fftr_alloc((int)length, 0, NULL, NULL);
    float *padded = calloc(length, sizeof *padded);
    kiss_fft_cpx *bins = calloc(length / 2 + 1, sizeof *bins);
    spectrum->amplitudes = calloc(count, sizeof *spectrum->amplitudes);
    if (plan && padded && bins && spectrum->amplitudes) {
        remove_mean(padded, trace);
        kiss_fftr(plan, padded, bins);
        spectrum->count = count;
        take_amplitudes(spectrum, bins, trace->count);
    }
    free(bins);
    free(padded);
    kiss_fftr_free(plan);
}

void spectrum_free(struct spectrum *spectrum)
{
    free(spectrum->amplitudes);
    *spectrum = (struct spectrum){.dominant_hz = NAN};
}
