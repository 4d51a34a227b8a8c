#include "src/live/race/unattended.h"

#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/live/race/control.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

/* A pipe in the data folder, which has a reader only while a pitwall is unattended. */
#define DOORBELL "unattended"
#define DESERTED_US (3600 * US_PER_S)

enum {
    HANDOVER_TRIES = 1500,
    HANDOVER_GAP_MS = 10
};

static bool is_racing(const struct timing *timing)
{
    return timing && timing_is_running(timing) && timing->device->link &&
           !device_is_replay(timing->device) && !rules_are_practice(&timing->stored.race->rules) &&
           timing_elapsed_us(timing) - timing->stored.race->latest_at_us < DESERTED_US;
}

static bool is_needed(const struct hub *hub)
{
    return hub->race_control && (is_racing(hub->race_control->timings[COUNTER_SCX]) ||
                                 is_racing(hub->race_control->timings[COUNTER_TRACKMATE]));
}

static void on_ring(struct ev_loop *loop, ev_io *watcher, int events)
{
    (void)watcher, (void)events;
    ev_break(loop, EVBREAK_ALL);
}

static void on_signal(struct ev_loop *loop, ev_signal *watcher, int events)
{
    (void)watcher, (void)events;
    ev_break(loop, EVBREAK_ALL);
}

static void on_glance(struct ev_loop *loop, ev_timer *watcher, int events)
{
    (void)events;
    if (!is_needed(watcher->data))
        ev_break(loop, EVBREAK_ALL);
}

static void run_until_rung(struct hub *hub, int doorbell_fd)
{
    ev_io doorbell;
    ev_signal terminate;
    ev_timer glance;
    ev_io_init(&doorbell, on_ring, doorbell_fd, EV_READ);
    ev_signal_init(&terminate, on_signal, SIGTERM);
    ev_timer_init(&glance, on_glance, 1, 1);
    glance.data = hub;
    if (doorbell_fd >= 0)
        ev_io_start(hub->loop, &doorbell);
    ev_signal_start(hub->loop, &terminate);
    ev_timer_start(hub->loop, &glance);
    ev_run(hub->loop, 0);
    ev_timer_stop(hub->loop, &glance);
    ev_signal_stop(hub->loop, &terminate);
    ev_io_stop(hub->loop, &doorbell);
}

void unattended_run(struct hub *hub)
{
    if (hub->is_demo || !is_needed(hub))
        return;
    char *path = store_path(hub->store, DOORBELL);
    unlink(path);
    int fd = mkfifo(path, 0600) == 0 ? open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC) : -1;
    run_until_rung(hub, fd);
    unlink(path);
    close_quietly(&fd);
    free(path);
}

void unattended_rescue(struct hub *hub)
{
    struct error why;
    if (hub->is_demo || hub_finish(hub, NULL) || !saver_would_lose(hub, NULL))
        return;
    char *folder = folder_make_temporary(&why);
    if (folder && saver_copy_to(hub, folder, &why))
        hub_notice(hub, NOTICE_WARNING, SAVED_ELSEWHERE, folder);
    else
        hub_notice(hub, NOTICE_WARNING, "%s", why.text);
    free(folder);
}

bool unattended_take_over(struct hub *hub, bool *took_over, struct error *error)
{
    *took_over = false;
    if (store_claim_for_console(hub->store, error))
        return true;
    char *path = store_path(hub->store, DOORBELL);
    /* Open for reading too, so that its leaving meanwhile is no broken pipe. */
    int fd = open(path, O_RDWR | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC);
    bool has_rung = fd >= 0 && write_all(fd, "\n", 1);
    close_quietly(&fd);
    free(path);
    for (int i = 0; has_rung && i < HANDOVER_TRIES && !*took_over; i++) {
        poll(NULL, 0, HANDOVER_GAP_MS);
        *took_over = store_claim_for_console(hub->store, error);
    }
    return *took_over;
}
