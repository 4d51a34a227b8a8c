#include "src/feed/announcer.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/alloc.h"
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/link/child.h"

#define STALE_US (3 * US_PER_S)
#define STUCK_US (15 * US_PER_S)

enum {
    TEXT_SIZE = 600,
    QUEUE_LIMIT = 64
};

struct announcement {
    char text[TEXT_SIZE];
    int64_t queued_us;
    bool is_routine;
};

struct announcer {
    struct child *child;
    void (*complain)(void *context, const char *text);
    void *context;
    struct error complaint;
    struct announcement queue[QUEUE_LIMIT];
    size_t count;
};

static void drop(struct announcer *announcer, size_t index)
{
    memmove(&announcer->queue[index], &announcer->queue[index + 1],
            (--announcer->count - index) * sizeof *announcer->queue);
}

static void speak_next(struct announcer *announcer)
{
    for (; announcer->count > 0 && !child_is_running(announcer->child); drop(announcer, 0))
        if (!announcer->queue->is_routine ||
            monotonic_us() - announcer->queue->queued_us <= STALE_US)
            child_run(announcer->child, announcer->queue->text, NULL);
}

static void on_spoken(void *context, const char *problem)
{
    struct announcer *announcer = context;
    if (problem && strcmp(problem, announcer->complaint.text) != 0) {
        error_set(&announcer->complaint, "%s", problem);
        announcer->complain(announcer->context, problem);
    }
    speak_next(announcer);
}

void announcer_say(struct announcer *announcer, const char *text, bool is_routine)
{
    if (announcer->count == QUEUE_LIMIT) {
        size_t oldest = 0;
        while (oldest < QUEUE_LIMIT && !announcer->queue[oldest].is_routine)
            oldest++;
        drop(announcer, oldest % QUEUE_LIMIT);
    }
    struct announcement *added = &announcer->queue[announcer->count++];
    *added = (struct announcement){.queued_us = monotonic_us(), .is_routine = is_routine};
    text_copy(added->text, sizeof added->text, text);
    speak_next(announcer);
}

void announcer_forget(struct announcer *announcer)
{
    announcer->count = 0;
}

bool announcer_is_busy(const struct announcer *announcer)
{
    return announcer && child_is_running(announcer->child);
}

struct announcer *announcer_open(struct ev_loop *loop, const char *command,
                                 void (*complain)(void *context, const char *text), void *context)
{
    if (!child_check(command, NULL))
        return NULL;
    struct announcer *announcer = xcalloc(1, sizeof *announcer);
    announcer->child =
        child_open(loop, &(struct child_options){command, STUCK_US, on_spoken, announcer});
    announcer->complain = complain;
    announcer->context = context;
    return announcer;
}

void announcer_close(struct announcer *announcer)
{
    if (announcer)
        child_close(announcer->child);
    free(announcer);
}
