#include "proto/blast/event.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REFERENCE_PRESSURE_PA 20e-6

enum {
    FIRST_CAPACITY = 4096
};

const char *const blast_channel_names[BLAST_ALL_CHANNELS] = {"Tran",  "Vert",  "Long",  "MicL",
                                                             "Tran2", "Vert2", "Long2", "MicL2"};

const char *blast_kind_name(enum blast_kind kind)
{
    return kind == BLAST_HISTOGRAM ? "histogram" : "waveform";
}

void blast_event_init(struct blast_event *event)
{
    *event = (struct blast_event){.interval_s = NAN,
                                  .range_mm_s = NAN,
                                  .trigger_mm_s = NAN,
                                  .battery_v = NAN,
                                  .reported_pvs_mm_s = NAN,
                                  .check = BLAST_UNCHECKED};
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++)
        event->traces[channel].reported_peak = NAN;
}

void blast_event_free(struct blast_event *event)
{
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++)
        blast_trace_clear(&event->traces[channel]);
}

bool blast_samples_are_trusted(const struct blast_event *event)
{
    return event->check != BLAST_MISMATCH || event->is_export;
}

size_t blast_event_length(const struct blast_event *event)
{
    size_t length = 0;
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++)
        if (event->traces[channel].count > length)
            length = event->traces[channel].count;
    return length;
}

void blast_remark(char remarks[static BLAST_REMARK_SIZE], const char *format, ...)
{
    size_t used = strlen(remarks);
    if (used > 0 && used + 1 < BLAST_REMARK_SIZE)
        remarks[used++] = ' ';
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(remarks + used, BLAST_REMARK_SIZE - used, format, arguments);
    va_end(arguments);
}

bool blast_trace_add(struct blast_trace *trace, float value)
{
    if (trace->count == trace->capacity) {
        const size_t capacity = trace->capacity ? 2 * trace->capacity : FIRST_CAPACITY;
        float *values =
            capacity <= BLAST_SAMPLE_LIMIT ? realloc(trace->values, capacity * sizeof value) : NULL;
        if (!values)
            return false;
        trace->values = values;
        trace->capacity = capacity;
    }
    trace->values[trace->count++] = value;
    return true;
}

void blast_trace_clear(struct blast_trace *trace)
{
    free(trace->values);
    free(trace->frequency_hz);
    trace->values = trace->frequency_hz = NULL;
    trace->count = trace->capacity = 0;
}

double blast_trace_peak(const struct blast_trace *trace)
{
    float peak = 0;
    for (size_t i = 0; i < trace->count; i++)
        if (fabsf(trace->values[i]) > peak)
            peak = fabsf(trace->values[i]);
    return trace->count > 0 ? peak : NAN;
}

double blast_event_seconds(const struct blast_event *event, size_t index)
{
    if (event->kind == BLAST_HISTOGRAM)
        return (double)(index + 1) * event->interval_s;
    return ((double)index - (double)event->pretrigger) / event->rate_hz;
}

double blast_decibels(double pressure_pa)
{
    return pressure_pa != 0 ? 20 * log10(fabs(pressure_pa) / REFERENCE_PRESSURE_PA) : NAN;
}

double blast_pascals(double level_db)
{
    return REFERENCE_PRESSURE_PA * pow(10, level_db / 20);
}
