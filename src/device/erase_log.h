/* Keeps the erase log true. An erase is entered before the device hears of it, and is confirmed
 * only by a list that is shown to be that device's own, whenever one is next read. */
#ifndef DEVICE_ERASE_LOG_H
#define DEVICE_ERASE_LOG_H

#include "src/device/record_list.h"
#include "src/live/app.h"

/* Enters the records as unconfirmed, under `first_id` and the ids after it. `witness` is a record
 * that is to stay, or NULL. */
bool erase_log_intent(struct store *store, const struct record_list *records,
                      const struct listed_record *witness, int64_t *first_id, struct error *error);

/* The erase that has just been sent. */
struct own_erase {
    struct record_list *records; /* these get the outcomes that were logged */
    int64_t first_id;
    bool is_same_device; /* the driver knows it of the list, even without a serial number */
};

/* Settles every entry that this list can, and sorts the list. `own` may be NULL. */
bool erase_log_settle(struct store *store, struct record_list *list, const struct own_erase *own,
                      struct error *error);

/* Whether a list of this device has anything to settle. The serial number may be empty. */
bool erase_log_is_open(struct store *store, const struct driver *driver, const char *serial);

/* For every list that is read outside the gate. A failure gives a notice. */
void erase_log_take_list(struct app *app, struct record_list *list);

#endif
