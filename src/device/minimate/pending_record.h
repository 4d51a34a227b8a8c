/* Finding a MiniMate's record on disk, and putting it there. Each has a step for a job's thread
 * and one for the loop, which alone may use the store. */
#ifndef DEVICE_MINIMATE_PENDING_RECORD_H
#define DEVICE_MINIMATE_PENDING_RECORD_H

#include "proto/minimate/image.h"
#include "src/device/minimate/unit.h"
#include "src/device/readings.h"
#include "src/store/events.h"

struct pending_record {
    const char *data_folder;
    struct minimate_record record; /* its copy is its own */
    struct event_facts facts;
    enum minimate_piece piece; /* in which the facts' image was read */
    struct stored_event event;
    struct reading reading;
};

/* Removes the drafts that a killed pitwall left. */
void pending_sweep(struct store *store);

void pending_fingerprint(char out[static SHA256_TEXT_SIZE], struct event_bytes bytes);

/* Sets the record's id, copy and kind if the store knows it. The copy is yet to be checked. */
bool pending_look_up(struct pending_record *pending, struct store *store, struct error *error);

/* In a job: takes the id and the copy away again, unless the file is sound. Checks the samples
 * of a copy that an older decoder entered. */
void pending_check(struct pending_record *pending);

/* In a job: gives the record a problem if all of it has been read before, and was not whole. */
void pending_check_damaged(struct pending_record *pending);

/* In a job: these fill in the reading, from the image or from the copy that was looked up. */
void pending_examine_image(struct pending_record *pending);
bool pending_examine_copy(struct pending_record *pending, struct error *error);

/* Stores that the record's event is proven. */
bool pending_note_proof(struct pending_record *pending, struct store *store, struct error *error);

/* In a job: writes the file. That of a record with a problem is set apart from the events. */
bool pending_write(struct pending_record *pending, struct error *error);

/* Enters a written record in the store with its proof, unless it has a problem. */
bool pending_enter(struct pending_record *pending, struct store *store, struct error *error);

#endif
