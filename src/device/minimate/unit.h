/* What is known of a MiniMate and its records, and the kinds of task that it can be given. */
#ifndef DEVICE_MINIMATE_UNIT_H
#define DEVICE_MINIMATE_UNIT_H

#include "proto/minimate/account.h"
#include "proto/minimate/setup.h"
#include "src/device/task.h"
#include "src/store/seismographs.h"

/* Whose fault a record's problem is. */
enum minimate_blame {
    BLAME_LINK,
    BLAME_UNIT_UNLESS_LINK, /* the unit was silent, and the link is yet to be tested */
    BLAME_UNIT              /* so the record is unreadable */
};

/* One record in the unit's memory. */
struct minimate_record {
    uint32_t key, size;
    enum minimate_kind kind;
    struct minimate_time time;       /* for a log entry, its start */
    struct minimate_summary summary; /* of an event */
    struct minimate_log_entry entry; /* of a log entry */
    char fingerprint[SHA256_TEXT_SIZE];

    int64_t stored_id;    /* the event's or the interval's; 0 unless a sound copy is on disk */
    struct copy copy;     /* with a problem and no id: whatever could be read, if anything */
    uint32_t stored_size; /* of a stored event's image */
    bool samples_match;   /* those of that image, and the unit's own peaks */
    bool is_proven;       /* two equal reads have shown that image to be the unit's */
    bool is_fresh;        /* the latest download stored it */

    const char *problem; /* why the latest download or proof failed; else NULL */
    enum minimate_blame blame;
    int attempts; /* at reading it that got no further than `furthest` bytes */
    int silences; /* those of them that met silence just there */
    uint32_t furthest;
};

enum minimate_task {
    MINIMATE_IDLE = TASK_IDLE,
    MINIMATE_STATUS,   /* serial number and status; every other task begins with this */
    MINIMATE_INFO,     /* firmware, calibration, setup and settings */
    MINIMATE_LIST,     /* the records */
    MINIMATE_REFRESH,  /* the two above; done on connecting */
    MINIMATE_IDENTIFY, /* the records, at the cost of a short read for each new event's kind */
    MINIMATE_DOWNLOAD, /* lists, and stores all that is new */
    MINIMATE_START,
    MINIMATE_STOP,
    MINIMATE_TEST,
    MINIMATE_BACK_UP,      /* the setup, to a new file in the data folder */
    MINIMATE_ERASE,        /* through minimate_erase() only */
    MINIMATE_CHANGE_SETUP, /* through minimate_change_setup() or minimate_push_setup() only */
};

/* The unit on the link, as it was last heard. */
struct minimate_unit {
    char serial[MINIMATE_SERIAL_SIZE]; /* empty until one has answered */
    int64_t contact_us;                /* wall clock */
    struct minimate_status status;
    int64_t drift_s;

    bool has_info, has_dialling;
    struct minimate_identity identity;
    struct minimate_setup setup;
    struct minimate_preferences preferences;
    struct minimate_dialling dialling;

    bool is_listed;             /* the records are all that it held */
    char gap[RECORD_TEXT_SIZE]; /* or why not, if they are all that can be reached */
    struct minimate_range range;
    struct minimate_record *records; /* oldest first */
    size_t record_count;

    bool has_test;
    struct minimate_channel_test test;
    const char *backup_path; /* of the latest backup, or NULL */
};

/* Values as typed, with levels in in/s unless they end in "mm/s"; NULL leaves a field alone. */
struct minimate_change {
    const char *values[MINIMATE_FIELDS];
};

#endif
