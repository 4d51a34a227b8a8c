/* Narrowing a list: the dialog that asks for words, and the line that says rows are hidden. */
#ifndef UI_WIDGETS_FILTER_H
#define UI_WIDGETS_FILTER_H

#include "ui/widgets/dialog.h"

#define FILTER_LEAVES_NOTHING "Nothing passes the filter."

/* Writes the answer to `words`. The hint says what they are looked for in. */
struct dialog *filter_dialog(char words[static FIELD_SIZE], const char *hint);

/* Takes the top row of the area, unless `words` is empty. */
void filter_draw(struct area *area, const char *words);

#endif
