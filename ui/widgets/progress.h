/* The one progress bar: what is being fetched, its rate, the time left and the key to cancel. */
#ifndef UI_WIDGETS_PROGRESS_H
#define UI_WIDGETS_PROGRESS_H

#include "src/base/progress.h"
#include "ui/area.h"

/* Takes the bottom row of the area, if something is under way. */
void progress_draw(struct area *area, const struct progress *progress);

#endif
