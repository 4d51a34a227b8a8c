/* What stands in place of a list or a picture that is not there: why, and what to do about it. */
#ifndef UI_WIDGETS_ADVICE_H
#define UI_WIDGETS_ADVICE_H

#include "ui/area.h"

void advice_draw(struct area area, const char *text);
void advice_draw_problem(struct area area, const char *text);

#endif
