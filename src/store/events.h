/* Stored seismograph events and monitoring intervals. An event's facts are a file in the data
 * folder; its row only finds that file again, and holds what lists and filters need. */
#ifndef STORE_EVENTS_H
#define STORE_EVENTS_H

#include "proto/blast/event_file.h"
#include "src/blast/compliance.h"
#include "src/store/copy.h"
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

    char file[EVENT_FILE_SIZE]; /* within the data folder; see events_copy() */
    uint64_t file_size;
    char file_sha256[SHA256_TEXT_SIZE];
};

/* Keeping an event takes two steps. The first writes and verifies the file, decodes the image and
 * fills in all but the id; it does not touch the database, so it can run in a job. An image that
 * cannot be decoded is kept all the same. The folder is store_path(store, ""). */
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

/* The event's file, for copy_check() and the erase gate. Its path is for free(). */
struct copy events_copy(const struct store *store, const struct stored_event *event);

/* "BE11529-20260403-152017", to name a file by. Returns `out`. */
char *events_stem(char out[static EVENT_FILE_SIZE], const char *serial, int64_t time_s);

/* Removes what a killed pitwall left of files that it was writing. */
void events_sweep(const struct store *store);

bool events_flag(struct store *store, int64_t id, bool false_trigger, struct error *error);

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

#endif
