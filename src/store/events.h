/* Stored seismograph events and monitoring intervals. An event's facts are a file in the data
 * folder; its row only finds that file again, and holds what lists and filters need. */
#ifndef STORE_EVENTS_H
#define STORE_EVENTS_H

#include "proto/blast/event_file.h"
#include "src/blast/compliance.h"
#include "src/store/store.h"

enum {
    EVENT_HASH_SIZE = 32, /* SHA-256 */
    EVENT_FILE_SIZE = 128
};

struct stored_event {
    int64_t id; /* 0 if it is not in the store */
    uint8_t identity[EVENT_HASH_SIZE];
    char serial[BLAST_SERIAL_SIZE];
    uint32_t key, image_size;
    int64_t time_s;
    enum blast_kind kind;
    char project[BLAST_NOTE_SIZE];
    struct blast_digest digest;
    bool false_trigger;

    char file[EVENT_FILE_SIZE]; /* within the data folder; see events_path() */
    uint64_t file_size;
    uint8_t file_sha256[EVENT_HASH_SIZE];
};

/* Keeping an event takes two steps. The first writes and verifies the file, decodes the image and
 * fills in all but the id; it does not touch the database, so it can run in a job. An image that
 * cannot be decoded is kept all the same. */
bool events_write_file(const char *data_folder, const struct event_facts *facts,
                       struct stored_event *event, struct error *error);

/* The second sets the id. An event that is stored already keeps its id and its flag, and points
 * at the new file from now on: that is how a lost or damaged copy is replaced. */
bool events_insert(struct store *store, struct stored_event *event, struct error *error);

/* Looks for a record of the unit's by serial, key and summary, which holds its time: a key alone
 * comes round again after an erase. The id is 0 if it is not stored. Whether the file is still
 * whole is for the caller to check. */
bool events_find(struct store *store, const char *serial, uint32_t key, struct event_bytes summary,
                 struct stored_event *event, struct error *error);

/* The id is 0 if there is no such event. */
bool events_get(struct store *store, int64_t id, struct stored_event *event, struct error *error);

/* The path of the event's file; for free(). */
char *events_path(const char *data_folder, const struct stored_event *event);

bool events_flag(struct store *store, int64_t id, bool false_trigger, struct error *error);

enum flag_filter {
    FLAGS_ANY,
    FLAGS_FALSE_TRIGGERS,
    FLAGS_REAL
};

/* Zeroed, it lets everything through. */
struct event_filter {
    char serial[BLAST_SERIAL_SIZE]; /* in any case */
    int64_t from_s, before_s;
    double least_mm_s; /* an event that is over range, or of unknown level, always passes */
    enum flag_filter flags;
    char words[BLAST_NOTE_SIZE]; /* each must be in the serial, the kind or the project */
};

struct id_list {
    int64_t *ids; /* for free() */
    size_t count, capacity;
};

enum event_order {
    EVENTS_NEWEST_FIRST,
    EVENTS_OLDEST_FIRST,
    EVENTS_LARGEST_FIRST,
    EVENT_ORDERS
};

/* Replaces the list's contents. */
bool events_select(struct store *store, const struct event_filter *filter, enum event_order order,
                   struct id_list *list, struct error *error);

/* An entry of the monitor log: a time during which the unit was listening. */
struct stored_interval {
    int64_t id; /* 0 if it is not in the store */
    char serial[BLAST_SERIAL_SIZE];
    uint32_t key;
    int64_t start_s, stop_s; /* BLAST_NO_TIME if unknown */
    double trigger_mm_s;     /* NAN if unknown */
};

/* Keeps the entry with its raw 0A body, which is on disk on return, and sets the id. One that is
 * stored already is not stored twice. */
bool intervals_insert(struct store *store, struct stored_interval *interval,
                      struct event_bytes header, struct error *error);

/* Compares the stored body byte for byte; *id is 0 if the entry is not stored. */
bool intervals_find(struct store *store, const char *serial, uint32_t key,
                    struct event_bytes header, int64_t *id, struct error *error);

bool intervals_get(struct store *store, int64_t id, struct stored_interval *interval,
                   struct error *error);

/* Those that overlap the filter's dates, newest first. Its level and flags do not apply. */
bool intervals_select(struct store *store, const struct event_filter *filter, struct id_list *list,
                      struct error *error);

#endif
