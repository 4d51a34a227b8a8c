#include "proto/blast/channel.h"

#include <string.h>
#include <strings.h>

/* Blastware's word for a failure is "Check". */
enum sensor_result sensor_result_of(const char *words)
{
    static const struct {
        const char *words;
        enum sensor_result result;
    } known[] = {
        {"", SENSOR_NOT_READ},         {"N/A", SENSOR_NOT_READ}, {"Not Read", SENSOR_NOT_READ},
        {"Disabled", SENSOR_DISABLED}, {"Off", SENSOR_DISABLED}, {"Passed", SENSOR_PASSED},
        {"Pass", SENSOR_PASSED},       {"OK", SENSOR_PASSED},
    };
    /* A microphone's result may be followed by its figures, in brackets. */
    size_t length = strcspn(words, "(");
    while (length > 0 && words[length - 1] == ' ')
        length--;
    for (size_t i = 0; i < sizeof known / sizeof known[0]; i++)
        if (strlen(known[i].words) == length && strncasecmp(words, known[i].words, length) == 0)
            return length == 0 && *words ? SENSOR_FAILED : known[i].result;
    return SENSOR_FAILED;
}

bool channel_is_flat(const struct blast_event *event, int channel)
{
    const struct blast_trace *trace = &event->traces[channel];
    /* Quiet intervals may well have equal peaks. */
    for (size_t i = 0; i < trace->count; i++)
        if (trace->values[i] != (event->kind == BLAST_HISTOGRAM ? 0 : trace->values[0]))
            return false;
    return trace->count > 0;
}

/* Beside samples that move, "Disabled" says only that the check was not run. */
enum channel_state channel_state(const struct blast_event *event, int channel)
{
    const struct blast_trace *trace = &event->traces[channel];
    const enum sensor_result result = sensor_result_of(trace->sensor_check);
    const bool has_peak = trace->reported_peak > 0 || trace->over_range || trace->is_measured;
    if (result == SENSOR_DISABLED && !has_peak && !(blast_trace_peak(trace) > 0))
        return CHANNEL_OFF;
    if (trace->count > 0)
        return CHANNEL_RECORDED;
    /* A unit with no microphone still gives it a peak, of zero. */
    return has_peak || result >= SENSOR_PASSED ||
                   (!channel_is_air(channel) && trace->reported_peak == 0)
               ? CHANNEL_MISSING
               : CHANNEL_ABSENT;
}

unsigned channels_in_state(const struct blast_event *event, enum channel_state state)
{
    unsigned channels = 0;
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++)
        channels |= (unsigned)(channel_state(event, channel) == state) << channel;
    return channels;
}

unsigned channels_failing_their_check(const struct blast_event *event)
{
    unsigned channels = 0;
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++)
        if (sensor_result_of(event->traces[channel].sensor_check) == SENSOR_FAILED)
            channels |= 1U << channel;
    return channels;
}

unsigned channels_lacking(const struct blast_event *event)
{
    const unsigned measured =
        channels_in_state(event, CHANNEL_RECORDED) | channels_in_state(event, CHANNEL_MISSING);
    unsigned wanted = 0;
    for (int bank = 0; bank < BLAST_BANKS; bank++) {
        const unsigned geophone = channels_of_bank(bank) & CHANNELS_IN_THE_GROUND;
        wanted |= measured & geophone ? geophone : 0;
    }
    return (wanted ? wanted : CHANNELS_OF_A_GEOPHONE) & ~measured;
}

void channels_settle_check(struct blast_event *event)
{
    if (event->check == BLAST_VERIFIED &&
        (*event->unread || channels_in_state(event, CHANNEL_MISSING)))
        event->check = BLAST_UNCHECKED;
}
