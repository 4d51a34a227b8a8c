#include "src/blast/envelope.h"

#include <string.h>

static void replace(struct envelope *envelope, size_t first, size_t end, struct envelope_peak peak)
{
    memmove(&envelope->peaks[first + 1], &envelope->peaks[end],
            (envelope->count - end) * sizeof peak);
    envelope->peaks[first] = peak;
    envelope->count = envelope->count + 1 + first - end;
}

static void merge_two(struct envelope *envelope, bool errs_upwards)
{
    const struct envelope_peak *peaks = envelope->peaks;
    size_t at = 0;
    /* The largest stays as it is. */
    for (size_t i = 1; i + 2 < envelope->count; i++)
        if (peaks[i + 1].mm_s * peaks[at].mm_s < peaks[at + 1].mm_s * peaks[i].mm_s)
            at = i;
    replace(envelope, at, at + 2,
            (struct envelope_peak){peaks[at].hz, peaks[at + errs_upwards].mm_s});
}

void envelope_add(struct envelope *envelope, struct envelope_peak peak, bool errs_upwards)
{
    const struct envelope_peak *peaks = envelope->peaks;
    size_t first = 0;
    for (; first < envelope->count && peaks[first].hz <= peak.hz; first++)
        if (peaks[first].mm_s >= peak.mm_s)
            return;
    if (!(peak.mm_s > 0))
        return;
    first -= first > 0 && peaks[first - 1].hz == peak.hz;
    size_t end = first;
    while (end < envelope->count && peaks[end].mm_s <= peak.mm_s)
        end++;
    replace(envelope, first, end, peak);
    if (envelope->count > ENVELOPE_LIMIT)
        merge_two(envelope, errs_upwards);
}
