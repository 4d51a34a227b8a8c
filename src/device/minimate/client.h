/* Work with one MiniMate over one link, whether we called it or it called us. A task is a table of
 * stages; each stage sets something going, and sees to it that the next one follows. */
#ifndef DEVICE_MINIMATE_CLIENT_H
#define DEVICE_MINIMATE_CLIENT_H

#include "proto/minimate/session.h"
#include "src/device/minimate/driver.h"
#include "src/link/alarm.h"

struct visit;
typedef void visit_stage(struct visit *visit);

struct visit_host {
    struct hub *hub;
    struct link *const *link;
    bool is_call; /* so it cannot be dialled again */
    unsigned *store_changes;
    void (*heard)(void *context, const struct minimate_frame *reply, bool is_sound);
    /* Optional: may turn a unit away, before anything about it is stored. */
    bool (*admit)(void *context, const char *serial, struct error *error);
    void (*ended)(void *context); /* a task has; must not close the link */
    void *context;
};

/* What goes on in a job, while the session rests. */
struct visit_errand {
    visit_stage *work;   /* on the job's thread; optional */
    visit_stage *settle; /* on the loop, even if the task is then cut short; optional */
    visit_stage *sequel;
    bool stores; /* one of those two writes to the store */
};

struct visit {
    struct visit_host host;
    struct minimate_unit unit;
    struct minimate_activity activity;
    struct progress progress;
    char *data_folder; /* ends with a slash */

    visit_stage *const *stages;
    size_t next_stage;
    visit_stage *sequel; /* for when the session comes to rest */
    struct alarm timer, patience;
    bool is_open, awaits_link, was_awake;
    bool is_committed; /* it is changing the unit, and must be neither cancelled nor repeated */
    int losses;        /* of the link, since it last got anywhere */

    struct job *job;
    const struct visit_errand *errand;
    bool errand_failed;
    struct error errand_error;
    bool is_cancelled, lost_link;

    struct visit_walk *walk;
    struct visit_setup *setup;
    struct minimate_block setup_seen; /* the block behind unit.setup */
    unsigned listed_opens;            /* the link's, at the gate's last list */
    struct erase_gate *gate;
    size_t twins;     /* events that this task stored beside a namesake */
    bool erased_live; /* the latest erase was sent to a unit that was monitoring */
    struct minimate_session session;
};

struct visit *visit_new(const struct visit_host *host);
void visit_free(struct visit *visit);

/* News of the link. */
void visit_opened(struct visit *visit);
void visit_closed(struct visit *visit);
void visit_received(struct visit *visit, const uint8_t *bytes, size_t size);

/* Only while it is idle. Not for the erase or a change of setup. */
void visit_begin(struct visit *visit, enum minimate_task task);
void visit_cancel(struct visit *visit);

/* Cancels, and waits for an errand under way, so that another task can begin at once. */
void visit_give_way(struct visit *visit);

/* Ends any task at once, as the link is going for good, and forgets the unit. */
void visit_abandon(struct visit *visit, const char *reason);

/* The rest is for the stages. A table of them ends with one that does not call visit_next(). */
void visit_open_task(struct visit *visit, enum minimate_task task);
void visit_run(struct visit *visit, visit_stage *const *stages);
void visit_next(struct visit *visit);
PRINTF_LIKE(3, 4) void visit_end(struct visit *visit, bool succeeded, const char *format, ...);
PRINTF_LIKE(2, 3) void visit_doing(struct visit *visit, const char *format, ...);

/* Calls `sequel` once the session has come to rest. */
void visit_await(struct visit *visit, visit_stage *sequel);

/* False, having ended the task, if the session failed. */
bool visit_went_well(struct visit *visit);

/* Runs a script, and then the next stage. */
void visit_perform(struct visit *visit, enum minimate_script script);

/* A failure that the errand sets ends the task. */
void visit_run_errand(struct visit *visit, const struct visit_errand *errand);

/* Starts the stages again, on a new connection where there can be one. */
void visit_start_over(struct visit *visit);

const struct minimate_block *visit_slot(const struct visit *visit, enum minimate_slot slot);
void visit_note_stored(struct visit *visit);

/* tasks.c */
visit_stage visit_greet, visit_take_info;

/* walk.c */
visit_stage visit_list, visit_survey, visit_download, visit_prove;
size_t visit_new_count(const struct visit *visit);

/* What the latest download stored. */
struct visit_haul {
    size_t events, intervals;
};
struct visit_haul visit_haul(const struct visit *visit);

/* Before each task that walks. With `tries_again`, every record gets its attempts anew. */
void visit_walk_reset(struct visit *visit, bool tries_again);
void visit_walk_free(struct visit *visit);

/* read.c */
#define TWIN_WARNING "other bytes came under a stored event's key and time, and are kept beside it"
void visit_show_progress(struct visit *visit);

/* Counts a failure against the event being read. False if none was. */
bool visit_blame_event(struct visit *visit);

/* erase.c */
#define ERASED_LIVE "it was monitoring, so an event under way at that moment may be lost"
bool visit_erase_plan(const struct visit *visit, struct erase_plan *plan, struct error *error);
void visit_erase(struct visit *visit, struct erase_plan *plan);

/* Has the list that was just read settle the erase log. */
void visit_settle_log(struct visit *visit);

/* setup.c; one of `change` and `blocks` is NULL. */
visit_stage visit_back_up;
void visit_change_setup(struct visit *visit, const struct minimate_change *change,
                        const struct setup_backup *blocks);
bool visit_preview_change(const struct visit *visit, const struct minimate_change *change,
                          struct buffer *lines, struct error *error);
void visit_setup_free(struct visit *visit);

#endif
