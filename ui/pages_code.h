/* The address of the pages, as a QR code over the pane. */
#ifndef UI_PAGES_CODE_H
#define UI_PAGES_CODE_H

#include "src/live/app.h"
#include "ui/area.h"

void pages_code_draw(struct area area, const struct app *app);

#endif
