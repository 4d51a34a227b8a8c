/* Scores a race again.
 *
 * Until the finish begins, a car's result follows from its own crossings and from the signals:
 * pauses, clock steps, outages and a control unit's orders. So up to a checkpoint in that part of
 * the log, only the cars that a change touches are played again, and the others are taken as they
 * were saved. From the checkpoint on, everything is played. If the change brings the finish before
 * the checkpoint, or alters how each crossing is judged, the whole log is. */
#ifndef RACE_RESCORE_H
#define RACE_RESCORE_H

#include "src/race/model.h"

void race_rescore(struct race *race);

/* The same result the long way: every entry is judged again. */
void race_rescore_all(struct race *race);

/* Frees all that scoring has derived. */
void rescore_free(const struct race *race);

#endif
