#include "src/blast/agreement.h"

#include <math.h>

#include "proto/blast/channel.h"
#include "src/blast/units.h"

/* An export is rounded to three or four digits, and a level in decibels to one decimal. */
#define GROUND_SLACK_MM_S 0.013
#define GROUND_SLACK 0.005
#define AIR_SLACK_PA 0.35
#define AIR_SLACK 0.01

static bool are_alike(int channel, double decoded, double exported)
{
    const bool is_air = channel_is_air(channel);
    return fabs(decoded - exported) <= (is_air ? AIR_SLACK_PA : GROUND_SLACK_MM_S) +
                                           (is_air ? AIR_SLACK : GROUND_SLACK) * fabs(exported);
}

static bool channel_agrees(int channel, const struct blast_trace *decoded,
                           const struct blast_trace *exported, struct error *difference)
{
    const char *name = blast_channel_names[channel],
               *unit = blast_unit(channel, BLAST_METRIC)->name;
    if (exported->count == 0)
        return isnan(exported->reported_peak) ||
               are_alike(channel, blast_trace_peak(decoded), exported->reported_peak) ||
               fail_with(difference, "%s peaks at %g %s, and in the export at %g", name,
                         blast_trace_peak(decoded), unit, exported->reported_peak);
    if (decoded->count != exported->count)
        return fail_with(difference, "%s has %zu samples, and in the export %zu", name,
                         decoded->count, exported->count);
    for (size_t i = 0; i < decoded->count; i++)
        if (!are_alike(channel, decoded->values[i], exported->values[i]) &&
            !(exported->over_range && decoded->over_range))
            return fail_with(difference, "sample %zu of %s is %g %s, and in the export %g", i + 1,
                             name, decoded->values[i], unit, exported->values[i]);
    return true;
}

bool blast_decoding_agrees(const struct blast_event *decoded, const struct blast_event *exported,
                           struct error *difference)
{
    bool has_figures = false;
    if (decoded->kind != exported->kind)
        return fail_with(difference, "it is a %s, and the export a %s",
                         blast_kind_name(decoded->kind), blast_kind_name(exported->kind));
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++) {
        const struct blast_trace *trace = &exported->traces[channel];
        has_figures |= trace->count > 0 || !isnan(trace->reported_peak);
        if (!channel_agrees(channel, &decoded->traces[channel], trace, difference))
            return false;
    }
    if (blast_event_length(exported) > 0 && decoded->kind == BLAST_WAVEFORM &&
        decoded->rate_hz != exported->rate_hz)
        return fail_with(difference, "it has %d samples/s, and the export %d", decoded->rate_hz,
                         exported->rate_hz);
    return has_figures || fail_with(difference, "the export has no figures to compare");
}
