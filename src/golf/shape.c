#include "src/golf/shape.h"

#include <ctype.h>
#include <strings.h>

#include "src/base/alloc.h"
#include "src/base/text.h"

/* FlightScope publishes no thresholds. These give its name for 2,163 of 2,264 real shots. */
#define ON_LINE_DEG 3.5
#define STRAIGHT_BEND_DEG 0.85
#define SHARP_BEND_DEG 5.8
#define SQUARE_DEG 0.5

static const char *const shapes[3][5] = {
    {"PullHook", "PullDraw", "Pull", "PullFade", "PullSlice"},
    {"Hook", "Draw", "Straight", "Fade", "Slice"},
    {"PushHook", "PushDraw", "Push", "PushFade", "PushSlice"},
};

/* Positive away from the player's body: to the right for a right-hander. */
static double outward(const struct golf_shot *shot, enum golf_figure figure)
{
    return shot->hand == GOLF_LEFT_HANDED ? -shot->figures[figure] : shot->figures[figure];
}

static int side(double value, double limit)
{
    return (value > limit) - (value < -limit);
}

const char *golf_shape(const struct golf_shot *shot)
{
    if (shot->imported_shape)
        return shot->imported_shape;
    const double start = outward(shot, FIGURE_DIRECTION);
    const double bend =
        asin(outward(shot, FIGURE_LATERAL) / shot->figures[FIGURE_CARRY]) / RAD_PER_DEG - start;
    if (isnan(bend) || shot->reading == READING_ESTIMATE)
        return "";
    const int line = fabs(start) >= ON_LINE_DEG ? side(start, 0) : 0;
    return shapes[1 + line][2 + side(bend, STRAIGHT_BEND_DEG) + side(bend, SHARP_BEND_DEG)];
}

const char *golf_shape_named(const char *text)
{
    char letters[sizeof "PullSlice?"] = "";
    for (; *text; text++)
        if (isalpha((unsigned char)*text))
            text_append(letters, sizeof letters, "%c", *text);
    for (size_t line = 0; line < COUNT_OF(shapes); line++)
        for (size_t bend = 0; bend < COUNT_OF(shapes[line]); bend++)
            if (strcasecmp(letters, shapes[line][bend]) == 0)
                return shapes[line][bend];
    return NULL;
}

const char *golf_swing_word(const struct golf_shot *shot, enum golf_figure figure)
{
    static const char *const paths[] = {"out-to-in", "neutral", "in-to-out"};
    static const char *const faces[] = {"closed", "square", "open"};
    const double angle = outward(shot, figure);
    if (isnan(angle))
        return "";
    if (figure == FIGURE_PATH)
        return paths[1 + side(angle, SQUARE_DEG)];
    if (figure == FIGURE_FACE || figure == FIGURE_FACE_TO_PATH)
        return faces[1 + side(angle, SQUARE_DEG)];
    return "";
}
