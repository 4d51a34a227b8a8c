/* What a device holds, in the terms that the erase gate and the erase log share with every driver.
 */
#ifndef DEVICE_RECORD_LIST_H
#define DEVICE_RECORD_LIST_H

#include "proto/wire.h"
#include "src/device/driver.h"
#include "src/store/erasures.h"

enum {
    RECORD_NAME_SIZE = 80,
    RECORD_TEXT_SIZE = 256
};

/* What the latest try at reading a record showed. */
enum record_proof {
    PROOF_NONE,      /* there was none, or the link spoilt it */
    PROOF_HELD,      /* the copy is the device's bytes */
    PROOF_CHANGED,   /* it is now, but the record may still be growing */
    PROOF_UNREADABLE /* on a healthy link the device refused it, or gave it flawed */
};

struct listed_record {
    char name[RECORD_NAME_SIZE];     /* as the user knows it */
    char place[RECORD_NAME_SIZE];    /* its file name or key; empty for the list's gap */
    char origin[RECORD_NAME_SIZE];   /* what tells it from a later one in that place, if known */
    char identity[RECORD_TEXT_SIZE]; /* all that the list tells of it */

    struct copy copy; /* the list owns the path */
    enum record_proof proof;
    char note[RECORD_TEXT_SIZE];  /* what the user and the log should know of the proof */
    enum erasure_outcome outcome; /* after an erase */
};

/* Start it zeroed but for the driver. */
struct record_list {
    const struct driver *driver;
    char serial[RECORD_NAME_SIZE]; /* empty if the device did not say */
    struct listed_record *records;
    size_t count, capacity;

    bool is_partial;                /* a record may be on the device and not in here */
    bool is_inferred;               /* the device gave no list, so it is only taken to be empty */
    struct wire_reader unread_text; /* the device's own text, if rows of it made no sense */

    /* Optional: brings the driver's tables up to date with an erase that this list confirms. */
    bool (*gone)(void *context, const struct erasure *erasure, struct error *error);
    void *context;
};

/* Returns the new record, for the rest to be filled in. */
struct listed_record *record_list_add(struct record_list *list, const char *name, const char *place,
                                      const char *identity);

/* Adds a record that stands for whatever the list lacks. `figures` say how that is known. */
void record_list_add_gap(struct record_list *list, const char *figures);
bool record_is_gap(const struct listed_record *record);

/* Finding needs a sorted list. NULL if nothing is in that place. */
void record_list_sort(struct record_list *list);
const struct listed_record *record_list_find(const struct record_list *list, const char *place);

/* How many have this outcome. */
size_t record_list_count(const struct record_list *list, enum erasure_outcome outcome);

/* Gives the record a copy with a path of its own. */
void record_set_copy(struct listed_record *record, const struct copy *copy);

/* The serial number, or words that say that there is none. */
const char *record_list_serial(const struct record_list *list);

void record_list_free(struct record_list *list);

#endif
