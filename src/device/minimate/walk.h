/* The inside of a walk over a MiniMate's records, shared by the files that list them, read one,
 * and check the list at its end. */
#ifndef DEVICE_MINIMATE_WALK_H
#define DEVICE_MINIMATE_WALK_H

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

/* walk.c */
struct minimate_record *walk_current(const struct minimate_client *client);
struct event_bytes walk_bytes_in(const struct minimate_client *client, enum minimate_slot slot);

/* A job works on a record of its own, as the pane may read the list meanwhile. */
struct pending_record *walk_lend_record(struct minimate_client *client);
minimate_stage walk_take_record_back;

/* Does what is left to do for the current record, or goes on to the next. */
minimate_stage walk_decide;
minimate_stage walk_on, walk_on_stop;

/* read.c */
minimate_stage walk_read_event, walk_take_image, walk_store_record;

/* account.c; the next stage follows. */
minimate_stage walk_end;

#endif
