/* Working out again, from their files, the events whose rows an older decoder or older curves
 * wrote. Until then such a row gives no verdict. */
#ifndef STORE_EVENT_RECHECK_H
#define STORE_EVENT_RECHECK_H

#include "src/store/event_filter.h"

/* Zero it. */
struct recheck {
    int64_t last_id;  /* the rows up to this one have been tried */
    bool cannot_save; /* the store has refused a write */
    /* What it therefore did not take, by rising id. */
    struct unsaved_event *unsaved;
    size_t count, capacity;
};

/* Whether a row is left to try. This reads no file. */
bool recheck_is_due(const struct recheck *recheck, struct store *store);

/* How many rows are outdated, tried or not. */
int64_t recheck_outdated_count(struct store *store);

/* Does the next few rows, passing over any whose file is missing or altered. It waits for the disk,
 * so on a running loop it belongs in a job, with a store of its own. */
bool recheck_step(struct recheck *recheck, struct store *store, struct error *error);

/* For such a job: a recheck that goes on from this one, and then taking back what that found. */
struct recheck recheck_branch(const struct recheck *recheck);
void recheck_merge(struct recheck *recheck, struct recheck *branch);

/* For a job that only reads. */
struct recheck recheck_duplicate(const struct recheck *recheck);

/* As events_get() and events_select(), but also going by what could not be saved. */
bool recheck_get(const struct recheck *recheck, struct store *store, int64_t id,
                 struct stored_event *event, struct error *error);
bool recheck_select(const struct recheck *recheck, struct store *store,
                    const struct event_filter *filter, enum event_order order, struct id_list *list,
                    struct error *error);

void recheck_free(struct recheck *recheck);

#endif
