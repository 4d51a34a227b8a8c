/* Typed confirmations for the headless commands. The loop runs on while the user thinks. */
#ifndef CLI_CONFIRM_H
#define CLI_CONFIRM_H

#include "src/device/erase.h"

/* Asks on the terminal for `word`, unless --yes was given; the command needs erase_settings. */
bool confirm_typed(struct app *app, const char *question, const char *word, struct error *error);

/* Applies --destroy-unreadable, checks the plan, and asks. --yes hides none of the warnings. */
bool confirm_erase(struct app *app, struct erase_plan *plan, struct error *error);

#endif
