/* Writes the console's choices to the config file, off the loop and in order. */
#ifndef LIVE_REMEMBER_H
#define LIVE_REMEMBER_H

#include "src/live/app.h"

/* Sets a setting and has it written to the config file; NULL unsets it. False only for a bad value:
 * a file that cannot be written gets a notice. */
bool app_remember(struct app *app, const char *name, const char *value, struct error *error);

#endif
