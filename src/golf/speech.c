#include "src/golf/speech.h"

#include <math.h>

#include "src/base/text.h"

static void append_figure(char out[static SPEECH_SIZE], const struct golf_shot *shot,
                          enum golf_figure figure, enum golf_units units)
{
    const struct figure_info *info = figure_info(figure);
    const struct golf_unit *unit = figure_unit(figure, units);
    const double value = shot->figures[figure] * unit->factor;
    const int decimals = unit->decimals > 1 || fabs(value) < 10 ? unit->decimals : 0;
    const bool is_zero = fabs(value) < 0.5 / pow(10, decimals);
    const bool has_side = info->form == FORM_SIDEWAYS && !is_zero;
    if (isnan(value))
        return;
    text_append(out, SPEECH_SIZE, "%s%s %s%s%.*f", *out ? ", " : "", info->label,
                golf_shot_estimates(shot, figure) ? "about " : "",
                value < 0 && !has_side && !is_zero ? "minus " : "", decimals, fabs(value));
    if (has_side)
        text_append(out, SPEECH_SIZE, " %s", value < 0 ? "left" : "right");
}

char *golf_shot_speech(char out[static SPEECH_SIZE], const struct golf_shot *shot,
                       const struct figure_list *figures, enum golf_units units)
{
    text_copy(out, SPEECH_SIZE, shot->reading == READING_NONE ? "No read" : "");
    for (int i = 0; i < figures->count; i++)
        append_figure(out, shot, figures->figures[i], units);
    if (!isnan(golf_score(shot)))
        text_append(out, SPEECH_SIZE, "%sScore %.0f", *out ? ", " : "", golf_score(shot));
    else if (shot->aim.target_m > 0)
        text_append(out, SPEECH_SIZE, "%sHit again", *out ? ", " : "");
    return out;
}

char *golf_target_speech(char out[static SPEECH_SIZE], const struct golf_aim *aim,
                         const struct drill_result *result, enum golf_units units)
{
    if (aim->target_m > 0)
        return text_format(out, SPEECH_SIZE, "Target %.4g %s",
                           aim->target_m * golf_unit(GOLF_DISTANCE, units)->factor,
                           units == GOLF_METRIC ? "metres" : "yards");
    return text_format(out, SPEECH_SIZE, "The test is over, with a score of %.1f",
                       result->score_sum / result->balls);
}
