/* The erase log: every record that a device was told to erase, and where its copy is. */
#ifndef STORE_ERASURES_H
#define STORE_ERASURES_H

#include "src/store/copy.h"
#include "src/store/store.h"

#define ERASURE_NO_SERIAL "(no serial number)"

/* These values are stored. */
enum erasure_outcome {
    ERASURE_UNCONFIRMED, /* no list of that device has told yet */
    ERASURE_DONE,
    ERASURE_KEPT,    /* the device still listed it */
    ERASURE_DECLINED /* unconfirmed too, and the device refused the command or never got it */
};

struct erasure {
    int64_t id;
    int64_t wall_us; /* the entries of one erase share it */
    const char *device, *serial, *record;
    const char *file, *sha256; /* empty if there is no copy */
    const char *note;
    enum erasure_outcome outcome;

    /* For finding the record in a later list; all but the place are empty in old entries. */
    const char *place, *origin, *identity;
    const char *witness; /* the identity of a record that was to stay, if there was one */
};

typedef void erasure_visitor(void *context, const struct erasure *erasure);

/* Sets the id. */
bool erasure_add(struct store *store, struct erasure *erasure, struct error *error);
bool erasure_settle(struct store *store, int64_t id, enum erasure_outcome outcome,
                    struct error *error);

/* The outcome of the record's latest entry, on this device or one that may be it. `is_logged` is
 * false if it has none. */
bool erasure_latest(struct store *store, const char *device, const char *serial, const char *record,
                    bool *is_logged, enum erasure_outcome *outcome, struct error *error);

/* These go from the oldest to the newest. The second gives only the entries that a list of this
 * device may settle: those that are unconfirmed, and those from `first_id` to `last_id`. */
bool erasures_each(struct store *store, erasure_visitor *visit, void *context, struct error *error);
bool erasures_open(struct store *store, const char *device, const char *serial, int64_t first_id,
                   int64_t last_id, erasure_visitor *visit, void *context, struct error *error);

/* "erased", "kept" or "unconfirmed". */
const char *erasure_outcome_name(enum erasure_outcome outcome);

#endif
