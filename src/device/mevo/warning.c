#include "src/device/mevo/warning.h"

#include <math.h>

#include "src/base/alloc.h"
#include "src/base/text.h"

struct level {
    double least_tilt_deg, most_tilt_deg, most_roll_deg;
};

bool mevo_level_warning(const struct mevo_status *status, struct error *warning)
{
    static const struct level mevo_plus = {10.5, 13.5, 1.5}, gen2 = {10, 16, 2.5};
    const struct level *level = status->gen2 ? &gen2 : &mevo_plus;
    if (!(fabs(status->tilt_deg) <= 180 && fabs(status->roll_deg) <= 180))
        return false;

    /* Judged as they are shown. */
    const double tilt_deg = round(status->tilt_deg * 10) / 10;
    const double roll_deg = round(status->roll_deg * 10) / 10;
    char cure[ERROR_SIZE] = "";
    if (tilt_deg < level->least_tilt_deg || tilt_deg > level->most_tilt_deg)
        text_append(cure, sizeof cure, " Tip it %s until the tilt is %g to %g.",
                    tilt_deg < level->least_tilt_deg ? "back" : "forward", level->least_tilt_deg,
                    level->most_tilt_deg);
    if (fabs(roll_deg) > level->most_roll_deg)
        text_append(
            cure, sizeof cure,
            " Raise its %s side until the roll is within %g; if that grows, raise the other.",
            roll_deg > 0 ? "right" : "left", level->most_roll_deg);
    if (*cure)
        error_set(warning, "The radar is not level.%s", cure);
    return *cure;
}

bool mevo_setup_warning(const struct mevo_status *status, struct error *warning)
{
    static const struct {
        enum mevo_skipped part;
        const char *name;
    } parts[] = {
        {MEVO_SKIPPED_MODE, "the mode"},
        {MEVO_SKIPPED_PLACEMENT, "the distance to the ball and the mat's height"},
        {MEVO_SKIPPED_BALL, "the kind of ball"},
        {MEVO_SKIPPED_TEE_HEIGHT, "the tee height"},
        {MEVO_SKIPPED_TRACKING, "the share of the flight to track"},
        {MEVO_SKIPPED_COMMIT, "the order to apply its set-up"},
    };
    char names[ERROR_SIZE] = "";
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (status->skipped & parts[i].part)
            text_append(names, sizeof names, "%s%s", *names ? ", " : "", parts[i].name);
    if (*names)
        error_set(warning, "The radar refused %s, so its figures may be off.", names);
    return *names;
}
