/* The words for a shot and a swing. Left and right are the same for everyone, but these words
 * change sides for a left-handed player. */
#ifndef GOLF_SHAPE_H
#define GOLF_SHAPE_H

#include "src/golf/shot.h"

enum {
    GOLF_SHAPE_COUNT = 16 /* with the unknown one */
};

/* "Straight", "Fade", "PushDraw", as FS Golf spells them; empty if not known. */
const char *golf_shape(const struct golf_shot *shot);

/* The same name from another spelling, such as "Push/Draw"; NULL if it is none. */
const char *golf_shape_named(const char *text);
/* "in-to-out" for the path, "open" for the face, and so on; empty for other figures. */
const char *golf_swing_word(const struct golf_shot *shot, enum golf_figure figure);

#endif
