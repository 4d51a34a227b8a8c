#include "src/device/readings.h"

#include <string.h>

static bool are_equal(const struct reading *one, const struct reading *other)
{
    return strcmp(one->sha256, other->sha256) == 0;
}

static bool is_repeat(const struct readings *readings, size_t index)
{
    for (size_t i = 0; i < index; i++)
        if (are_equal(&readings->made[i], &readings->made[index]))
            return true;
    return false;
}

bool readings_end_in_repeat(const struct readings *readings)
{
    return readings->count > 0 && is_repeat(readings, readings->count - 1);
}

enum readings_verdict readings_add(struct readings *readings, const struct reading *reading)
{
    bool other_way_repeats = false;
    for (size_t i = 0; i < readings->count; i++) {
        const struct reading *earlier = &readings->made[i];
        if (are_equal(earlier, reading) &&
            (earlier->way != reading->way || earlier->is_plausible || reading->is_plausible))
            return READINGS_PROVEN;
        other_way_repeats |= earlier->way != reading->way && is_repeat(readings, i);
    }
    readings->made[readings->count++] = *reading;
    if (other_way_repeats && readings_end_in_repeat(readings))
        return READINGS_SPLIT;
    return readings->count < READINGS_LIMIT ? READINGS_OPEN : READINGS_UNSETTLED;
}
