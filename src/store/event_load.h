/* Reads an event from the disk and works it out. On a running loop this belongs in a job. */
#ifndef STORE_EVENT_LOAD_H
#define STORE_EVENT_LOAD_H

#include "src/blast/study.h"
#include "src/store/copy.h"

/* An event file, a Blastware binary file, a bare image or an ASCII export. After a failure there
 * is nothing to free. */
bool event_load(struct blast_study *study, const char *path, struct error *error);

/* Refuses a stored file that is no longer as it was downloaded. */
bool event_load_copy(struct blast_study *study, const struct copy *copy, struct error *error);

#endif
