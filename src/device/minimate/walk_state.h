/* The state of a walk over a MiniMate's records, shared by the files that list them, read one,
 * and check the list at its end. */
#ifndef DEVICE_MINIMATE_WALK_STATE_H
#define DEVICE_MINIMATE_WALK_STATE_H

#include "src/device/minimate/client.h"
#include "src/device/minimate/pending_record.h"

/* Each does all that the one before it does. */
enum walk_purpose {
    WALK_LISTING,
    WALK_IDENTIFYING, /* reads enough of each new event for its kind */
    WALK_DOWNLOADING, /* stores it */
    WALK_PROVING      /* reads each event until two reads are equal */
};

struct record_walk {
    enum walk_purpose purpose;
    minimate_stage *decide;  /* does what is left for the current record, or goes on to the next */
    minimate_stage *on_stop; /* follows each request of the walk */
    size_t capacity, index;
    struct pending_record pending;

    bool reads_fail; /* the last event tried had to be given up */
    enum minimate_piece usual_piece;
    bool is_last_resort; /* this read is in a size that was not the one wanted */
    struct readings readings;
    size_t readings_index; /* of the record that they are of */
    uint64_t fetched_bytes, passed_bytes;

    int rounds;       /* times that it has reached the end */
    bool has_changed; /* this round has not found the list as it was */
    char chain_problem[MINIMATE_PROBLEM_SIZE];
    char earlier_gap[RECORD_TEXT_SIZE];
    unsigned repeats; /* the exchange's count when the link's test began */
};

struct minimate_record *walk_current(const struct minimate_client *client);
struct event_bytes walk_bytes_in(const struct minimate_client *client, enum minimate_slot slot);

/* A job works on a record of its own, as the pane may read the list meanwhile. */
struct pending_record *walk_lend_record(struct minimate_client *client);
minimate_stage walk_take_record_back;

/* Goes to the next record. */
minimate_stage walk_on;

size_t client_new_count(const struct minimate_client *client);

/* What the latest download stored. */
struct download_counts {
    size_t events, intervals;
};
struct download_counts download_counts(const struct minimate_client *client);

/* Forgets the records from this one on. */
void walk_cut_list(struct minimate_unit *unit, size_t count);

/* Before each task that walks. With `tries_again`, every record gets its attempts anew. */
void client_walk_reset(struct minimate_client *client, bool tries_again);
void client_walk_free(struct minimate_client *client);

#endif
