/* The driver of Instantel MiniMate Plus seismographs: what the Blast pane and the commands read
 * and ask of it. One unit is on the device's link; any number can call in. Every change sets
 * TOPIC_BLAST, and in the console the end of each task gives a notice. */
#ifndef DEVICE_MINIMATE_DRIVER_H
#define DEVICE_MINIMATE_DRIVER_H

#include "proto/minimate/account.h"
#include "proto/minimate/setup.h"
#include "src/base/progress.h"
#include "src/device/device.h"
#include "src/device/erase.h"
#include "src/store/seismographs.h"
#include "src/store/setup_backup.h"

extern const struct driver minimate_driver;
extern const struct setting_group minimate_settings;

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
    MINIMATE_IDLE,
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

struct minimate_activity {
    enum minimate_task task;
    char doing[64];                  /* "waking the unit", "event 3 of 7" */
    const struct progress *progress; /* NULL unless it is downloading */

    /* The latest task that ended. */
    unsigned ended; /* counts them */
    enum minimate_task last_task;
    bool succeeded;
    struct error outcome;             /* a sentence, either way */
    size_t erased, kept, unconfirmed; /* records, as the log has them, if it was an erase */
};

/* All of these take the hub's MiniMate device, connected or not. */
const struct minimate_unit *minimate_unit(const struct device *device);
const struct minimate_activity *minimate_activity(const struct device *device);

/* Whether a task is waiting for a unit that has let two polls go by. */
bool minimate_is_slow_to_wake(const struct device *device);

/* Records on the unit that are not in the store. */
size_t minimate_new_count(const struct device *device);

/* Rises whenever an event, an interval, a unit's contact or a call is stored: the time to read
 * lists again, with units_load(), calls_load() and events_select(). */
unsigned minimate_store_changes(const struct device *device);

/* Fails if there is no link, or another task is under way. */
bool minimate_begin(struct device *device, enum minimate_task task, struct error *error);

/* What has been stored stays. An erase or a setup that is already being sent goes on. */
void minimate_cancel(struct device *device);

/* Fills an empty plan with the records last listed, for the user to confirm. */
bool minimate_erase_plan(const struct device *device, struct erase_plan *plan, struct error *error);

/* Hands a confirmed plan to the erase gate. On failure the plan is still the caller's. */
bool minimate_erase(struct device *device, struct erase_plan *plan, struct error *error);

/* Values as typed, with levels in in/s unless they end in "mm/s"; NULL leaves a field alone. */
struct minimate_change {
    const char *values[MINIMATE_FIELDS];
};

/* "project", "client", "user", "location", "trigger", "alarm", "sample-rate", "record-time". */
extern const char *const minimate_field_names[MINIMATE_FIELDS];

/* Tries the change on the setup last read, and gives a line for each field, "old -> new". */
bool minimate_preview_change(const struct device *device, const struct minimate_change *change,
                             struct buffer *lines, struct error *error);

/* Once the user has confirmed: backs up, changes, writes and reads back. Refused while the unit
 * is monitoring. */
bool minimate_change_setup(struct device *device, const struct minimate_change *change,
                           struct error *error);

/* The same, for whole blocks. */
bool minimate_push_setup(struct device *device, const struct setup_backup *blocks,
                         struct error *error);

/* Where calls are taken, or NULL; and how many are under way. */
const char *minimate_listening(const struct device *device);
size_t minimate_calls_in_progress(const struct device *device);

#endif
