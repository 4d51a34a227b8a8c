/* Long work with a device that holds records: what it is doing, how far it has got, and how it
 * ended. A device is at one task at a time. */
#ifndef DEVICE_TASK_H
#define DEVICE_TASK_H

#include "src/base/progress.h"
#include "src/device/record_list.h"
#include "src/live/app.h"

enum {
    TASK_IDLE /* the first of each driver's own enum of kinds */
};

struct task {
    struct app *app;
    unsigned topic;
    void (*cancel)(void *context);
    void *context;

    int kind;
    char doing[64];    /* "waking the unit" */
    const char *delay; /* why it is taking long, for one who cannot see `doing`; or NULL */
    struct progress progress;

    /* Of the latest that ended. */
    unsigned ended; /* counts them */
    int last_kind;
    bool succeeded;
    struct error outcome;      /* a sentence for the user, or empty */
    struct record_list erased; /* what the latest erase was for, with the outcomes of the log */
};

/* `topic` is that of the device's pane. */
void task_init(struct task *task, struct app *app, unsigned topic, void (*cancel)(void *context),
               void *context);
void task_free(struct task *task);

void task_begin(struct task *task, int kind);
PRINTF_LIKE(2, 3) void task_doing(struct task *task, const char *format, ...);
void task_set_done_bytes(struct task *task, uint64_t done_bytes);
void task_end(struct task *task, bool succeeded, const char *outcome);

/* Takes over the list. */
void task_keep_erased(struct task *task, struct record_list *erased);

/* What has been stored stays, and the task may take a moment to end. Does nothing while idle. */
void task_cancel(struct task *task);

/* Appends its progress, or what it is doing, for the status line. */
void task_describe(const struct task *task, char *out, size_t size);

#endif
