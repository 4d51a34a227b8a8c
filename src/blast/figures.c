#include "src/blast/figures.h"

#include <math.h>

#define MM_S2_PER_G 9806.65

bool half_cycle_next(struct half_cycle *cycle, const struct blast_trace *trace, int rate_hz)
{
    const float *values = trace->values;
    size_t at = cycle->first + cycle->count;
    while (at < trace->count && values[at] == 0)
        at++;
    if (at >= trace->count)
        return false;
    const float sign = values[at] < 0 ? -1 : 1;
    *cycle = (struct half_cycle){.first = at};
    do {
        const double value = values[at] * sign;
        cycle->sum += value;
        if (value > cycle->peak) {
            cycle->peak = value;
            cycle->peak_at = at;
        }
    } while (++at < trace->count && values[at] * sign > 0);
    cycle->count = at - cycle->first;
    cycle->frequency_hz =
        cycle->first > 0 && at < trace->count ? rate_hz / (2.0 * (double)cycle->count) : NAN;
    return true;
}

static void measure_waveform(struct channel_figures *figures, const struct blast_trace *trace,
                             int rate_hz, bool is_geophone)
{
    double largest_sum = 0, steepest = 0;
    for (struct half_cycle cycle = {0}; half_cycle_next(&cycle, trace, rate_hz);) {
        if (cycle.peak > figures->peak) {
            figures->peak = cycle.peak;
            figures->peak_at = cycle.peak_at;
            figures->zc_hz = cycle.frequency_hz;
        }
        /* An offset makes a long last stretch, which Blastware leaves out. */
        if (cycle.first + cycle.count < trace->count)
            largest_sum = fmax(largest_sum, cycle.sum);
    }
    if (!is_geophone)
        return;
    for (size_t i = 1; i < trace->count; i++)
        steepest = fmax(steepest, fabsf(trace->values[i] - trace->values[i - 1]));
    figures->acceleration_g = steepest * rate_hz / MM_S2_PER_G;
    figures->displacement_mm = largest_sum / rate_hz / 2;
}

static void measure_histogram(struct channel_figures *figures, const struct blast_trace *trace)
{
    for (size_t i = 0; i < trace->count; i++) {
        if (trace->values[i] > figures->peak) {
            figures->peak = trace->values[i];
            figures->peak_at = i;
            figures->zc_hz = trace->frequency_hz[i];
        }
    }
}

static void measure_vector_sum(struct blast_figures *figures, const struct blast_event *event,
                               int bank)
{
    const int first = bank * BLAST_CHANNELS;
    size_t count = SIZE_MAX, peak_at = 0;
    double largest = 0;
    for (int channel = first; channel < first + BLAST_GEOPHONES; channel++)
        count = event->traces[channel].count < count ? event->traces[channel].count : count;
    for (size_t i = 0; i < count; i++) {
        double squares = 0;
        for (int channel = first; channel < first + BLAST_GEOPHONES; channel++)
            squares += (double)event->traces[channel].values[i] * event->traces[channel].values[i];
        if (squares > largest) {
            largest = squares;
            peak_at = i;
        }
    }
    if (count > 0) {
        figures->pvs_mm_s[bank] = sqrt(largest);
        figures->pvs_s[bank] = blast_event_seconds(event, peak_at);
    }
}

void blast_figures_compute(struct blast_figures *figures, const struct blast_event *event)
{
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++) {
        const struct blast_trace *trace = &event->traces[channel];
        struct channel_figures *own = &figures->channels[channel];
        *own = (struct channel_figures){.peak = NAN,
                                        .peak_s = NAN,
                                        .zc_hz = NAN,
                                        .acceleration_g = NAN,
                                        .displacement_mm = NAN};
        if (trace->count == 0)
            continue;
        own->peak = 0;
        if (event->kind == BLAST_HISTOGRAM)
            measure_histogram(own, trace);
        else
            measure_waveform(own, trace, event->rate_hz, !channel_is_air(channel));
        own->peak_s = blast_event_seconds(event, own->peak_at);
    }
    for (int bank = 0; bank < BLAST_BANKS; bank++) {
        figures->pvs_mm_s[bank] = figures->pvs_s[bank] = NAN;
        /* The peaks of an interval need not have come at one instant. */
        if (event->kind == BLAST_WAVEFORM)
            measure_vector_sum(figures, event, bank);
    }
}

enum blast_channel blast_strongest_channel(const struct blast_figures *figures)
{
    int strongest = BLAST_TRAN;
    double peak = -1;
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++) {
        if (!channel_is_air(channel) && figures->channels[channel].peak > peak) {
            strongest = channel;
            peak = figures->channels[channel].peak;
        }
    }
    return strongest;
}
