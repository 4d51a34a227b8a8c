/* The one order in which the heats of all classes run. It goes round by round, and spares drivers
 * two heats in a row where it can. */
#ifndef RACE_RUNNING_ORDER_H
#define RACE_RUNNING_ORDER_H

#include "src/race/meeting.h"

/* Where a new heat goes: after all others of its round, in whichever class. */
size_t order_place_for(const struct meeting *meeting, const struct heat *heat);

/* Orders the heats that have an id above `since_id`, with those that wait beside them. Drivers may
 * change places among the new ones, which also parts any who need the same transponder. `roster`
 * may be NULL. */
void order_new_heats(struct meeting *meeting, int since_id, const struct roster *roster);

/* How many of its drivers were in the heat before it too. */
int order_repeats(const struct meeting *meeting, size_t index);

/* Swaps a waiting heat with the nearest that waits before or after it. Writes its new index. */
bool order_move(struct meeting *meeting, size_t *index, bool later, struct error *error);

#endif
