#include "src/blast/units.h"

#include "proto/blast/ascii_text.h"
#include "src/base/text.h"

#include <math.h>
#include <strings.h>

enum {
    SHORTEST_HALF_CYCLE = 5 /* samples */
};

const char *const blast_units_names[] = {"metric", "imperial", NULL};

const struct blast_unit *blast_unit(enum blast_channel channel, enum blast_units units)
{
    static const struct blast_unit ground[] = {{"mm/s", "mm_s", 1, 4},
                                               {"in/s", "in_s", MM_PER_INCH, 6}};
    static const struct blast_unit air[] = {{"Pa", "pa", 1, 3}, {"psi", "psi", PA_PER_PSI, 7}};
    return channel_is_air(channel) ? &air[units] : &ground[units];
}

const struct blast_unit *blast_length_unit(enum blast_units units)
{
    static const struct blast_unit lengths[] = {{"mm", "mm", 1, 4}, {"in", "in", MM_PER_INCH, 6}};
    return &lengths[units];
}

/* Four digits, as Blastware prints; the large imperial units may need more for a small figure. */
char *blast_number_text(char out[static BLAST_TEXT_SIZE], double value,
                        const struct blast_unit *unit)
{
    if (isnan(value))
        return text_copy(out, BLAST_TEXT_SIZE, "unknown");
    value /= unit->size;
    const double size = fabs(value);
    int decimals = 3 - (size >= 9.9995) - (size >= 99.995);
    if (unit->size > 1 && fabs(1000 * size - round(1000 * size)) > 1e-3)
        decimals += (size < 0.1) + (size < 0.01);
    return text_format(out, BLAST_TEXT_SIZE, "%.*f", decimals, value);
}

char *blast_value_text(char out[static BLAST_TEXT_SIZE], double value,
                       const struct blast_unit *unit)
{
    blast_number_text(out, value, unit);
    return isnan(value) ? out : text_append(out, BLAST_TEXT_SIZE, " %s", unit->name);
}

char *blast_channels_text(char out[static BLAST_NOTE_SIZE], unsigned channels)
{
    int left = __builtin_popcount(channels);
    out[0] = '\0';
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++) {
        if (!channels_have(channels, channel))
            continue;
        left--;
        text_append(out, BLAST_NOTE_SIZE, "%s%s", blast_channel_names[channel],
                    left > 1    ? ", "
                    : left == 1 ? " and "
                                : "");
    }
    return out;
}

char *blast_time_text(char out[static BLAST_TEXT_SIZE], int64_t time_s)
{
    return minimate_time_format(out, minimate_time_at(time_s), ' ');
}

char *blast_frequency_text(char out[static BLAST_TEXT_SIZE], double frequency_hz, int rate_hz)
{
    const double highest_hz = rate_hz / (2.0 * SHORTEST_HALF_CYCLE);
    if (isnan(frequency_hz))
        return text_copy(out, BLAST_TEXT_SIZE, "N/A");
    if (frequency_hz < 1)
        return text_copy(out, BLAST_TEXT_SIZE, "<1 Hz");
    if (highest_hz >= 100 && frequency_hz > highest_hz - 0.01)
        return text_format(out, BLAST_TEXT_SIZE, ">%.0f Hz", floor(highest_hz / 100) * 100);
    return text_format(out, BLAST_TEXT_SIZE, "%.1f Hz", frequency_hz);
}

bool blast_velocity_parse(const char *text, const struct blast_unit *usual, double *mm_s)
{
    struct span rest = span_trim((struct span){text, text + strlen(text)});
    const double number = span_number(&rest, true);
    char name[BLAST_TEXT_SIZE];
    text_clean(name, sizeof name, rest.at, (size_t)(rest.end - rest.at));
    const char *given = text_trim(name);
    const struct blast_unit *unit = *given ? NULL : usual;
    for (int units = BLAST_METRIC; units <= BLAST_IMPERIAL; units++)
        if (strcasecmp(given, blast_unit(BLAST_TRAN, units)->name) == 0)
            unit = blast_unit(BLAST_TRAN, units);
    if (!unit || !(number >= 0))
        return false;
    *mm_s = number * unit->size;
    return true;
}
