#include "src/golf/shape.h"

/* FlightScope publishes no thresholds. These agree with the eight shots of one FS Golf export. */
#define ON_LINE_DEG 4.0
#define STRAIGHT_AXIS_DEG 3.0
#define SHARP_AXIS_DEG 13.5
#define SQUARE_DEG 0.5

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
    static const char *const names[3][5] = {
        {"PullHook", "PullDraw", "Pull", "PullFade", "PullSlice"},
        {"Hook", "Draw", "Straight", "Fade", "Slice"},
        {"PushHook", "PushDraw", "Push", "PushFade", "PushSlice"},
    };
    const double start = outward(shot, FIGURE_DIRECTION);
    const double axis = outward(shot, FIGURE_SPIN_AXIS);
    if (isnan(start) || isnan(axis))
        return "";
    return names[1 + side(start, ON_LINE_DEG)]
                [2 + side(axis, STRAIGHT_AXIS_DEG) + side(axis, SHARP_AXIS_DEG)];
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
