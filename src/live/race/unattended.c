#include "src/live/race/unattended.h"

#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/live/race/state.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

/* A pipe in the data folder, which has a reader only while a pitwall is unattended. */
#define HANDOVER_PIPE "unattended"
#define DESERTED_US (3600 * US_PER_S)

enum {
    HANDOVER_TRIES = 1500,
    HANDOVER_GAP_MS = 10
};

static bool is_racing(const struct timing *timing)
{
    return timing && timing_is_running(timing) && *timing->link && !timing_is_replay(timing) &&
           !rules_are_practice(&timing->stored.race->rules) &&
           timing_elapsed_us(timing) - timing->stored.race->latest_at_us < DESERTED_US;
}

static bool is_needed(const struct app *app)
{
    return app->race_control && (is_racing(app->race_control->timings[COUNTER_SCX]) ||
                                 is_racing(app->race_control->timings[COUNTER_TRACKMATE]));
}

static void on_handover(struct ev_loop *loop, ev_io *watcher, int events)
{
    (void)watcher, (void)events;
    ev_break(loop, EVBREAK_ALL);
}

static void on_signal(struct ev_loop *loop, ev_signal *watcher, int events)
{
    (void)watcher, (void)events;
    ev_break(loop, EVBREAK_ALL);
}

static void on_check(struct ev_loop *loop, ev_timer *watcher, int events)
{
    (void)events;
    if (!is_needed(watcher->data))
        ev_break(loop, EVBREAK_ALL);
}

static void run_until_handover(struct app *app, int handover_fd)
{
    ev_io handover;
    ev_signal terminate;
    ev_timer check;
    ev_io_init(&handover, on_handover, handover_fd, EV_READ);
    ev_signal_init(&terminate, on_signal, SIGTERM);
    ev_timer_init(&check, on_check, 1, 1);
    check.data = app;
    if (handover_fd >= 0)
        ev_io_start(app->loop, &handover);
    ev_signal_start(app->loop, &terminate);
    ev_timer_start(app->loop, &check);
    ev_run(app->loop, 0);
    ev_timer_stop(app->loop, &check);
    ev_signal_stop(app->loop, &terminate);
    ev_io_stop(app->loop, &handover);
}

void unattended_run(struct app *app)
{
    if (app->is_demo || !is_needed(app))
        return;
    char *path = store_path(app->store, HANDOVER_PIPE);
    unlink(path);
    int fd = mkfifo(path, 0600) == 0 ? open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC) : -1;
    run_until_handover(app, fd);
    unlink(path);
    close_quietly(&fd);
    free(path);
}

bool unattended_take_over(struct app *app, bool *took_over, struct error *error)
{
    *took_over = false;
    if (store_claim_for_console(app->store, error))
        return true;
    char *path = store_path(app->store, HANDOVER_PIPE);
    /* Open for reading too, so that its leaving meanwhile is no broken pipe. */
    int fd = open(path, O_RDWR | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC);
    bool has_asked = fd >= 0 && write_all(fd, "\n", 1);
    close_quietly(&fd);
    free(path);
    for (int i = 0; has_asked && i < HANDOVER_TRIES && !*took_over; i++) {
        poll(NULL, 0, HANDOVER_GAP_MS);
        *took_over = store_claim_for_console(app->store, error);
    }
    return *took_over;
}
