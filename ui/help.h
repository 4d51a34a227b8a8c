/* The help screen and the bar of hints, both written from the key table. */
#ifndef UI_HELP_H
#define UI_HELP_H

#include "ui/area.h"
#include "ui/keys.h"
#include "ui/widgets/table.h"

void help_draw(struct table *table, struct area area, const char *title,
               const struct key_use *keys);
size_t help_row_count(const struct key_use *keys);
void help_draw_hints(struct area line, const struct key_use *keys);

#endif
