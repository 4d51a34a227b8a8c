/* The seismographs that have been in touch, and the log of their calls. */
#ifndef STORE_SEISMOGRAPHS_H
#define STORE_SEISMOGRAPHS_H

#include "proto/minimate/status.h"
#include "src/store/store.h"

enum {
    UNIT_PLACE_SIZE = 96,
    CALL_OUTCOME_SIZE = 200,
    FINDINGS_SIZE = 160
};

/* A unit as it was at its last contact. */
struct stored_unit {
    char serial[MINIMATE_SERIAL_SIZE];
    int64_t contact_us;          /* wall clock */
    char place[UNIT_PLACE_SIZE]; /* the link, or where it called from */
    bool has_status;
    struct minimate_status status;
    int64_t drift_s; /* how far its clock was ahead of local time, if status.clock is known */
    struct minimate_identity identity;
    char findings[FINDINGS_SIZE]; /* the alerts that still hold, and those of its events in the last
                                     week */
};

struct unit_list {
    struct stored_unit *units; /* by serial; for free() */
    size_t count, capacity;
};

/* The bodies of the unit's replies; one that is empty leaves the stored one as it is. */
struct unit_contact {
    const char *serial, *place;
    int64_t wall_us;
    struct wire_reader status, identity;
};

bool units_note_contact(struct store *store, const struct unit_contact *contact,
                        struct error *error);

/* Replaces the list's contents. */
bool units_load(struct store *store, struct unit_list *list, struct error *error);

/* How far a unit's clock is ahead of local time. */
int64_t unit_drift_s(struct minimate_time clock, int64_t wall_us);

struct stored_call {
    int64_t id;
    char serial[MINIMATE_SERIAL_SIZE];
    char peer[UNIT_PLACE_SIZE];
    int64_t started_us, ended_us; /* wall clock; no end while it lasts, or if pitwall was killed */
    int events, intervals;        /* newly stored */
    uint64_t bytes;
    bool erased, restarted, succeeded;
    char outcome[CALL_OUTCOME_SIZE]; /* what went wrong, or a warning; empty if all is well */
    char findings[FINDINGS_SIZE];    /* the alerts that it raised; see calls_load() */
};

/* Inserts a call whose id is 0, and sets the id; updates any other. */
bool calls_save(struct store *store, struct stored_call *call, struct error *error);

/* For a call that is not read back. */
void calls_read_findings(struct store *store, struct stored_call *call);

struct call_list {
    struct stored_call *calls; /* newest first; for free() */
    size_t count, capacity;
};

/* Replaces the list's contents with the latest calls, of one unit or with "" of all. */
bool calls_load(struct store *store, const char *serial, size_t limit, struct call_list *list,
                struct error *error);

/* What is stored of a unit, which may have only imported events. */
struct unit_totals {
    char serial[MINIMATE_SERIAL_SIZE];
    int64_t events, intervals, calls;
    int64_t last_event_s; /* on its clock; 0 if there is none */
};

/* The one with the latest contact or event first. */
bool units_each_total(struct store *store,
                      void (*visit)(void *context, const struct unit_totals *totals), void *context,
                      struct error *error);

#endif
