/* The erase log: every record that a device was told to erase, and where its copy is. */
#ifndef STORE_ERASURES_H
#define STORE_ERASURES_H

#include "src/store/copy.h"
#include "src/store/store.h"

/* These values are stored. */
enum erasure_outcome {
    ERASURE_UNCONFIRMED, /* the list could not be read afterwards */
    ERASURE_DONE,
    ERASURE_KEPT, /* the device still listed it */
};

struct erasure {
    int64_t wall_us;
    const char *device, *serial, *record;
    const char *file, *sha256; /* empty if it was unreadable */
    enum erasure_outcome outcome;
};

/* As unconfirmed. */
bool erasure_add(struct store *store, const char *device, const char *serial, const char *record,
                 const struct copy *copy, struct error *error);
bool erasure_settle(struct store *store, int64_t id, enum erasure_outcome outcome,
                    struct error *error);

/* The record's latest entry, or 0 if it has none or was seen to stay. */
bool erasure_find(struct store *store, const char *device, const char *serial, const char *record,
                  int64_t *id, struct error *error);

/* Oldest first. */
bool erasures_each(struct store *store, void (*take)(void *context, const struct erasure *erasure),
                   void *context, struct error *error);

const char *erasure_outcome_name(enum erasure_outcome outcome);

#endif
