/* The two bars that frame every pane: the tabs with the time, and the devices' status. */
#ifndef UI_BARS_H
#define UI_BARS_H

#include "ui/pane.h"

void bars_draw_tabs(struct area line, struct hub *hub, const struct pane *const *panes,
                    const struct pane *current, int64_t wall_us);
void bars_draw_status(struct area line, const struct hub *hub, const struct pane *current);

#endif
