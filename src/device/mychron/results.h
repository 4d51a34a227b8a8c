/* The kinds of task that a MyChron can be given, and what they bring. */
#ifndef DEVICE_MYCHRON_RESULTS_H
#define DEVICE_MYCHRON_RESULTS_H

#include "proto/mychron/info.h"
#include "proto/mychron/live.h"
#include "src/device/task.h"
#include "src/store/recordings.h"

#define MYCHRON_BROKEN_LIST "the logger's list breaks off or is no list; restart the logger"

enum mychron_task {
    MYCHRON_IDLE = TASK_IDLE,
    MYCHRON_LISTING,
    MYCHRON_DOWNLOADING,
    MYCHRON_ERASING,
    MYCHRON_ASKING_INFO,
    MYCHRON_SETTING_CLOCK,
    MYCHRON_WATCHING
};

/* One recording of a download. */
struct mychron_fetch {
    struct recording recording;
    bool was_there;       /* its copy proved sound, so none was made */
    bool has_changed;     /* it had a verified copy, and the logger now holds other bytes */
    bool is_unreadable;   /* on a healthy link the logger refused it, or gave it damaged */
    struct error problem; /* empty once it is verified */
};

/* What the latest task of each kind has brought. */
struct mychron_results {
    struct mychron_fetch *fetches;
    size_t fetch_count;
    bool has_info;
    struct mychron_info info;
    struct mychron_live live;
    uint64_t snapshots;
};

#endif
