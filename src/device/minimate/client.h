/* Work with one MiniMate over one link, whether we called it or it called us. A task is a table of
 * stages; each stage sets something going, and sees to it that the next one follows. */
#ifndef DEVICE_MINIMATE_CLIENT_H
#define DEVICE_MINIMATE_CLIENT_H

#include "proto/minimate/session.h"
#include "src/device/erase.h"
#include "src/device/minimate/capture.h"
#include "src/device/minimate/unit.h"
#include "src/link/alarm.h"
#include "src/live/blast/alerts.h"

#define TWIN_WARNING "other bytes came under a stored event's key and time, and are kept beside it"

struct minimate_client;
typedef void minimate_stage(struct minimate_client *client);

struct minimate_host {
    struct device *device; /* the hub's, also for a unit that calls in */
    struct link *const *link;
    bool is_call; /* so it cannot be dialled again */
    unsigned *store_changes;
    struct alerts *alerts;
    const int64_t *call_id; /* in the log; NULL unless it is a call */
    void (*heard)(void *context, const struct minimate_frame *reply, bool is_sound);
    /* Optional: may turn a unit away, before anything about it is stored. */
    bool (*admit)(void *context, const char *serial, struct error *error);
    void (*ended)(void *context); /* a task has; must not close the link */
    void *context;
};

/* What goes on in a job, while the session rests. */
struct minimate_job {
    minimate_stage *work;   /* on the job's thread; optional */
    minimate_stage *settle; /* on the loop, even if the task is then cut short; optional */
    minimate_stage *next;
    bool stores; /* one of those two writes to the store */
};

struct minimate_client {
    struct minimate_host host;
    struct minimate_unit unit;
    struct task task;
    char *data_folder; /* ends with a slash */

    minimate_stage *const *stages;
    size_t next_stage;
    minimate_stage *next; /* for when the session comes to rest */
    struct alarm timer, timeout;
    bool is_open, awaits_link, was_awake;
    bool is_committed; /* it is changing the unit, and must be neither cancelled nor repeated */
    int losses;        /* of the link, since it last got anywhere */

    struct job *job;
    const struct minimate_job *steps;
    bool job_failed;
    struct error job_error;
    bool is_cancelled, lost_link;

    struct record_walk *walk;
    minimate_stage *show_progress;                       /* these two are the walk's */
    bool (*blame_event)(struct minimate_client *client); /* false if none is being read */
    struct setup_change *setup;
    struct minimate_block setup_seen; /* the block behind unit.setup */
    unsigned listed_opens;            /* the link's, at the gate's last list */
    struct erase_gate *gate;
    size_t twins;     /* events that this task stored beside a namesake */
    bool erased_live; /* the latest erase was sent to a unit that was monitoring */
    struct minimate_capture capture;
    struct minimate_session session;
};

struct minimate_client *client_new(const struct minimate_host *host);

/* News of the link. */
void client_opened(struct minimate_client *client);
void client_closed(struct minimate_client *client);
void client_received(struct minimate_client *client, const uint8_t *bytes, size_t size);

void client_cancel(struct minimate_client *client);

/* Cancels, and waits for a job under way, so that another task can begin at once. */
void client_give_way(struct minimate_client *client);

/* Ends any task at once, as the link is going for good. */
void client_cut_off(struct minimate_client *client, const char *reason);

/* The rest is for the stages. A table of them ends with one that does not call client_next(). */
void client_open_task(struct minimate_client *client, enum minimate_task task);
void client_run(struct minimate_client *client, minimate_stage *const *stages);
void client_next(struct minimate_client *client);
PRINTF_LIKE(3, 4)
void client_end(struct minimate_client *client, bool succeeded, const char *format, ...);

/* Calls `next` once the session has come to rest. */
void client_await(struct minimate_client *client, minimate_stage *next);

/* False, having ended the task, if the session failed. */
bool client_went_well(struct minimate_client *client);

/* Runs a script, and then the next stage. */
void client_perform(struct minimate_client *client, enum minimate_script script);

/* A failure that the job sets ends the task. */
void client_run_job(struct minimate_client *client, const struct minimate_job *steps);

/* Starts the stages again, on a new connection where there can be one. */
void client_start_over(struct minimate_client *client);

const struct minimate_block *client_slot(const struct minimate_client *client,
                                         enum minimate_slot slot);
void client_note_stored(struct minimate_client *client);

/* Raises or ends the alerts on the state in which a download, and all after it, left the unit. */
void client_judge_unit(struct minimate_client *client);

#endif
