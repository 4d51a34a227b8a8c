/* Hands the store's pending alerts to the user's command, one at a time, until each has succeeded.
 */
#ifndef LIVE_BLAST_COURIER_H
#define LIVE_BLAST_COURIER_H

#include "src/live/app.h"

struct courier;

/* NULL without --alert. The rest take NULL, and then do nothing. */
struct courier *courier_open(struct app *app);
void courier_close(struct courier *courier);

/* There is a new alert. */
void courier_wake(struct courier *courier);
/* Runs the loop until nothing is pending, or a few tries have failed. */
bool courier_finish(struct courier *courier, struct error *error);

#endif
