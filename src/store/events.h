/* Stored seismograph events and monitoring intervals. An event's facts are a file in the data
 * folder; its row only finds that file again, and holds what lists and filters need. */
#ifndef STORE_EVENTS_H
#define STORE_EVENTS_H

#include "proto/blast/event_file.h"
#include "src/blast/report.h"
#include "src/store/copy.h"
#include "src/store/store.h"

enum {
    EVENT_HASH_SIZE = 32, /* SHA-256 */
    EVENT_FILE_SIZE = 128
};

/* What reading the unit again has shown of a stored image. These values are stored. */
enum event_proof {
    EVENT_READ_ONCE,
    EVENT_PROVEN,       /* two reads were equal, and the unit still holds it */
    EVENT_CONTRADICTED, /* it was read once, and later reads agreed on other bytes */
    EVENT_GONE          /* it was proven, and has left the unit since */
};

struct stored_event {
    int64_t id;      /* 0 if it is not in the store */
    int64_t twin_of; /* the first event with this serial, key and summary; 0 if this is it */
    enum event_proof proof;
    uint16_t piece_size; /* in which the image was read */
    uint8_t identity[EVENT_HASH_SIZE];
    char serial[BLAST_SERIAL_SIZE];
    uint32_t key, image_size;
    int64_t time_s;
    enum blast_kind kind;
    char project[BLAST_NOTE_SIZE];
    struct blast_digest digest; /* never verified while it has FLAW_OUTDATED */
    bool false_trigger, is_imported;
    struct firing firing;

    char file[EVENT_FILE_SIZE]; /* within the data folder; see events_copy() */
    uint64_t file_size;
    char file_sha256[SHA256_TEXT_SIZE];
};

/* Keeping an event takes two steps. The first writes and verifies the file, decodes the image and
 * fills in all but the id; it does not touch the database, so it can run in a job. An image that
 * cannot be decoded is kept all the same. The folder is store_path(store, ""). */
bool events_write_file(const char *data_folder, const struct event_facts *facts,
                       struct stored_event *event, struct error *error);

/* The second sets the id, and never replaces an event. The same bytes keep their id and their flag,
 * and point at the new file, which is how a lost copy is restored. Other bytes under the same
 * serial, key and summary are stored beside the first, as its twin. */
bool events_insert(struct store *store, struct stored_event *event, struct error *error);

/* Looks for a record of the unit's by serial, key and summary, which holds its time: a key alone
 * comes round again after an erase. Of twins it gives the one that the unit most likely holds; a
 * size of 0 fits any. The id is 0 if it is not stored. Whether the file is still whole is for the
 * caller to check. */
bool events_find(struct store *store, const char *serial, uint32_t key, struct event_bytes summary,
                 uint32_t image_size, struct stored_event *event, struct error *error);

/* Two reads have shown these to be the unit's bytes, and so those of its twins not to be. */
bool events_note_proven(struct store *store, const struct stored_event *event, struct error *error);

/* Whether any event is a twin, and so any may be contradicted. */
bool events_have_twins(struct store *store);

/* Of events, intervals and calls together; found at once. */
int64_t events_row_count(struct store *store);

/* The event with this file has been erased, so its proof says nothing of a namesake. */
bool events_note_gone(struct store *store, const char *file, struct error *error);

/* The id is 0 if there is no such event. */
bool events_get(struct store *store, int64_t id, struct stored_event *event, struct error *error);

/* Decodes the event's file again for all that its row derives from it. It waits for the disk, and
 * fails if the file is missing or altered. */
bool events_work_out(const struct store *store, struct stored_event *event, struct error *error);

/* Writes that into the row, unless the row is up to date. */
bool events_update(struct store *store, const struct stored_event *event, struct error *error);

/* Gives the event this digest, with the flaw that its proof may add. */
void events_set_digest(struct stored_event *event, const struct blast_digest *digest);

/* What lists are filtered and sorted by: the largest peak, or infinity if over range. */
double events_level_mm_s(const struct blast_digest *digest);

struct event_marks events_marks(const struct stored_event *event);

/* The event's file, for copy_check() and the erase gate. Its path is for free(). */
struct copy events_copy(const struct store *store, const struct stored_event *event);

/* "BE11529-20260403-152017", to name a file by. Returns `out`. */
char *events_stem(char out[static EVENT_FILE_SIZE], const char *serial, int64_t time_s);

/* Removes what a killed pitwall left of files that it was writing. */
void events_sweep(const struct store *store);

bool events_flag(struct store *store, int64_t id, bool false_trigger, struct error *error);

bool events_set_firing(struct store *store, int64_t id, struct firing firing, struct error *error);

/* Fills in what a row derives from its file. */
void events_describe(struct stored_event *event, const struct blast_study *study);
/* Finds the event that has this identity, or is the same in another form; the id is 0 if none. */
bool events_find_same(struct store *store, const struct stored_event *event,
                      struct stored_event *same, struct error *error);
/* Gives the imported event with that id another file. */
bool events_replace_file(struct store *store, const struct stored_event *event,
                         struct error *error);
/* A verified download takes the place of its import, with the user's marks. That file stays. */
bool events_replace_imported(struct store *store, const struct stored_event *event,
                             struct error *error);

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
