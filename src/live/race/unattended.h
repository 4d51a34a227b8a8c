/* A race outlives its terminal. When an SSH connection drops, timing goes on without a screen
 * until the race is over or a new console takes over. */
#ifndef LIVE_RACE_UNATTENDED_H
#define LIVE_RACE_UNATTENDED_H

#include "src/live/app.h"

/* Runs the loop for as long as there is such a race; returns at once if there is none. */
void unattended_run(struct app *app);

/* Claims the store for a console, after asking an unattended pitwall to let go of it. */
bool unattended_take_over(struct app *app, bool *took_over, struct error *error);

#endif
