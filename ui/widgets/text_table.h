/* A table of text in the one table widget. Its last columns give way first. */
#ifndef UI_WIDGETS_TEXT_TABLE_H
#define UI_WIDGETS_TEXT_TABLE_H

#include "src/export/text_table.h"
#include "ui/widgets/table.h"

/* Draws and frees the text. Without `table` it has no cursor. Returns the number of rows. */
size_t table_draw_text(struct table *table, struct area area, struct text_table text);

#endif
