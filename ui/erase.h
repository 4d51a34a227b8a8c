/* The dialog that confirms an erase, for every pane that has one. */
#ifndef UI_ERASE_H
#define UI_ERASE_H

#include "src/device/erase.h"
#include "ui/shell.h"

/* Takes over the plan, and says why if it cannot go ahead. Once the user has typed the word,
 * `confirmed` gets the plan for erase_begin(); returning false keeps the dialog open. */
void erase_open_dialog(struct shell *shell, struct erase_plan *plan,
                       bool (*confirmed)(void *context, struct erase_plan *plan,
                                         struct error *error),
                       void *context);

#endif
