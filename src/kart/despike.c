#include "src/kart/despike.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/alloc.h"

enum {
    LEAST_REACH = 2,
    MOST_REACH = 50 /* samples */
};

/* The neighbours' values in rising order. */
struct window {
    double values[2 * MOST_REACH + 2];
    size_t count;
};

static size_t place_of(const struct window *window, double value)
{
    size_t low = 0;
    for (size_t high = window->count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (window->values[middle] < value)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void enter(struct window *window, double value)
{
    const size_t at = place_of(window, value);
    memmove(&window->values[at + 1], &window->values[at], (window->count++ - at) * sizeof value);
    window->values[at] = value;
}

static void leave(struct window *window, double value)
{
    const size_t at = place_of(window, value);
    memmove(&window->values[at], &window->values[at + 1], (--window->count - at) * sizeof value);
}

/* Flags the spikes among `count` samples that have no long silence between them. */
static void flag_stretch(bool *flags, const struct xrk_channel *channel, const uint32_t *samples,
                         size_t count, size_t reach, struct spike_rule rule)
{
    struct window window = {.count = 0};
    size_t first = 0, end = 0;
    for (size_t i = 0; i < count; i++) {
        /* As many on each side, or a steady rise would look like a spike at its ends. */
        size_t own_reach = i < reach ? i : reach;
        own_reach = count - 1 - i < own_reach ? count - 1 - i : own_reach;
        for (; first < i - own_reach; first++)
            leave(&window, xrk_value(channel, samples[first]));
        for (; end <= i + own_reach; end++)
            enter(&window, xrk_value(channel, samples[end]));
        const double median = window.values[window.count / 2];
        flags[samples[i]] = fabs(xrk_value(channel, samples[i]) - median) >
                            fmax(rule.least, rule.share * fabs(median));
    }
}

void kart_flag_spikes(bool *flags, const struct xrk_channel *channel, struct spike_rule rule)
{
    uint32_t *samples = xcalloc(channel->count + 1, sizeof *samples);
    size_t count = 0;
    for (size_t i = 0; i < channel->count; i++)
        if (!flags[i] && !isnan(xrk_value(channel, i)))
            samples[count++] = (uint32_t)i;
    const double step_ms =
        count > 1
            ? (double)(channel->times_ms[samples[count - 1]] - channel->times_ms[samples[0]]) /
                  (double)(count - 1)
            : 1;
    const size_t reach = (size_t)fmin(fmax(rule.reach_ms / step_ms, LEAST_REACH), MOST_REACH);
    for (size_t first = 0, end = 1; first < count; first = end++) {
        while (end < count &&
               channel->times_ms[samples[end]] - channel->times_ms[samples[end - 1]] <
                   2 * (double)reach * step_ms)
            end++;
        flag_stretch(flags, channel, samples + first, end - first, reach, rule);
    }
    free(samples);
}

bool kart_channel_without(struct xrk_channel *copy, const struct xrk_channel *channel,
                          const bool *flags)
{
    *copy = *channel;
    copy->count = copy->capacity = 0;
    copy->values = copy->times_ms = NULL;
    copy->owns_samples = false;
    if (!xrk_channel_reserve(copy, channel->count + 1))
        return false;
    for (size_t i = 0; i < channel->count; i++)
        if (!(flags && flags[i]) && !isnan(xrk_value(channel, i)))
            xrk_channel_push(copy, channel->times_ms[i], xrk_value(channel, i));
    return true;
}

static int rising(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double kart_median(double *values, size_t count)
{
    if (count == 0)
        return NAN;
    qsort(values, count, sizeof *values, rising);
    return values[count / 2];
}
